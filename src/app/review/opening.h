/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "formats/preview.h"
#include "session/notes.h"

/* Everything slow that comes before a recording can be shown. */
typedef struct {
  GStrv paths;
  EntSettings *import_options;
  GCancellable *cancellable;
  gboolean chosen; /* the options are the user's: given anew, or else remembered for the files */

  EntRecording *recording; /* NULL after a failure */
  GError *error;
  EntPreview *preview;
  EntNotes *notes; /* blank ones if there is a `notes_error` */
  GError *notes_error;
} EntOpening;

/* These make up an EntWork. Without `import_options`, those remembered for the files are used, and
 * with them they are remembered. A preview remembers nothing, and reads no notes. */
EntOpening *ent_opening_new (const char *const *paths, const EntSettings *import_options,
                             GCancellable *cancellable);
void ent_opening_run (gpointer opening);
void ent_opening_preview (gpointer opening);
void ent_opening_free (gpointer opening);

/* Whether an import option, such as the rate, may mend the failure, or name the signals of a table
 * that shows none. */
gboolean ent_opening_needs_options (const EntOpening *opening);

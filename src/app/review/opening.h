/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "session/notes.h"

/* Everything slow that comes before a recording can be shown. */
typedef struct {
  GStrv paths;
  EntSettings *import_options;
  GCancellable *cancellable;

  EntRecording *recording; /* NULL after a failure */
  GError *error;
  EntNotes *notes; /* blank ones if there is a `notes_error` */
  GError *notes_error;
} EntOpening;

/* These make up an EntWork. */
EntOpening *ent_opening_new (const char *const *paths, const EntSettings *import_options,
                             GCancellable *cancellable);
void ent_opening_run (gpointer opening);
void ent_opening_free (gpointer opening);

/* Whether an import option, such as the rate, may mend the failure. */
gboolean ent_opening_needs_options (const EntOpening *opening);

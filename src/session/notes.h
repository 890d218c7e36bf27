/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "session/edits.h"

/* All that the analyst has chosen for a recording. It is kept in NAME.analysis.json beside the
 * file, or in the user's data folder where that is not writable. */
typedef struct {
  EntSettings *options; /* of the analyses */
  EntEdits *edits;
  char *view; /* how the window shows it, in the window's own words, or NULL; changes no result */
} EntNotes;

/* With nothing chosen but a copy of `options`. */
EntNotes *ent_notes_new (const EntRecording *recording, const EntSettings *options);
EntNotes *ent_notes_copy (const EntNotes *notes);
void ent_notes_free (EntNotes *notes);

/* Where they are kept, or would be. It goes by the recording's path and session_id alone. */
char *ent_notes_path (const EntRecording *recording);

/* The saved options fill in those that `options` knows and leaves unassigned. Having no file is no
 * failure; a damaged one is, and it is left as it is. */
EntNotes *ent_notes_load (const EntRecording *recording, const EntSettings *options,
                          GError **error);

/* Keeps whatever else is in the file. Fails rather than replace a damaged one. */
gboolean ent_notes_save (const EntNotes *notes, const EntRecording *recording, GError **error);

/* Gives a damaged file another name, so that saving works again. Returns that name. */
char *ent_notes_set_aside (const EntRecording *recording, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntNotes, ent_notes_free)

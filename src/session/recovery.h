/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Where the journal of a session is kept while it is recorded. */
char *ent_journal_path (const char *session_path);

/* Builds a session from a journal, in constant memory. This ends every recording; recovery is the
 * same thing done later. Fails with ENT_ERROR_INPUT if the journal holds no sample. `damaged`
 * becomes TRUE if parts of the journal could not be used. */
gboolean ent_session_build (const char *journal_path, const char *session_path, gboolean *damaged,
                            GError **error);

/* Deletes a journal that has served. A damaged one is kept, as NAME.h5.journal.damaged. */
void ent_journal_retire (const char *journal_path, gboolean damaged);

/* Builds the session of an interrupted recording, and retires the journal.
 * `path` names the session or its journal. `target` is where to write it, or NULL for its own
 * place. Returns the session's path. Refuses a recording that is still running. */
char *ent_session_recover (const char *path, const char *target, GError **error);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "session/notes.h"

/* Writes a recording's notes in the background, soon after they change. Its signals:
 *   failed (text)   they could not be saved
 *   damaged (text)  their file cannot be read; nothing is saved until it has been set aside */
#define ENT_TYPE_SAVER (ent_saver_get_type ())
G_DECLARE_FINAL_TYPE (EntSaver, ent_saver, ENT, SAVER, GObject)

EntSaver *ent_saver_new (EntRecording *recording, gboolean damaged);

/* Copies the notes. */
void ent_saver_offer (EntSaver *self, const EntNotes *notes);

/* Starts saving at once what is unsaved. That goes on even if the saver is then let go. */
void ent_saver_flush (EntSaver *self);

/* Renames the damaged file and saves again. Returns its new name. */
char *ent_saver_set_aside (EntSaver *self, GError **error);

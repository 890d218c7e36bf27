/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* The folder that the user chose, or else "Entrain" among their documents. */
char *ent_sessions_folder_load (void);
gboolean ent_sessions_folder_save (const char *folder, GError **error);

/* Makes the folder, and names a session after the moment. No file there has that name yet, nor one
 * that derives from it. */
char *ent_sessions_folder_new_path (const char *folder, GDateTime *moment, GError **error);

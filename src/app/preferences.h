/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

/* What the window remembers, by the keys in data/schemas. */

/* Fails if the program's schema is missing. Nothing else here may be called then. */
gboolean ent_preferences_check (GError **error);

GSettings *ent_preferences (void);

/* NULL stands for no folder. Setting fails if the administrator has locked the key. */
char *ent_preferences_folder (const char *key);
gboolean ent_preferences_set_folder (const char *key, const char *folder, GError **error);

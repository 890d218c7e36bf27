/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Flatpak's sandbox has two kinds of place where writing succeeds and the file is then lost. */

gboolean ent_sandbox_is_active (void);

/* Whether the path lies in a folder that the sandbox only makes up, in memory. */
gboolean ent_sandbox_is_fleeting (const char *path);

/* Whether the portal handed this file over without its folder. The files beside it cannot be seen,
 * and new ones are thrown away. */
gboolean ent_sandbox_is_lone (const char *path);

/* Fails if a file of this name would be lost. */
gboolean ent_sandbox_check_file (const char *path, GError **error);

/* Also fails if files beside it would be. */
gboolean ent_sandbox_check_folder (const char *path, GError **error);

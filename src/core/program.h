/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Sets up the locale and translations. Numbers keep the decimal point in every language. */
void ent_program_init (void);

/* A folder that ships with the program, found relative to the executable so that an installed tree
 * can be moved: `uninstalled` in a build folder, `installed` below the prefix otherwise. */
char *ent_program_folder (const char *uninstalled, const char *installed);

/* "Entrain 1.2.3" */
const char *ent_program_version (void);

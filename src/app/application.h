/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

/* One process with one window, so that nothing opened elsewhere can disturb a recording. */
#define ENT_TYPE_APPLICATION (ent_application_get_type ())
G_DECLARE_FINAL_TYPE (EntApplication, ent_application, ENT, APPLICATION, AdwApplication)

EntApplication *ent_application_new (void);

/* Returns the exit status: 0, 1 after a failure, or 2 for wrong usage. */
int ent_application_run (EntApplication *self, int argc, char **argv);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/live/station.h"

/* Gives the window its actions for devices, set-ups, the subject and the sessions folder. */
void ent_rig_actions_install (GtkApplicationWindow *window, EntStation *station);

/* Loading, saving and the presets. */
GMenuModel *ent_rig_setups_menu (void);

/* Asks for the folder, over any window. */
void ent_rig_choose_sessions_folder (GtkWindow *window, EntStation *station);

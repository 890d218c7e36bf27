/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/rig/rig.h"

/* Commands that must always be at hand, such as a motor's stop. */

#define ENT_URGENT_KEY "F12"

/* Sends every one that asks no question, to every device that has one. */
void ent_urgent_send (EntRig *rig);

/* Keeps a button in the box for each, and hides the box if there is none. */
void ent_urgent_follow (GtkBox *box, EntRig *rig);

/* Gives the key to every dialog and popover of the window, and the buttons to the modal dialogs,
 * which block the window's own. */
void ent_urgent_reach_dialogs (GtkApplicationWindow *window, EntRig *rig);

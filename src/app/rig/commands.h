/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/rig/rig.h"

/* What the operator can ask of a device. */

/* Sends a command, after a dialog if it has an argument or a caution. `widget` is any in the
 * window. The rig reports a failure. */
void ent_command_request (GtkWidget *widget, EntRig *rig, const char *device, const char *id);

/* An item for each command, with its id as the target of the action. */
GMenuModel *ent_commands_menu (const EntModule *module, const char *action);

/* Sends every urgent command that asks no question, to every device that has one. */
void ent_commands_send_urgent (EntRig *rig);

/* Keeps a button in the box for each urgent command of the rig, and hides it if there is none. */
void ent_commands_follow_urgent (GtkBox *box, EntRig *rig);

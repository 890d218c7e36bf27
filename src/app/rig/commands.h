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

/* Whether it has an argument or a caution. */
gboolean ent_command_asks (const EntCommandSpec *command);

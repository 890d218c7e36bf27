/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/rig/rig.h"

/* Asks for the subject and the room conditions. */
void ent_conditions_dialog_present (GtkWindow *parent, EntRig *rig);

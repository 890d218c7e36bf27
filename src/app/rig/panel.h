/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/live/station.h"

/* The left side of Record: the devices, the subject and the room, and the sessions folder. */
#define ENT_TYPE_RIG_PANEL (ent_rig_panel_get_type ())
G_DECLARE_FINAL_TYPE (EntRigPanel, ent_rig_panel, ENT, RIG_PANEL, GtkBox)

/* Call once. */
void ent_rig_panel_set_station (EntRigPanel *self, EntStation *station);

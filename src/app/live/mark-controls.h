/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/live/station.h"

/* The buttons for trials and markers, which show the running trial and the markers so far. */
#define ENT_TYPE_MARK_CONTROLS (ent_mark_controls_get_type ())
G_DECLARE_FINAL_TYPE (EntMarkControls, ent_mark_controls, ENT, MARK_CONTROLS, GtkBox)

void ent_mark_controls_set_station (EntMarkControls *self, EntStation *station);

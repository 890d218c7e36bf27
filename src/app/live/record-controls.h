/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/live/station.h"

/* The Record button, the time recorded and the "Simulated" mark, for the header bar. */
#define ENT_TYPE_RECORD_CONTROLS (ent_record_controls_get_type ())
G_DECLARE_FINAL_TYPE (EntRecordControls, ent_record_controls, ENT, RECORD_CONTROLS, GtkBox)

/* Call once. */
void ent_record_controls_set_station (EntRecordControls *self, EntStation *station);

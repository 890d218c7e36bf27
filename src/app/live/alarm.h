/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/live/station.h"

/* The banner and the tone that call the operator when a device or the disk fails. */
#define ENT_TYPE_ALARM (ent_alarm_get_type ())
G_DECLARE_FINAL_TYPE (EntAlarm, ent_alarm, ENT, ALARM, GtkBox)

void ent_alarm_set_station (EntAlarm *self, EntStation *station);

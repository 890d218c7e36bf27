/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/live/station.h"

/* The operator's view: the devices and their live strips. */
#define ENT_TYPE_RECORD_VIEW (ent_record_view_get_type ())
G_DECLARE_FINAL_TYPE (EntRecordView, ent_record_view, ENT, RECORD_VIEW, GtkBox)

/* Call once. */
void ent_record_view_set_station (EntRecordView *self, EntStation *station);

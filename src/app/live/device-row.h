/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/live/station.h"

/* How one device is doing. */
#define ENT_TYPE_DEVICE_ROW (ent_device_row_get_type ())
G_DECLARE_FINAL_TYPE (EntDeviceRow, ent_device_row, ENT, DEVICE_ROW, GtkListBoxRow)

/* The station must outlive the row. */
GtkWidget *ent_device_row_new (EntStation *station);
void ent_device_row_show (EntDeviceRow *self, const EntDeviceConfig *config,
                          const EntDeviceStatus *status);

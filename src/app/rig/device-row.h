/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/rig/rig.h"

/* How one device is doing. */
#define ENT_TYPE_DEVICE_ROW (ent_device_row_get_type ())
G_DECLARE_FINAL_TYPE (EntDeviceRow, ent_device_row, ENT, DEVICE_ROW, GtkListBoxRow)

/* Shows the device whose index is the row's. The rig must outlive the row. */
GtkWidget *ent_device_row_new (EntRig *rig);
void ent_device_row_refresh (EntDeviceRow *self);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/live/station.h"

/* Configures a device from its module's declaration, and adds it to the station. */
#define ENT_TYPE_DEVICE_DIALOG (ent_device_dialog_get_type ())
G_DECLARE_FINAL_TYPE (EntDeviceDialog, ent_device_dialog, ENT, DEVICE_DIALOG, AdwWindow)

EntDeviceDialog *ent_device_dialog_new (GtkWindow *parent, EntStation *station);

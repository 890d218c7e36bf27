/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/rig/rig.h"

/* Configures a device from its module's declaration. */
#define ENT_TYPE_DEVICE_DIALOG (ent_device_dialog_get_type ())
G_DECLARE_FINAL_TYPE (EntDeviceDialog, ent_device_dialog, ENT, DEVICE_DIALOG, AdwWindow)

/* Edits one of the rig's devices, or with NULL adds one. */
EntDeviceDialog *ent_device_dialog_new (GtkWindow *parent, EntRig *rig,
                                        const EntDeviceConfig *device);

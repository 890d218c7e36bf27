/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/rig/rig.h"

/* Guides the operator through the syringe for a flow sensor, or the manometer for a pressure one.
 */
#define ENT_TYPE_CALIBRATION_DIALOG (ent_calibration_dialog_get_type ())
G_DECLARE_FINAL_TYPE (EntCalibrationDialog, ent_calibration_dialog, ENT, CALIBRATION_DIALOG,
                      AdwWindow)

/* Whether the device delivers something that can be calibrated. */
gboolean ent_calibration_is_possible (const EntDeviceStatus *status);

void ent_calibration_dialog_present (GtkWindow *parent, EntRig *rig, guint device);

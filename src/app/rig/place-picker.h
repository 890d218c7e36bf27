/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/rig/rig.h"

/* Edits the serial port or the Bluetooth address of a device, with a live list of those that are
 * found. Hides when it has nothing to show. Its signals:
 *   way-changed          between Bluetooth and a serial port
 *   recognised (module)  the operator chose a device of another module, and expects to be shown it
 */
#define ENT_TYPE_PLACE_PICKER (ent_place_picker_get_type ())
G_DECLARE_FINAL_TYPE (EntPlacePicker, ent_place_picker, ENT, PLACE_PICKER, GtkBox)

/* The rig must outlive the picker. It offers the devices of other modules for a new device, until
 * a module or a place has been chosen. */
void ent_place_picker_show (EntPlacePicker *self, EntRig *rig, const EntDeviceConfig *config,
                            gboolean is_new);

gboolean ent_place_picker_uses_bluetooth (EntPlacePicker *self);

/* Both assign the path or the address, and clear the other. The first drops what is amiss, and the
 * second refuses it and says why. */
void ent_place_picker_keep (EntPlacePicker *self, EntSettings *settings);
gboolean ent_place_picker_apply (EntPlacePicker *self, EntSettings *settings);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/calibrate.h"

/* Calibration with the device connected, guided on the terminal. */

/* Ends when there are enough strokes, or when it is interrupted. */
EntResult *ent_cli_pump_syringe (const EntDeviceConfig *device, const EntSettings *options,
                                 GError **error);

/* Takes a point for each line of standard input, up to an empty one. */
EntResult *ent_cli_read_manometer (const EntDeviceConfig *device, const EntSettings *options,
                                   GError **error);

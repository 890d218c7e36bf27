/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "pressure/protocol.h"

gboolean pressure_run (EntDevice *device, GError **error);
gboolean pressure_simulate (EntSimulator *simulator, GError **error);

PressureSensor pressure_sensor (const EntSettings *settings);

/* Where to connect to, or NULL if the receiver connects to this computer. */
const char *pressure_host (const EntSettings *settings);

gboolean pressure_is_serial (const EntSettings *settings);

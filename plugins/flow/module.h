/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

gboolean flow_run (EntDevice *device, GError **error);
gboolean flow_simulate (EntSimulator *simulator, GError **error);

gboolean flow_sends_counts (const EntSettings *settings);

/* Litres in the room per standard litre. */
double flow_room_factor (const EntSettings *settings);

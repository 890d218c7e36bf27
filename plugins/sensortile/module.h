/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

gboolean sensortile_run (EntDevice *device, GError **error);
gboolean sensortile_simulate (EntSimulator *simulator, GError **error);

/* What the settings expect of the characteristic with these features, in Hz. */
double sensortile_rate (const EntSettings *settings, guint32 mask);

/* What the console is told to start or stop the card's log. */
const char *sensortile_log_command (const EntSettings *settings, gboolean start);

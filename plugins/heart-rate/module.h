/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

gboolean heart_rate_run (EntDevice *device, GError **error);
gboolean heart_rate_simulate (EntSimulator *simulator, GError **error);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

gboolean chest_run (EntDevice *device, GError **error);
gboolean chest_simulate (EntSimulator *simulator, GError **error);

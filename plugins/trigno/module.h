/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

gboolean trigno_run (EntDevice *device, GError **error);
gboolean trigno_simulate (EntSimulator *simulator, GError **error);

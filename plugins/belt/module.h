/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

gboolean belt_run (EntDevice *device, GError **error);
gboolean belt_simulate (EntSimulator *simulator, GError **error);

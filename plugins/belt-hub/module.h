/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

gboolean hub_run (EntDevice *device, GError **error);
gboolean hub_simulate (EntSimulator *simulator, GError **error);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

gboolean mask_record_live (EntDevice *device, GError **error);
gboolean mask_download (EntDevice *device, GError **error);
gboolean mask_simulate (EntSimulator *simulator, GError **error);

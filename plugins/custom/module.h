/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "custom/description.h"

gboolean custom_run (EntDevice *device, GError **error);
gboolean custom_simulate (EntSimulator *simulator, GError **error);

/* Makes a Bluetooth LE link a byte stream, at either of its ends. */
gboolean custom_open_pipe (EntLink *link, const Description *description, GError **error);

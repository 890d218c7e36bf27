/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

/* The start of what a device sent, fit to show in a message. */
char *quote_bytes (const void *bytes, gsize size);

/* Whether a fault that keeps coming back is due to be told again. `last_told` starts at 0. */
gboolean is_time_to_warn (double *last_told);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>
#include <math.h>

/* Whether a number from a file can be a time or a shift, in seconds. The limit is far beyond Unix
 * time, and yet sums of such numbers tell samples apart. */
static inline gboolean
ent_is_time (double seconds)
{
  return fabs (seconds) < 1e11;
}

/* The same for a sample rate, in Hz. */
static inline gboolean
ent_is_rate (double rate)
{
  return rate >= 1e-6 && rate <= 1e9;
}

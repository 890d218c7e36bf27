/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* How many of the rising `values` are below `limit`. */
gsize ent_count_below (const double *values, gsize count, double limit);

/* The line through the points (x, y) at `at`, level beyond its ends. `x` rises. */
double ent_interpolate (const double *x, const double *y, gsize count, double at);

/* The same for samples at 0, 1, 2, … */
double ent_value_at (const double *y, gsize count, double position);

/* Samples at times[0] + i / rate, up to the last of `times`, which are roughly even. What the new
 * rate cannot hold is filtered out first. Returns a new array. */
double *ent_resample (const double *times, const double *x, gsize count, double rate,
                      gsize *new_count);

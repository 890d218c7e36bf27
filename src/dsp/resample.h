/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* How many of the rising `values` are below `limit`. */
gsize ent_count_below (const double *values, gsize count, double limit);

/* The line through the points (x, y) at `at`, level beyond its ends. `x` rises. */
double ent_interpolate (const double *x, const double *y, gsize count, double at);

/* The same at each of 0, 1, 2, …, from at least one point. Returns a new array. */
double *ent_interpolate_samples (const double *x, const double *y, gsize count, gsize n_samples);

/* The line through samples at 0, 1, 2, … */
double ent_value_at (const double *y, gsize count, double position);

/* Samples at times[0] + i / rate, up to the last of `times`, which are roughly even. What the new
 * rate cannot hold is filtered out first. Returns a new array. */
double *ent_resample (const double *times, const double *x, gsize count, double rate,
                      gsize *new_count);

/* The same for several signals, which get a new array each in `y`. */
void ent_resample_each (const double *times, const double *const *x, guint n_signals, gsize count,
                        double rate, gsize *new_count, double **y);

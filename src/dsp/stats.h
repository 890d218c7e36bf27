/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Each is NaN if there are too few values. */
double ent_mean (const double *x, gsize count);
double ent_sample_sd (const double *x, gsize count);
double ent_median (const double *x, gsize count);

/* Interpolated between ranks, as NumPy does; `share` is from 0 to 1. */
double ent_quantile (const double *x, gsize count, double share);

/* For each value, a quantile of those up to `reach` places from it. Returns a new array. */
double *ent_moving_quantile (const double *x, gsize count, gsize reach, double share);

/* The sums of the first 0, 1, … `count` values, for ent_window_mean(). Returns a new array. */
double *ent_running_sums (const double *x, gsize count);

/* The mean of the values from position `from` to `to`; NaN if none of that is in the signal. */
double ent_window_mean (const double *sums, gsize count, double from, double to);

/* The length (0 to 1) of the mean vector of phases in cycles. `direction` may be NULL. */
double ent_circular_mean (const double *phases, gsize count, double *direction);

/* An empty array of double. */
GArray *ent_numbers_new (void);
void ent_numbers_add (GArray *numbers, double number);
void ent_numbers_sort (GArray *numbers);

static inline double *
ent_numbers (const GArray *numbers)
{
  return (double *) (gpointer) numbers->data;
}

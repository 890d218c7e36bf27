/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

typedef struct {
  double height;           /* the least value; NaN for any */
  double distance;         /* the least separation in samples; the higher peak wins */
  const double *distances; /* or NULL: for each sample, how far a peak there drops all others */
  double prominence;       /* NaN or 0 for any */
} EntPeakRules;

/* The indices (gsize) that scipy.signal.find_peaks returns: a plateau counts once, at its middle.
 * Of two equal peaks that are too close, the later wins. */
GArray *ent_find_peaks (const double *x, gsize count, const EntPeakRules *rules);

/* The indices (gsize) of troughs and peaks in turn, starting with a trough. The signal leaves each
 * by at least `hysteresis` at that sample, but for the last, which it may not have had time to. */
GArray *ent_find_turns (const double *x, const double *hysteresis, gsize count);

/* The index of the first highest value from `first` to `last`, both included. */
gsize ent_highest (const double *x, gsize first, gsize last);

/* The position of an extreme between samples, from a parabola through its neighbours. */
double ent_refine_extreme (const double *x, gsize count, gsize index);

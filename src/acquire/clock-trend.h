/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/envelope.h"

/* A first look at observations, which neither stalls nor losses can mislead. */
typedef struct {
  double slope;     /* NaN if there are too few to tell */
  double tolerance; /* the slope's likely error, as a share */
  double noise;     /* the scatter of each second's least delay, in seconds */
} EntClockTrend;

/* `expected_slope` may be NaN. */
EntClockTrend ent_clock_trend (const EntObservation *points, gsize count, double expected_slope);

/* The observation with the least delay in each second of arrivals. With a NaN slope, the last. */
GArray *ent_clock_earliest_each_second (const EntObservation *points, gsize count, double slope);

/* Cuts the observations where their envelope steps up for good, which means that samples were lost.
 * Returns, as gsize, the index at which each run begins, and then `count`. */
GArray *ent_clock_split_at_losses (const EntObservation *points, gsize count, EntClockTrend trend,
                                   double sample_period);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/clock-fit.h"
#include "acquire/clock-trend.h"

/* A device's clock between two losses: the polyline through an array of knots, which are
 * EntObservation, extended at both ends. */

GArray *ent_curve_fit (const EntObservation *points, gsize count, EntClockPrior prior,
                       EntClockTrend trend);

double ent_curve_at (const GArray *knots, double tick);

/* The first of the two knots whose line gives the time at `tick`. */
const EntObservation *ent_curve_piece (const GArray *knots, double tick);

static inline double
ent_curve_piece_at (const EntObservation *start, double tick)
{
  const EntObservation *end = start + 1;

  return start->arrival +
         (end->arrival - start->arrival) * ((tick - start->tick) / (end->tick - start->tick));
}

/* Weighs a measured slope against the prior, unless the two are too far apart to both be right. */
double ent_clock_blend_slope (EntClockPrior prior, double measured, double tolerance);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "dsp/summit.h"

#include <math.h>

#include "dsp/stats.h"

/* Where many samples lie on the crest, the highest is mostly noise, and a few are averaged. */
#define CREST 0.02 /* of the swing */
#define CREST_SAMPLES_PER_REACH 12

static EntSummit
highest_mean (const double *times, const double *x, gsize first, gsize end, gsize reach,
              double sign)
{
  g_autofree double *sums = ent_running_sums (x + first, end - first);
  EntSummit best = { NAN, -sign * INFINITY };

  for (gsize i = reach; first + i + reach < end; i++) {
    double mean = (sums[i + reach + 1] - sums[i - reach]) / (double) (2 * reach + 1);

    if (sign * mean > sign * best.value)
      best = (EntSummit){ times[first + i], mean, mean };
  }
  return best;
}

/* Of the parabola through three samples, of which the middle one is the extreme. */
static EntSummit
vertex (const double *t, const double *x)
{
  double rise = (x[1] - x[0]) / (t[1] - t[0]);
  double bend = ((x[2] - x[1]) / (t[2] - t[1]) - rise) / (t[2] - t[0]);
  double slope = rise + bend * (t[1] - t[0]);

  return (EntSummit){ t[1] - slope / (2 * bend), x[1] - slope * slope / (4 * bend), x[1] };
}

EntSummit
ent_summit (const double *times, const double *x, gsize first, gsize end, double sign)
{
  gsize top = first;
  double bottom = INFINITY;
  gsize on_crest = 0;

  if (first >= end)
    return (EntSummit){ NAN, NAN, NAN };
  for (gsize i = first; i < end; i++) {
    top = sign * x[i] > sign * x[top] ? i : top;
    bottom = fmin (bottom, sign * x[i]);
  }
  for (gsize i = first; i < end; i++)
    on_crest += sign * (x[top] - x[i]) <= CREST * (sign * x[top] - bottom);

  if (on_crest >= CREST_SAMPLES_PER_REACH)
    return highest_mean (times, x, first, end, on_crest / CREST_SAMPLES_PER_REACH, sign);
  /* Three equal samples show that it has come to rest. */
  if (top == first || top + 1 == end ||
      (top + 2 < end && x[top + 1] == x[top] && x[top + 2] == x[top]))
    return (EntSummit){ times[top], x[top], x[top] };
  return vertex (times + top - 1, x + top - 1);
}

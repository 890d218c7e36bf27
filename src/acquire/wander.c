/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/wander.h"

#include <math.h>

/* How much one period varies when each octave's noise has unit weight; found by running it. */
#define WANDER_SPREAD 1.17

/* Mixed as in SplitMix64. */
double
ent_knot_value (guint32 seed, guint noise, double knot)
{
  guint64 x = (guint64) (gint64) knot * 0x9e3779b97f4a7c15 +
              ((guint64) seed << 32 | noise) * 0xd1342543de82ef95;

  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return (double) ((x ^ x >> 31) >> 11) * 0x1p-52 - 1;
}

EntCurve
ent_smooth_noise (guint32 seed, guint noise, double x)
{
  double knot = floor (x);
  double f = x - knot;
  double from = ent_knot_value (seed, noise, knot);
  double rise = ent_knot_value (seed, noise, knot + 1) - from;

  return (EntCurve){ from + rise * f * f * (3 - 2 * f), rise * 6 * f * (1 - f) };
}

EntCurve
ent_rhythm (guint32 seed, guint noise, double per_s, double variation, double time)
{
  EntCurve cycles = { time * per_s, per_s };
  double weight = variation / WANDER_SPREAD;
  double pace = per_s;

  for (guint octave = 0; octave < ENT_WANDER_OCTAVES; octave++) {
    EntCurve wander = ent_smooth_noise (seed, noise + octave, time * pace);

    cycles.value += weight * wander.value;
    cycles.slope += weight * wander.slope * pace;
    weight *= G_SQRT2;
    pace /= 2;
  }
  return cycles;
}

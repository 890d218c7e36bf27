/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/contacts.h"

#include <math.h>

#include "dsp/filter.h"
#include "dsp/stats.h"

#define BODY_HZ 6.0
#define LEAST_GRAVITY_G 0.4
#define LIVELY_G 0.1
#define TRUNK_FALL_SHARE 0.4 /* trunks measure 0.5 to 1, feet and ankles under 0.25 */
#define FOOT_INTERVAL_S 0.64 /* running strides are mostly longer, walking steps mostly shorter */

/* The trunk is lighter than gravity for about as much as it is heavier. A foot is flung around, and
 * is nearly always heavier. */
static double
evidence_from_gravity (const EntMotion *motion)
{
  g_autofree double *squares = g_new0 (double, motion->count);
  double evidence = 0;

  for (guint a = 0; a < motion->n_axes; a++) {
    g_autofree double *x =
        ent_band_pass (motion->axes[a], motion->count, 2, 0, BODY_HZ, motion->rate);

    for (gsize i = 0; i < motion->count; i++)
      squares[i] += x[i] * x[i];
  }

  /* Weighted by movement, so that rest on a badly calibrated sensor counts for nothing. */
  g_autofree double *sums = ent_running_sums (squares, motion->count);

  for (gsize i = 0; i < motion->count; i++) {
    double excess = sqrt (squares[i]) - 1;
    double around =
        ent_window_mean (sums, motion->count, (double) i - motion->rate, (double) i + motion->rate);
    double liveliness = fmin (fabs (sqrt (squares[i]) - sqrt (around)) / LIVELY_G, 1);

    evidence += liveliness * (excess < 0 ? -excess : -TRUNK_FALL_SHARE * excess);
  }
  return evidence;
}

/* Without all of gravity, there is only the pace at which the signal repeats. */
static double
evidence_from_pace (const EntMotion *motion)
{

  g_autoptr (GArray) landings = ent_find_foot_contacts (motion);
  double evidence = 0;

  for (guint i = 1; i < landings->len; i++)
    evidence +=
        ent_numbers (landings)[i] - ent_numbers (landings)[i - 1] < FOOT_INTERVAL_S ? 1 : -1;
  return evidence;
}

double
ent_trunk_evidence (const EntMotion *motion)
{
  double gravity = 0;

  for (guint a = 0; a < motion->n_axes; a++)
    gravity = hypot (gravity, ent_mean (motion->axes[a], motion->count));
  return motion->n_axes == 3 && gravity > LEAST_GRAVITY_G ? evidence_from_gravity (motion)
                                                          : evidence_from_pace (motion);
}

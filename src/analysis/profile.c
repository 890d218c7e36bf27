/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/profile.h"

#include "dsp/peaks.h"
#include "dsp/stats.h"

#define POINTS ENT_PROFILE_POINTS

void
ent_profile_add (EntProfile *profile, guint point, double value)
{
  double change = value - profile->means[point];

  profile->means[point] += change / ++profile->counts[point];
  profile->squares[point] += change * (value - profile->means[point]);
}

static double
mean_at (const EntProfile *profile, guint point)
{
  return profile->counts[point % POINTS] > 0 ? profile->means[point % POINTS] : NAN;
}

double
ent_profile_mean (const EntProfile *profile)
{
  return profile->counts[0] > 0 ? ent_mean (profile->means, POINTS) : NAN;
}

double
ent_profile_swing (const EntProfile *profile)
{
  return profile->counts[0] > 0
             ? ent_quantile (profile->means, POINTS, 1) - ent_quantile (profile->means, POINTS, 0)
             : NAN;
}

double
ent_profile_peak_phase (const EntProfile *profile)
{
  guint peak = ent_highest (profile->means, 0, POINTS - 1);
  double around[] = { mean_at (profile, peak + POINTS - 1), mean_at (profile, peak),
                      mean_at (profile, peak + 1) };

  if (!(ent_profile_swing (profile) > 0))
    return NAN;
  return fmod (peak + POINTS - 1 + ent_refine_extreme (around, 3, 1), POINTS) / POINTS;
}

/* With the first point again at the end, which closes the cycle. */
static void
unroll (const EntProfile *profile, double *means, double *deviations)
{
  for (guint i = 0; i <= POINTS; i++) {
    guint count = profile->counts[i % POINTS];

    means[i] = mean_at (profile, i);
    deviations[i] = count > 1 ? sqrt (profile->squares[i % POINTS] / (count - 1)) : NAN;
  }
}

void
ent_profile_describe (const EntProfile *profile, EntItem *group)
{
  double means[POINTS + 1];
  double deviations[POINTS + 1];

  unroll (profile, means, deviations);
  ent_item_add_series (group, "mean", means, POINTS);
  ent_item_add_series (group, "sd", deviations, POINTS);
}

void
ent_profile_plot (const EntProfile *profile, EntChart *chart, const char *label)
{
  double phases[POINTS + 1];
  double means[POINTS + 1];
  double deviations[POINTS + 1];

  for (guint i = 0; i <= POINTS; i++)
    phases[i] = (double) i / POINTS;
  unroll (profile, means, deviations);
  chart->x.min = 0;
  chart->x.max = 1;
  ent_chart_add_band (chart, label, phases, means, deviations, POINTS + 1);
}

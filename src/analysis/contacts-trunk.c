/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The trunk rises and falls once a step, and is loaded most steeply as the foot lands. */

#include "analysis/contacts.h"

#include <math.h>

#include "dsp/filter.h"
#include "dsp/peaks.h"
#include "dsp/rhythm.h"
#include "dsp/stats.h"

#define SHORTEST_STEP_S 0.17
#define LONGEST_STRIDE_S 2.2
#define RHYTHM_WINDOW_S 5.0
#define RHYTHM_SHARE 0.3 /* low, as a sensor on one hip sees two unlike steps */
#define POSTURE_HZ 0.25
#define SWAY_HZ 0.9
#define BOUNCE_HZ 4.5
#define LEAST_GRAVITY_G 0.3 /* with less, the axes do not show which way is up */

#define CLEAR_SKEW 0.1

/* Cut-offs, in step rates. */
#define WAVE_CUTOFF 1.35
#define LOADING_CUTOFF 4.0

#define RADIUS 0.6 /* steps */
#define LEAST_BOUNCE_G 0.04
#define LEAST_BOUNCE_SHARE 0.2 /* of the neighbouring steps */
#define NEIGHBOURS 4
#define LEAST_STRENGTH 0.35

/* The axis that varies most, turned so that its sharper peaks point up. */
static double *
liveliest_axis (const EntMotion *motion)
{
  const double *best = motion->axes[0];

  for (guint a = 1; a < motion->n_axes; a++)
    if (ent_sample_sd (motion->axes[a], motion->count) > ent_sample_sd (best, motion->count))
      best = motion->axes[a];

  double *x = g_memdup2 (best, motion->count * sizeof (double));
  double mean = ent_mean (x, motion->count);
  double spread = ent_sample_sd (x, motion->count);
  double skew = 0;

  for (gsize i = 0; i < motion->count; i++)
    skew += pow ((x[i] - mean) / spread, 3) / (double) motion->count;
  for (gsize i = 0; skew < -CLEAR_SKEW && i < motion->count; i++)
    x[i] = -x[i];
  return x;
}

/* The acceleration along gravity. */
static double *
vertical (const EntMotion *motion)
{
  g_autofree double *along = g_new0 (double, motion->count);
  g_autofree double *gravity = g_new0 (double, motion->count);

  for (guint a = 0; a < motion->n_axes; a++) {
    g_autofree double *sums = ent_running_sums (motion->axes[a], motion->count);
    double reach = motion->rate / POSTURE_HZ / 2;

    for (gsize i = 0; i < motion->count; i++) {
      double up = ent_window_mean (sums, motion->count, (double) i - reach, (double) i + reach);

      along[i] += up * motion->axes[a][i];
      gravity[i] += up * up;
    }
  }
  if (ent_median (gravity, motion->count) < LEAST_GRAVITY_G * LEAST_GRAVITY_G)
    return liveliest_axis (motion);
  for (gsize i = 0; i < motion->count; i++)
    along[i] /= fmax (sqrt (gravity[i]), LEAST_GRAVITY_G);
  return g_steal_pointer (&along);
}

static double *
smooth_to (const double *x, const EntMotion *motion, const EntRhythm *rhythm, double step_rates)
{
  g_autofree double *cutoffs = g_new (double, motion->count);

  for (gsize i = 0; i < motion->count; i++)
    cutoffs[i] = step_rates * motion->rate / rhythm->periods[i];
  return ent_tracking_low_pass (x, cutoffs, motion->count, 3, motion->rate);
}

static gsize
trough_before (const double *wave, gsize peak)
{
  while (peak > 0 && wave[peak - 1] <= wave[peak])
    peak--;
  return peak;
}

/* The centre of the steep part of a rise. A walking step loads in two stages, and the single
 * steepest sample would jump between them. */
static double
steepest_part (const double *load, gsize trough, gsize peak)
{
  double weight = 0;
  double moment = 0;

  for (gsize i = trough; i < peak; i++) {
    double steepness = pow (fmax (load[i + 1] - load[i], 0), 2);

    weight += steepness;
    moment += steepness * ((double) i + 0.5);
  }
  return weight > 0 ? moment / weight : (double) peak;
}

GArray *
ent_find_trunk_contacts (const EntMotion *motion)
{
  gsize count = motion->count;
  EntRhythmRules rules = { SHORTEST_STEP_S * motion->rate, LONGEST_STRIDE_S * motion->rate,
                           RHYTHM_WINDOW_S * motion->rate, RHYTHM_SHARE };
  g_autofree double *up = vertical (motion);
  g_autofree double *bounce = ent_band_pass (up, count, 2, SWAY_HZ, BOUNCE_HZ, motion->rate);
  g_auto (EntRhythm) rhythm = ent_rhythm_track ((const double *[]){ bounce }, 1, count, &rules);
  g_autofree double *wave = smooth_to (up, motion, &rhythm, WAVE_CUTOFF);
  g_autofree double *load = smooth_to (up, motion, &rhythm, LOADING_CUTOFF);
  g_autofree double *radii = g_new (double, count);

  for (gsize i = 0; i < count; i++)
    radii[i] = RADIUS * rhythm.periods[i];

  g_autoptr (GArray) peaks =
      ent_find_peaks (wave, count, &(EntPeakRules){ .height = NAN, .distances = radii });
  g_autofree double *rises = g_new (double, peaks->len);
  GArray *contacts = ent_numbers_new ();

  for (guint k = 0; k < peaks->len; k++) {
    gsize peak = g_array_index (peaks, gsize, k);

    rises[k] = wave[peak] - wave[trough_before (wave, peak)];
  }

  g_autofree double *usual = ent_moving_quantile (rises, peaks->len, NEIGHBOURS, 0.5);

  for (guint k = 0; k < peaks->len; k++) {
    gsize peak = g_array_index (peaks, gsize, k);
    double landing = steepest_part (load, trough_before (wave, peak), peak);

    if (rises[k] >= fmax (LEAST_BOUNCE_G, LEAST_BOUNCE_SHARE * usual[k]) &&
        rhythm.strengths[peak] >= LEAST_STRENGTH)
      ent_numbers_add (contacts, landing / motion->rate);
  }
  return contacts;
}

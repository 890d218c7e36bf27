/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "dsp/rhythm.h"

#include <math.h>

#include "dsp/peaks.h"
#include "dsp/resample.h"
#include "dsp/spectrum.h"
#include "dsp/stats.h"

#define HOPS_PER_WINDOW 6
#define LONGEST_SHARE 0.6   /* of the window: a longer lag leaves too little to compare */
#define LEAST_STRENGTH 0.35 /* noise reaches about this much */
#define SMOOTHING_HOPS 2

/* The correlation of a window with itself at each lag, scaled by the energy of the overlap. */
static void
correlate (EntTransform *transform, const double *const *axes, guint n_axes, gsize first,
           gsize width, double *correlation, gsize n_lags)
{
  const double *sums = ent_autocorrelation (transform, axes, n_axes, first);
  double energy = sums[0];
  double least = 0.2 * energy + DBL_MIN;

  for (gsize lag = 0; lag < n_lags; lag++) {
    correlation[lag] = sums[lag] / MAX (energy, least);
    for (guint a = 0; a < n_axes; a++)
      energy -= (pow (axes[a][first + lag], 2) + pow (axes[a][first + width - 1 - lag], 2)) / 2;
  }
}

static double
choose_period (const double *correlation, gsize n_lags, const EntRhythmRules *rules,
               double *strength)
{
  g_autoptr (GArray) peaks = ent_find_peaks (correlation, n_lags, &(EntPeakRules){ .height = 0 });
  double period = NAN;

  *strength = 0;
  for (guint i = 0; i < peaks->len; i++)
    if ((double) g_array_index (peaks, gsize, i) >= rules->shortest)
      *strength = fmax (*strength, correlation[g_array_index (peaks, gsize, i)]);
  for (guint i = peaks->len; i-- > 0;) {
    gsize lag = g_array_index (peaks, gsize, i);

    if ((double) lag >= rules->shortest && correlation[lag] >= rules->share * *strength)
      period = ent_refine_extreme (correlation, n_lags, lag);
  }
  return period;
}

EntRhythm
ent_rhythm_track (const double *const *axes, guint n_axes, gsize count, const EntRhythmRules *rules)
{
  gsize width = MIN (count, (gsize) rules->window);
  gsize hop = MAX (1, width / HOPS_PER_WINDOW);
  gsize n_windows = (count - width + hop - 1) / hop + 1;
  gsize n_lags = (gsize) fmin (rules->longest, LONGEST_SHARE * (double) width) + 1;
  g_autoptr (EntTransform) transform = ent_transform_new (width, width + n_lags);
  g_autofree double *correlation = g_new (double, n_lags);
  g_autofree double *strengths = g_new (double, n_windows);
  g_autoptr (GArray) centres = ent_numbers_new ();
  g_autoptr (GArray) periods = ent_numbers_new ();

  for (gsize w = 0; w < n_windows; w++) {
    gsize first = MIN (w * hop, count - width);

    correlate (transform, axes, n_axes, first, width, correlation, n_lags);

    double period = choose_period (correlation, n_lags, rules, &strengths[w]);

    if (strengths[w] >= LEAST_STRENGTH) {
      ent_numbers_add (centres, (double) first + (double) width / 2);
      ent_numbers_add (periods, period);
    }
  }

  if (periods->len == 0) {
    ent_numbers_add (centres, 0);
    ent_numbers_add (periods, sqrt (rules->shortest * rules->longest));
  }

  g_autofree double *steady =
      ent_moving_quantile (ent_numbers (periods), periods->len, SMOOTHING_HOPS, 0.5);
  EntRhythm rhythm = { ent_interpolate_samples (ent_numbers (centres), steady, periods->len, count),
                       g_new (double, count) };

  for (gsize i = 0; i < count; i++)
    rhythm.strengths[i] =
        ent_value_at (strengths, n_windows, ((double) i - (double) width / 2) / (double) hop);
  return rhythm;
}

void
ent_rhythm_clear (EntRhythm *rhythm)
{
  g_clear_pointer (&rhythm->periods, g_free);
  g_clear_pointer (&rhythm->strengths, g_free);
}

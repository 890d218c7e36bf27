/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A belt also sees the heart, the steps and the posture. So first find the breathing rate, then
 * smooth away what is faster, and take the turns that are deep enough to be breaths. */

#include "analysis/cycles.h"

#include <math.h>

#include "dsp/filter.h"
#include "dsp/peaks.h"
#include "dsp/resample.h"
#include "dsp/spectrum.h"
#include "dsp/stats.h"

#define SPECTRUM_WINDOW_S 30.0
#define HOP_S 3.0
#define SMOOTHING_HOPS 4
#define CANDIDATE_RATIO 1.05
#define BAND_RATIO 1.25 /* wide, or a steady pulse would outweigh deeper but uneven breathing */

/* Outside these rates a rhythm is more likely posture, or the heart and the steps. */
#define LIKELY_LOW_HZ 0.15
#define LIKELY_HIGH_HZ 0.75
#define PANTING_LIKELIHOOD 0.03

#define CUTOFF 2.0 /* breathing rates */
#define LOWEST_CUTOFF_HZ 0.45
#define DEPTH_PERIODS 1.5
#define SHORTEST_DEPTH_WINDOW_S 2.0
#define DEPTH_HOPS 5
#define HYSTERESIS 0.2  /* of the depth of the breaths around */
#define LEAST_DEPTH 0.3 /* of the usual depth: keeps the heartbeat out of an apnoea */
#define CREST 0.15      /* the top share of a breath, whose middle is its peak */
#define FOOT 0.35       /* an inspiration starts in this bottom share */

static double
likelihood (double frequency)
{
  return (PANTING_LIKELIHOOD + 1 / (1 + pow (frequency / LIKELY_HIGH_HZ, 6))) /
         pow (1 + pow (LIKELY_LOW_HZ / frequency, 2), 2);
}

/* The centre of power of the band that is most likely to be breathing. */
static double
breathing_frequency (const double *power, gsize n_bins, double bin_hz)
{
  double best_score = 0;
  double best = LIKELY_LOW_HZ;
  int n_candidates =
      (int) (log (ENT_FASTEST_BREATHING_HZ / ENT_SLOWEST_BREATHING_HZ) / log (CANDIDATE_RATIO));

  for (int c = 0; c <= n_candidates; c++) {
    double centre = ENT_SLOWEST_BREATHING_HZ * pow (CANDIDATE_RATIO, c);
    double sum = 0;
    double moment = 0;

    for (gsize k = (gsize) ceil (centre / BAND_RATIO / bin_hz);
         k < n_bins && (double) k * bin_hz <= centre * BAND_RATIO; k++) {
      sum += power[k];
      moment += power[k] * (double) k * bin_hz;
    }
    if (sum > 0 && sum * likelihood (moment / sum) > best_score) {
      best = moment / sum;
      best_score = sum * likelihood (best);
    }
  }
  return best;
}

/* The first sample of a window that is as near as it can be to centred on a hop. */
static gsize
window_start (const EntWave *wave, gsize hop, gsize width)
{
  double first = (double) hop * HOP_S * wave->rate - (double) width / 2;

  return (gsize) CLAMP (first, 0, (double) (wave->count - width));
}

static double *
track_frequency (const EntWave *wave, gsize n_hops)
{
  gsize width = MIN (wave->count, (gsize) (SPECTRUM_WINDOW_S * wave->rate));
  g_autoptr (EntTransform) transform =
      ent_transform_new (width, (gsize) (2 * SPECTRUM_WINDOW_S * wave->rate));
  gsize size = ent_transform_size (transform);
  g_autofree double *frequencies = g_new (double, n_hops);

  for (gsize h = 0; h < n_hops; h++)
    frequencies[h] = breathing_frequency (
        ent_periodogram (transform, wave->values + window_start (wave, h, width), wave->rate),
        size / 2 + 1, wave->rate / (double) size);
  return ent_moving_quantile (frequencies, n_hops, SMOOTHING_HOPS, 0.6);
}

static double *
track_depth (const EntWave *smooth, const double *frequencies, gsize n_hops)
{
  g_autofree double *ranges = g_new (double, n_hops);

  for (gsize h = 0; h < n_hops; h++) {
    double seconds = fmax (DEPTH_PERIODS / frequencies[h], SHORTEST_DEPTH_WINDOW_S);
    gsize width = MIN (smooth->count, (gsize) (seconds * smooth->rate));
    const double *window = smooth->values + window_start (smooth, h, width);

    ranges[h] = ent_quantile (window, width, 1) - ent_quantile (window, width, 0);
  }

  double *depths = ent_moving_quantile (ranges, n_hops, DEPTH_HOPS, 0.6);
  double least = LEAST_DEPTH * ent_quantile (ranges, n_hops, 0.7);

  for (gsize h = 0; h < n_hops; h++)
    depths[h] = fmax (depths[h], least);
  return depths;
}

static double *
for_each_sample (const EntWave *wave, const double *hops, gsize n_hops, double factor, double least)
{
  double *values = g_new (double, wave->count);

  for (gsize i = 0; i < wave->count; i++)
    values[i] = fmax (least, factor * ent_value_at (hops, n_hops, (double) i / wave->rate / HOP_S));
  return values;
}

/* The last dip before the rise, which skips a pause after expiration. */
static gsize
rise_start (const double *x, gsize trough, gsize peak)
{
  double level = x[trough] + FOOT * (x[peak] - x[trough]);
  gsize i = peak;

  while (i > trough && (x[i] > level || x[i - 1] < x[i]))
    i--;
  return i;
}

/* The middle of the crest, which is also right for one that is clipped flat. */
static double
crest_middle (const double *x, gsize before, gsize peak, gsize after)
{
  double level = x[peak] - CREST * (x[peak] - fmax (x[before], x[after]));
  double weight = 0;
  double moment = 0;

  for (gsize i = before; i <= after; i++) {
    weight += fmax (x[i] - level, 0);
    moment += fmax (x[i] - level, 0) * (double) i;
  }
  return weight > 0 ? moment / weight : (double) peak;
}

static GArray *
inspirations_at (const EntWave *smooth, const GArray *found)
{
  GArray *inspirations = g_array_new (FALSE, FALSE, sizeof (EntInspiration));
  const gsize *turns = (const gsize *) found->data;
  const double *x = smooth->values;

  for (guint k = 0; k < found->len; k += 2) {
    gsize start = k + 1 < found->len ? rise_start (x, turns[k], turns[k + 1]) : turns[k];
    EntInspiration inspiration = { ent_refine_extreme (x, smooth->count, start) / smooth->rate,
                                   NAN };

    if (k + 2 < found->len)
      inspiration.peak = crest_middle (x, start, turns[k + 1], turns[k + 2]) / smooth->rate;
    if (start > 0 && start + 1 < smooth->count)
      g_array_append_val (inspirations, inspiration);
  }
  return inspirations;
}

GArray *
ent_find_belt_inspirations (const EntWave *wave)
{
  gsize n_hops = (gsize) ((double) wave->count / wave->rate / HOP_S) + 1;
  g_autofree double *frequencies = track_frequency (wave, n_hops);
  g_autofree double *cutoffs =
      for_each_sample (wave, frequencies, n_hops, CUTOFF, LOWEST_CUTOFF_HZ);
  g_autofree double *values =
      ent_tracking_low_pass (wave->values, cutoffs, wave->count, 4, wave->rate);
  EntWave smooth = { values, wave->count, wave->rate };
  g_autofree double *depths = track_depth (&smooth, frequencies, n_hops);
  g_autofree double *hysteresis = for_each_sample (wave, depths, n_hops, HYSTERESIS, 0);
  g_autoptr (GArray) turns = ent_find_turns (values, hysteresis, wave->count);

  return inspirations_at (&smooth, turns);
}

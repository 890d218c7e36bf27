/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/peak-fit.h"

#include "analysis/workspace.h"
#include "core/parallel.h"
#include "dsp/resample.h"
#include "dsp/stats.h"

#define MATCH_S 0.1
#define TRUNK_MATCH_S 0.2 /* on the trunk, the peak comes well after the landing */
#define N_THRESHOLDS 64
#define NEAR_BEST 0.998

/* With no contacts to go by: a peak well clear of gravity, and a sprinter's pace. */
#define PLAIN_THRESHOLD_G 1.5
#define PLAIN_RADIUS_S 0.25

/* In usual intervals between contacts, the most robust first. */
static const double radii[] = { 0.6, 0.7, 0.5, 0.8, 0.4 };

typedef struct {
  GPtrArray *tracks;
  double tolerance;
} Fit;

/* The heights of the peaks at one radius: those at a contact, and the others. */
typedef struct {
  const Fit *fit;
  double radius;
  GMutex lock;
  GArray *hits;
  GArray *misses;
} Search;

/* The higher peak wins whatever the threshold, so one search serves all thresholds. */
static gboolean
sort_peaks (gsize index, guint worker, gpointer data, GError **error)
{
  Search *search = data;
  const Fit *fit = search->fit;
  const EntStepTrack *track = fit->tracks->pdata[index];
  g_autoptr (GArray) heights = NULL;
  g_autoptr (GArray) times =
      ent_acceleration_peaks (track->acceleration, NULL, NAN, search->radius, NAN, &heights);
  const double *contacts = ent_numbers (track->automatic);
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&search->lock);
  gsize next = 0;

  for (guint i = 0; i < times->len; i++) {
    double time = ent_numbers (times)[i];

    while (next < track->automatic->len && contacts[next] < time - fit->tolerance)
      next++;

    gboolean hit = next < track->automatic->len && contacts[next] <= time + fit->tolerance;

    ent_numbers_add (hit ? search->hits : search->misses, ent_numbers (heights)[i]);
    next += hit;
  }
  return TRUE;
}

static double
count_from (const GArray *sorted, double threshold)
{
  return (double) (sorted->len - ent_count_below (ent_numbers (sorted), sorted->len, threshold));
}

/* Returns the best F1 score, and the middle of the thresholds that reach it. */
static double
best_threshold (const Fit *fit, double radius, double *threshold)
{
  g_autoptr (GArray) hits = ent_numbers_new ();
  g_autoptr (GArray) misses = ent_numbers_new ();
  g_autoptr (GArray) good = ent_numbers_new ();
  Search search = { fit, radius, .hits = hits, .misses = misses };
  double scores[N_THRESHOLDS];
  double wanted = 0;
  double best = 0;

  g_mutex_init (&search.lock);
  ent_parallel_for (fit->tracks->len, sort_peaks, &search, NULL);
  g_mutex_clear (&search.lock);
  for (guint t = 0; t < fit->tracks->len; t++)
    wanted += ((const EntStepTrack *) fit->tracks->pdata[t])->automatic->len;
  ent_numbers_sort (hits);
  ent_numbers_sort (misses);

  const GArray *peaks = hits->len > 0 ? hits : misses;
  double high = ent_median (ent_numbers (peaks), peaks->len);
  double low = ent_quantile (ent_numbers (peaks), peaks->len, 0);

  low -= fabs (low) / 2;
  for (guint i = 0; i < N_THRESHOLDS; i++) {
    double level = low + (high - low) * i / N_THRESHOLDS;
    double found = count_from (hits, level);

    scores[i] = 2 * found / (wanted + found + count_from (misses, level));
    best = fmax (best, scores[i]);
  }
  for (guint i = 0; i < N_THRESHOLDS; i++)
    if (scores[i] >= NEAR_BEST * best)
      ent_numbers_add (good, low + (high - low) * i / N_THRESHOLDS);
  *threshold = ent_median (ent_numbers (good), good->len);
  return best;
}

static double
three_figures (double number)
{
  double scale = number != 0 ? pow (10, 2 - floor (log10 (fabs (number)))) : 1;

  return round (number * scale) / scale;
}

static gpointer
fit_pair (const EntJob *job, gconstpointer input, GError **error)
{
  const Fit *fit = input;
  g_autoptr (GArray) intervals = ent_numbers_new ();
  EntPeakPair pair = { PLAIN_THRESHOLD_G, PLAIN_RADIUS_S };
  double best = -1;

  for (guint t = 0; t < fit->tracks->len; t++) {
    const GArray *contacts = ((const EntStepTrack *) fit->tracks->pdata[t])->automatic;

    for (guint i = 1; i < contacts->len; i++)
      ent_numbers_add (intervals, ent_numbers (contacts)[i] - ent_numbers (contacts)[i - 1]);
  }
  for (gsize r = 0; intervals->len > 0 && best < NEAR_BEST && r < G_N_ELEMENTS (radii); r++) {
    double radius = three_figures (radii[r] * ent_median (ent_numbers (intervals), intervals->len));
    double threshold = NAN;
    double score = best_threshold (fit, radius, &threshold);

    if (g_cancellable_set_error_if_cancelled (job->cancellable, error))
      return NULL;
    if (score > best && isfinite (threshold)) {
      best = score;
      pair = (EntPeakPair){ three_figures (threshold), radius };
    }
  }
  return g_memdup2 (&pair, sizeof pair);
}

const EntPeakPair *
ent_fit_peak_pair (const EntJob *job, const EntGait *gait, EntSite site, GError **error)
{
  g_autoptr (GPtrArray) tracks = g_ptr_array_new ();
  g_autoptr (GString) key = g_string_new (NULL);

  g_string_printf (key, "peak pair %d", site);
  for (guint t = 0; t < gait->n_tracks; t++) {
    if (gait->tracks[t].site == site && gait->tracks[t].automatic->len > 0) {
      g_ptr_array_add (tracks, &gait->tracks[t]);
      g_string_append_printf (key, " %s", gait->tracks[t].acceleration->key);
    }
  }
  return ent_workspace_fetch (job, key->str, fit_pair,
                              &(Fit){ tracks, site == ENT_SITE_TRUNK ? TRUNK_MATCH_S : MATCH_S },
                              g_free, error);
}

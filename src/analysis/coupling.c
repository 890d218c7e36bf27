/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/coupling.h"

#include "dsp/stats.h"

#define FEWEST_STRIDES 0.75 /* beyond these, no simple ratio is near */
#define MOST_STRIDES 5.5
#define TIE 1e-9

const EntRatio ent_ratios[ENT_N_RATIOS] = {
  { "1:1", 1, 1 }, { "3:2", 3, 2 }, { "2:1", 2, 1 }, { "5:2", 5, 2 },
  { "3:1", 3, 1 }, { "4:1", 4, 1 }, { "5:1", 5, 1 },
};

static double
distance_from (guint ratio, double strides)
{
  return fabs ((double) ent_ratios[ratio].strides / ent_ratios[ratio].breaths - strides);
}

guint
ent_nearest_ratio (double strides_per_breath)
{
  guint ratio = 0;

  if (!(strides_per_breath >= FEWEST_STRIDES && strides_per_breath <= MOST_STRIDES))
    return ENT_N_RATIOS;
  while (ratio + 1 < ENT_N_RATIOS &&
         distance_from (ratio + 1, strides_per_breath) < distance_from (ratio, strides_per_breath))
    ratio++;
  return ratio;
}

/* The commonest ratio; of equals, the one nearest to the mean. */
static guint
dominant_ratio (const EntCoupling *coupling)
{
  const guint *counts = coupling->counts;
  double mean = coupling->strides_per_breath;
  guint best = 0;

  for (guint r = 1; r < ENT_N_RATIOS; r++)
    if (counts[r] > counts[best] ||
        (counts[r] == counts[best] && distance_from (r, mean) < distance_from (best, mean)))
      best = r;
  return counts[ENT_N_RATIOS] > counts[best] ? ENT_N_RATIOS : best;
}

static gboolean
continues (const EntPacedBreath *breaths, guint i)
{
  return i > 0 && breaths[i].bout == breaths[i - 1].bout && breaths[i].start == breaths[i - 1].end;
}

/* Locked at n:1, every breath starts at one point of the stride. At n:2 breaths start on either
 * foot in turn, so at one point of the step. That also holds at n:1, and needs no left or right. */
EntCoupling
ent_measure_coupling (const GArray *breaths, gboolean footless)
{
  const EntPacedBreath *paced = (const EntPacedBreath *) breaths->data;
  g_autofree double *phases = g_new (double, breaths->len);
  EntCoupling coupling = { 0 };
  gsize cursor = 0;
  double end = 0;

  for (guint i = 0; i < breaths->len; i++) {
    if (!continues (paced, i)) {
      cursor = 0;
      end = ent_bout_strides_at (paced[i].bout, paced[i].start);
    }
    phases[i] = end;
    end = ent_bout_strides_from (paced[i].bout, paced[i].end, &cursor);
    coupling.counts[ent_nearest_ratio (end - phases[i])]++;
    coupling.strides_per_breath += (end - phases[i]) / breaths->len;
  }
  coupling.dominant = dominant_ratio (&coupling);
  coupling.cycles_per_stride = footless ? 2
                               : coupling.dominant < ENT_N_RATIOS
                                   ? ent_ratios[coupling.dominant].breaths
                                   : 1;
  for (guint i = 0; i < breaths->len; i++) {
    phases[i] *= coupling.cycles_per_stride;
    phases[i] -= floor (phases[i]);
  }
  coupling.locking = ent_circular_mean (phases, breaths->len, &coupling.phase);
  return coupling;
}

static void
shuffle_run (const EntPacedBreath *breaths, guint count, double *intervals, GRand *random,
             EntPacedBreath *surrogate)
{
  double time = breaths[0].start;

  for (guint i = 0; i < count; i++) {
    guint other = g_rand_int_range (random, 0, (gint32) i + 1);

    intervals[i] = intervals[other];
    intervals[other] = breaths[i].end - breaths[i].start;
  }
  for (guint i = 0; i < count; i++) {
    surrogate[i].start = time;
    surrogate[i].end = time += intervals[i];
  }
}

gboolean
ent_test_coupling (const GArray *breaths, gboolean footless, guint n_surrogates, guint32 seed,
                   EntChance *chance, GCancellable *cancellable, GError **error)
{
  const EntPacedBreath *paced = (const EntPacedBreath *) breaths->data;
  double observed = ent_measure_coupling (breaths, footless).locking;
  g_autoptr (GArray) surrogate = g_array_copy ((GArray *) breaths);
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autofree double *intervals = g_new0 (double, breaths->len);
  g_autofree double *lockings = g_new (double, n_surrogates);
  guint as_strong = 0;

  for (guint s = 0; s < n_surrogates; s++) {
    if (g_cancellable_set_error_if_cancelled (cancellable, error))
      return FALSE;
    for (guint first = 0, end = 1; first < breaths->len; first = end++) {
      while (end < breaths->len && continues (paced, end))
        end++;
      shuffle_run (paced + first, end - first, intervals, random,
                   &g_array_index (surrogate, EntPacedBreath, first));
    }
    lockings[s] = ent_measure_coupling (surrogate, footless).locking;
    as_strong += lockings[s] >= observed - TIE;
  }
  *chance =
      (EntChance){ (as_strong + 1.0) / (n_surrogates + 1), ent_median (lockings, n_surrogates) };
  return TRUE;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/coupling.h"

#include "dsp/stats.h"

#define FEWEST_STRIDES 0.75 /* beyond these, no simple ratio is near */
#define MOST_STRIDES 5.5
#define RATIO_SPACING 0.5
#define SWITCH_COST 3.5 /* in breaths that do not fit */

const EntRatio ent_ratios[ENT_N_RATIOS] = {
  { "1:1", 1, 1 }, { "3:2", 3, 2 }, { "2:1", 2, 1 }, { "5:2", 5, 2 },
  { "3:1", 3, 1 }, { "4:1", 4, 1 }, { "5:1", 5, 1 },
};

static double
strides_of (guint ratio)
{
  return (double) ent_ratios[ratio].strides / ent_ratios[ratio].breaths;
}

static double
distance_from (guint ratio, double strides)
{
  return fabs (strides_of (ratio) - strides);
}

guint
ent_nearest_ratio (double strides_per_breath)
{
  guint ratio = 0;

  if (!(strides_per_breath >= FEWEST_STRIDES && strides_per_breath <= MOST_STRIDES))
    return ENT_N_RATIOS;
#pragma GCC unroll 8 /* which makes constants of the midpoints */
  for (guint r = 1; r < ENT_N_RATIOS; r++)
    ratio += strides_per_breath > (strides_of (r - 1) + strides_of (r)) / 2;
  return ratio;
}

const char *
ent_ratio_name (guint ratio)
{
  return ratio < ENT_N_RATIOS ? ent_ratios[ratio].name : NULL;
}

double
ent_strides_in (const EntPacedBreath *breath)
{
  return ent_bout_strides_at (breath->bout, breath->end) -
         ent_bout_strides_at (breath->bout, breath->start);
}

double
ent_phase_at (const EntPacedBreath *breath, double time, int cycles_per_stride)
{
  double cycles = cycles_per_stride * ent_bout_strides_at (breath->bout, time);

  return cycles - floor (cycles);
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

gboolean
ent_breath_continues (const EntPacedBreath *breaths, guint i)
{
  return i > 0 && breaths[i].bout == breaths[i - 1].bout && breaths[i].start == breaths[i - 1].end;
}

/* Locked at n:1, every breath starts at one point of the stride. At n:2 breaths start on either
 * foot in turn, so at one point of the step. That also holds at n:1, and needs no left or right. */
EntCoupling
ent_measure_section (const EntPacedBreath *paced, guint count, gboolean footless)
{
  g_autofree double *phases = g_new (double, count);
  EntCoupling coupling = { 0 };
  gsize cursor = 0;
  double end = 0;

  for (guint i = 0; i < count; i++) {
    if (!ent_breath_continues (paced, i)) {
      cursor = 0;
      end = ent_bout_strides_at (paced[i].bout, paced[i].start);
    }
    phases[i] = end;
    end = ent_bout_strides_from (paced[i].bout, paced[i].end, &cursor);
    coupling.counts[ent_nearest_ratio (end - phases[i])]++;
    coupling.strides_per_breath += (end - phases[i]) / count;
  }
  coupling.dominant = dominant_ratio (&coupling);
  coupling.cycles_per_stride = footless ? 2
                               : coupling.dominant < ENT_N_RATIOS
                                   ? ent_ratios[coupling.dominant].breaths
                                   : 1;
  for (guint i = 0; i < count; i++) {
    phases[i] *= coupling.cycles_per_stride;
    phases[i] -= floor (phases[i]);
  }
  coupling.locking = ent_circular_mean (phases, count, &coupling.phase);
  return coupling;
}

static double
misfit (guint ratio, double strides)
{
  if (ratio == ENT_N_RATIOS)
    return ent_nearest_ratio (strides) != ENT_N_RATIOS;
  return fmin (1, distance_from (ratio, strides) / RATIO_SPACING);
}

/* The cheapest path through the ratios (Viterbi), where each switch has a price. */
GArray *
ent_find_ratio_sections (const GArray *breaths)
{
  GArray *sections = g_array_new (FALSE, FALSE, sizeof (EntRatioSection));
  g_autofree guint8 *came_from = g_new (guint8, (gsize) breaths->len * (ENT_N_RATIOS + 1));
  double costs[ENT_N_RATIOS + 1] = { 0 };
  guint best = 0;

  for (gsize i = 0; i < breaths->len; i++) {
    double strides = ent_strides_in (&g_array_index (breaths, EntPacedBreath, i));
    double switched = costs[best] + SWITCH_COST;

    for (guint r = 0; r <= ENT_N_RATIOS; r++) {
      came_from[i * (ENT_N_RATIOS + 1) + r] = switched < costs[r] ? best : r;
      costs[r] = fmin (costs[r], switched) + misfit (r, strides);
    }
    for (guint r = 0; r <= ENT_N_RATIOS; r++)
      best = costs[r] < costs[best] ? r : best;
  }
  for (guint i = breaths->len, end = i; i-- > 0;) {
    guint before = came_from[(gsize) i * (ENT_N_RATIOS + 1) + best];

    if (before != best || i == 0) {
      g_array_prepend_vals (sections, &(EntRatioSection){ i, end - i, best }, 1);
      end = i;
    }
    best = before;
  }
  return sections;
}

double
ent_measure_locking (const GArray *breaths, const GArray *sections, gboolean footless)
{
  double sum = 0;

  for (guint s = 0; s < sections->len; s++) {
    EntRatioSection section = g_array_index (sections, EntRatioSection, s);
    const EntPacedBreath *first = &g_array_index (breaths, EntPacedBreath, section.first);

    sum += section.count * ent_measure_section (first, section.count, footless).locking;
  }
  return sum / breaths->len;
}

EntCoupling
ent_measure_coupling (const GArray *breaths, gboolean footless)
{
  g_autoptr (GArray) sections = ent_find_ratio_sections (breaths);
  EntCoupling coupling =
      ent_measure_section ((const EntPacedBreath *) breaths->data, breaths->len, footless);

  coupling.locking = ent_measure_locking (breaths, sections, footless);
  return coupling;
}

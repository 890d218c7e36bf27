/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/lrc-parts.h"
#include "analysis/plots.h"
#include "dsp/stats.h"

#define PHASE_BINS 20

typedef struct {
  const char *key;
  const char *label;
  const char *titles[2]; /* in the stride and in the step */
  glong time;            /* its offset in EntPacedBreath */
} Reversal;

static const Reversal reversals[] = {
  { "inspiration",
    N_ ("Start of inspiration"),
    { N_ ("Start of inspiration in the stride"), N_ ("Start of inspiration in the step") },
    G_STRUCT_OFFSET (EntPacedBreath, start) },
  { "expiration",
    N_ ("Start of expiration"),
    { N_ ("Start of expiration in the stride"), N_ ("Start of expiration in the step") },
    G_STRUCT_OFFSET (EntPacedBreath, peak) },
};

static double
time_of (const EntLrc *lrc, const Reversal *reversal, guint breath)
{
  return G_STRUCT_MEMBER (double, ent_lrc_breath (lrc, breath), reversal->time);
}

static double *
phases_of (const EntLrc *lrc, const Reversal *reversal, int cycles_per_stride)
{
  double *phases = g_new (double, lrc->breaths->len);

  for (guint i = 0; i < lrc->breaths->len; i++)
    phases[i] =
        ent_phase_at (ent_lrc_breath (lrc, i), time_of (lrc, reversal, i), cycles_per_stride);
  return phases;
}

void
ent_lrc_add_phases (const EntLrc *lrc, EntResult *result)
{
  EntItem *table = ent_item_add_table (result->values, "phases", _ ("Phase of the reversals"));

  for (int cycles = lrc->footless ? 2 : 1; cycles <= 2 && lrc->breaths->len > 1; cycles++) {
    for (guint r = 0; r < G_N_ELEMENTS (reversals); r++) {
      g_autofree double *phases = phases_of (lrc, &reversals[r], cycles);
      double phase = NAN;
      double locking = ent_circular_mean (phases, lrc->breaths->len, &phase);
      EntItem *row = ent_item_add_row (table);

      ent_item_add_keyword (row, "reversal", _ ("Start of"), reversals[r].key);
      ent_item_add_keyword (row, "cycle", _ ("Cycle"), cycles == 1 ? "stride" : "step");
      ent_item_add_number (row, "phase", _ ("Mean phase"), NULL, 2, phase);
      ent_item_add_number (row, "locking", _ ("Locking over the whole span"), NULL, 2, locking);
    }
  }
}

static void
plot_polar (const EntLrc *lrc, const Reversal *reversal, int cycles_per_stride, EntResult *result)
{
  EntChart *chart =
      ent_result_add_chart (result, ENT_CHART_POLAR, _ (reversal->titles[cycles_per_stride - 1]));
  g_autofree double *phases = phases_of (lrc, reversal, cycles_per_stride);
  double centres[PHASE_BINS];
  double counts[PHASE_BINS] = { 0 };
  double mean = NAN;
  double locking = ent_circular_mean (phases, lrc->breaths->len, &mean);

  for (guint i = 0; i < lrc->breaths->len; i++)
    counts[(guint) (PHASE_BINS * phases[i]) % PHASE_BINS]++;
  for (guint b = 0; b < PHASE_BINS; b++)
    centres[b] = (b + 0.5) / PHASE_BINS;
  chart->caption = g_strdup_printf (
      _ ("The top is a contact of “%s”. The arrow is the mean phase, and is as long as the longest "
         "bar when locking is complete."),
      lrc->gait->reference->sensor->label);
  ent_chart_label_axes (chart, _ ("Phase"), _ ("Breaths"));
  ent_chart_add_series (chart, ENT_SERIES_BARS, NULL, centres, counts, PHASE_BINS);
  ent_chart_add_series (chart, ENT_SERIES_LEVEL, NULL, &mean,
                        &(double){ locking * ent_quantile (counts, PHASE_BINS, 1) }, 1);
}

void
ent_lrc_plot_phases (const EntLrc *lrc, int cycles_per_stride, EntResult *result)
{
  for (guint r = 0; r < G_N_ELEMENTS (reversals) && lrc->breaths->len > 0; r++)
    plot_polar (lrc, &reversals[r], cycles_per_stride, result);
}

void
ent_lrc_plot_synchrogram (const EntLrc *lrc, EntResult *result)
{
  if (lrc->breaths->len == 0)
    return;

  EntChart *chart =
      ent_plot_time_course (result, _ ("Synchrogram"),
                            lrc->footless ? _ ("Phase in the step") : _ ("Phase in the stride"));
  g_autofree double *times = g_new (double, lrc->breaths->len);

  for (guint r = 0; r < G_N_ELEMENTS (reversals); r++) {
    g_autofree double *phases = phases_of (lrc, &reversals[r], lrc->footless ? 2 : 1);

    for (guint i = 0; i < lrc->breaths->len; i++)
      times[i] = time_of (lrc, &reversals[r], i);
    ent_chart_add_series (chart, ENT_SERIES_POINTS, _ (reversals[r].label), times, phases,
                          lrc->breaths->len);
  }
  ent_lrc_mark_switches (lrc, chart);
  chart->y.min = 0;
  chart->y.max = 1;
  chart->caption = g_strdup (_ ("Level rows of points mean locking. Slopes and scatter mean that "
                                "breathing drifts against the steps."));
}

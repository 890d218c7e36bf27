/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/fatigue/parts.h"
#include "dsp/stats.h"

static double
mean_of (const EntTrend *trend)
{
  return ent_mean (ent_numbers (trend->values), trend->values->len);
}

static void
add_phase (EntItem *row, const char *key, const char *label, const EntTrend *trend, int decimals)
{
  EntItem *group = ent_item_add_group (row, key, label);

  ent_item_add_number (group, "mean", _ ("mean"), NULL, decimals, mean_of (trend));
  ent_item_add_number (group, "sd", _ ("SD"), NULL, decimals,
                       ent_sample_sd (ent_numbers (trend->values), trend->values->len));
  ent_item_add_number (group, "windows", _ ("n"), NULL, 0, trend->values->len);
}

static void
compare (const EntFatigue *fatigue, const EntMuscle *muscle, EntMuscleMeasure measure, EntItem *row)
{
  g_auto (EntTrend) before = ent_muscle_trend (muscle, measure, fatigue->phases[ENT_PHASE_BEFORE]);
  g_auto (EntTrend) after = ent_muscle_trend (muscle, measure, fatigue->phases[ENT_PHASE_AFTER]);
  int decimals = ent_measure_decimals (measure, mean_of (&before));

  ent_add_measure_columns (row, muscle, measure);
  add_phase (row, "before", _ ("Before"), &before, decimals);
  add_phase (row, "after", _ ("After"), &after, decimals);
  ent_item_add_number (row, "change_percent", _ ("Change"), "%", 1,
                       100 * (mean_of (&after) / mean_of (&before) - 1));
  if (MIN (before.values->len, after.values->len) < 2)
    ent_result_warn (fatigue->result,
                     _ ("Of the windows of “%s” that count, %u are before the load and %u after "
                        "it. A mean takes one and a standard deviation two."),
                     muscle->title, before.values->len, after.values->len);
}

void
ent_fatigue_compare_phases (const EntFatigue *fatigue)
{
  EntItem *table =
      ent_item_add_table (fatigue->result->values, "before_after", _ ("Before against after"));
  gboolean has_before = !isnan (fatigue->phases[ENT_PHASE_BEFORE].start);
  gboolean has_after = !isnan (fatigue->phases[ENT_PHASE_AFTER].start);

  if (has_before != has_after)
    ent_result_warn (fatigue->result,
                     _ ("No trial is labelled “%s”, so before cannot be compared with after."),
                     ent_fatigue_phase_label (has_before ? ENT_PHASE_AFTER : ENT_PHASE_BEFORE));
  for (guint m = 0; has_before && has_after && m < fatigue->muscles->len; m++)
    for (EntMuscleMeasure measure = 0; measure < ENT_N_MUSCLE_MEASURES; measure++)
      compare (fatigue, fatigue->muscles->pdata[m], measure, ent_item_add_row (table));
}

static void
correlate (const EntFatigue *fatigue, const EntMuscle *a, const EntMuscle *b, EntItem *row)
{
  EntLine line = { 0 };

  ent_item_add_text (row, "a", _ ("Sensor"), a->title);
  ent_item_add_text (row, "b", _ ("Against"), b->title);
  for (EntMuscleMeasure m = 0; m < ENT_N_MUSCLE_MEASURES; m++) {
    line = ent_muscles_pair (a, b, m, fatigue->contraction);
    ent_item_add_number (row, ent_muscle_measures[m].key, _ (ent_muscle_measures[m].title), NULL, 2,
                         ent_line_correlation (&line));
    if (isnan (ent_line_correlation (&line)))
      ent_result_warn (fatigue->result, _ ("Two sensors have no correlation unless both vary over "
                                           "at least 3 windows that count for both."));
  }
  ent_item_add_number (row, "windows", _ ("Windows"), NULL, 0, line.count);
}

void
ent_fatigue_correlate (const EntFatigue *fatigue)
{
  const GPtrArray *muscles = fatigue->muscles;
  EntItem *table = ent_item_add_table (fatigue->result->values, "correlations",
                                       _ ("Correlation between sensors (Pearson’s r)"));

  for (guint a = 0; a < muscles->len; a++)
    for (guint b = a + 1; b < muscles->len; b++)
      correlate (fatigue, muscles->pdata[a], muscles->pdata[b], ent_item_add_row (table));
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/trials.h"
#include "core/text.h"
#include "dsp/stats.h"

#define KEYS(key) key, key "_sd"

const EntTrialColumn ent_trial_columns[ENT_N_TRIAL_MEASURES] = {
  { KEYS ("duration_s"), N_ ("Duration"), "s", 2 },
  { KEYS ("distance_m"), N_ ("Distance"), "m", 1 },
  { KEYS ("speed_m_s"), N_ ("Speed"), "m/s", 2 },
  { KEYS ("strides"), N_ ("Strides"), NULL, 1 },
  { KEYS ("breaths"), N_ ("Breaths"), NULL, 1 },
  { KEYS ("strides_per_breath"), N_ ("Strides per breath"), NULL, 2 },
  { KEYS ("peak_inspiratory_l_min"), N_ ("Peak inspiratory flow"), "L/min", 0 },
  { KEYS ("peak_expiratory_l_min"), N_ ("Peak expiratory flow"), "L/min", 0 },
  { KEYS ("inspired_l"), N_ ("Inspired volume"), "L", 2 },
  { KEYS ("expired_l"), N_ ("Expired volume"), "L", 2 },
};

EntItem *
ent_trial_add_measure (EntItem *group, EntTrialMeasure measure, double number)
{
  const EntTrialColumn *column = &ent_trial_columns[measure];

  return ent_item_add_number (group, column->key, _ (column->label), column->unit, column->decimals,
                              number);
}

GArray *
ent_trials_column (const GPtrArray *rows, EntTrialMeasure measure)
{
  GArray *numbers = ent_numbers_new ();

  for (guint i = 0; i < rows->len; i++) {
    double number = ent_item_find (rows->pdata[i], ent_trial_columns[measure].key)->number;

    if (!isnan (number))
      ent_numbers_add (numbers, number);
  }
  return numbers;
}

EntSpread
ent_trials_spread (const GPtrArray *rows, EntTrialMeasure measure)
{
  g_autoptr (GArray) numbers = ent_trials_column (rows, measure);

  return (EntSpread){ ent_mean (ent_numbers (numbers), numbers->len),
                      ent_sample_sd (ent_numbers (numbers), numbers->len), numbers->len };
}

const char *
ent_trials_ratio_name (double strides_per_breath)
{
  return ent_ratio_name (ent_nearest_ratio (strides_per_breath));
}

void
ent_trials_add_means (EntItem *group, const GPtrArray *rows)
{
  for (guint m = 0; m < ENT_N_TRIAL_MEASURES; m++) {
    const EntTrialColumn *column = &ent_trial_columns[m];
    EntSpread spread = ent_trials_spread (rows, m);
    g_autofree char *label = g_strdup_printf (_ ("%s, SD"), _ (column->label));

    ent_trial_add_measure (group, m, spread.mean);
    ent_item_add_number (group, column->sd_key, g_intern_string (label), column->unit,
                         column->decimals, spread.sd);
  }
  ent_item_add_text (group, "ratio", _ ("Strides : breaths"),
                     ent_trials_ratio_name (ent_trials_spread (rows, ENT_TRIAL_RATIO).mean));
}

EntItem *
ent_trials_add_spread (EntItem *group, const GPtrArray *rows, EntTrialMeasure measure)
{
  const EntTrialColumn *column = &ent_trial_columns[measure];
  EntSpread spread = ent_trials_spread (rows, measure);
  g_autofree char *mean = ent_format_fixed (spread.mean, column->decimals);
  g_autofree char *sd = ent_format_fixed (spread.sd, column->decimals);
  g_autoptr (GString) text = g_string_new (mean);

  if (spread.count > 1)
    g_string_append_printf (text, "\u00a0±\u00a0%s", sd);
  if (spread.count < rows->len)
    g_string_append_printf (text, " (n\u00a0=\u00a0%u)", spread.count);

  EntItem *item = ent_item_add_text (group, column->key, _ (column->label),
                                     spread.count > 0 ? text->str : NULL);
  item->unit = column->unit;
  return item;
}

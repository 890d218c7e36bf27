/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/fatigue/parts.h"

/* A slope is called one if it is this many standard errors from 0. */
#define CLEAR_SCORE 2.5

static double
slope_of (const EntFatigue *fatigue, const EntMuscle *muscle, EntMuscleMeasure measure)
{
  g_auto (EntTrend) trend = ent_muscle_trend (muscle, measure, fatigue->contraction);

  return ENT_PERCENT_PER_MIN * ent_trend_slope (&trend);
}

static const EntMuscle *
most_tired (const EntFatigue *fatigue)
{
  const EntMuscle *found = fatigue->muscles->pdata[0];
  double steepest = INFINITY;

  for (guint m = 0; m < fatigue->muscles->len; m++) {
    double slope = slope_of (fatigue, fatigue->muscles->pdata[m], ENT_MUSCLE_MEDIAN_HZ);

    if (slope < steepest) {
      steepest = slope;
      found = fatigue->muscles->pdata[m];
    }
  }
  return found;
}

static char *
finding (const EntFatigue *fatigue, const EntMuscle *muscle, const EntTrend *median)
{
  double slope = ENT_PERCENT_PER_MIN * ent_trend_slope (median);
  double r2 = ent_trend_r2 (median);

  if (isnan (slope))
    return g_strdup (_ ("No trend can be determined."));

  GString *text = g_string_new (NULL);
  if (!(sqrt (r2 / (1 - r2) * (median->line.count - 2)) > CLEAR_SCORE))
    g_string_printf (text, _ ("The median frequency of “%s” shows no clear trend over %u windows."),
                     muscle->title, median->values->len);
  else
    g_string_printf (text,
                     slope < 0 ? _ ("The median frequency of “%s” falls by %.1f %% a minute over "
                                    "%u windows, as it does in fatigue.")
                               : _ ("The median frequency of “%s” rises by %.1f %% a minute over "
                                    "%u windows."),
                     muscle->title, fabs (slope), median->values->len);
  if (fatigue->muscles->len > 1)
    g_string_append_printf (text, _ (" Of the %u channels, it has the lowest slope."),
                            fatigue->muscles->len);
  return g_string_free (text, FALSE);
}

static void
add_headlines (const EntFatigue *fatigue)
{
  const EntMuscle *muscle = most_tired (fatigue);
  g_auto (EntTrend) median = ent_muscle_trend (muscle, ENT_MUSCLE_MEDIAN_HZ, fatigue->contraction);
  EntItem *values = fatigue->result->values;
  EntItem *const figures[] = {
    ent_item_add_number (values, "first_median_hz", _ ("Median frequency at first"), "Hz", 1,
                         median.first),
    ent_item_add_number (values, "median_percent_per_min", _ ("Median frequency trend"), "%/min", 1,
                         ENT_PERCENT_PER_MIN * ent_trend_slope (&median)),
    ent_item_add_number (values, "rms_percent_per_min", _ ("RMS trend"), "%/min", 1,
                         slope_of (fatigue, muscle, ENT_MUSCLE_RMS)),
  };

  for (gsize i = 0; i < G_N_ELEMENTS (figures); i++)
    figures[i]->show = ENT_SHOW_HEADLINE;
  ent_item_add_text (values, "leading_channel", NULL, muscle->name)->show = ENT_SHOW_DATA;
  fatigue->result->finding = finding (fatigue, muscle, &median);
}

static void
add_trend (const EntFatigue *fatigue, const EntMuscle *muscle, EntMuscleMeasure measure,
           EntItem *row)
{
  g_auto (EntTrend) trend = ent_muscle_trend (muscle, measure, fatigue->contraction);

  ent_add_measure_columns (row, muscle, measure);
  ent_item_add_number (row, "first", _ ("First window"), NULL,
                       ent_measure_decimals (measure, trend.first), trend.first);
  ent_item_add_number (row, "percent_per_min", _ ("Slope"), "%/min", 2,
                       ENT_PERCENT_PER_MIN * ent_trend_slope (&trend));
  ent_item_add_number (row, "r2", _ ("R²"), NULL, 2, ent_trend_r2 (&trend));
  ent_item_add_number (row, "windows", _ ("Windows"), NULL, 0, trend.values->len);
}

static void
add_method (const EntFatigue *fatigue)
{
  const EntSettings *options = fatigue->job->options;
  EntResult *result = fatigue->result;
  const EntMuscle *muscle = fatigue->muscles->pdata[0];
  gboolean whole = ent_settings_flag (options, "whole");

  ent_item_add_number (result->parameters, "window_s", _ ("Window"), "s", 2, muscle->method.window);
  ent_item_add_keyword (result->parameters, "notch", _ ("Mains notch (Hz)"),
                        ent_settings_text (options, "notch"));
  ent_item_add_flag (result->parameters, "whole", _ ("Windows of rest count"), whole);
  ent_item_add_keyword (result->parameters, "contraction", _ ("Trends over"),
                        isnan (fatigue->phases[ENT_PHASE_LOADED].start) ? "span" : "loaded trial");
  g_ptr_array_add (
      result->methods,
      g_strdup (_ ("Each signal passes a third-order Butterworth band-pass forwards and backwards; "
                   "MMG is first brought down to 1000 Hz. Windows do not overlap. Each gives the "
                   "mean absolute value (ARV), the RMS, and the mean and median frequency of its "
                   "power spectrum under a Hamming window. A trend is the least-squares line "
                   "through the windows that count, divided by the first of them.")));
  if (!whole)
    g_ptr_array_add (
        result->methods,
        /* xgettext:no-c-format */
        g_strdup (_ ("The muscle is active while its RMS is above 12 % of its strong level and "
                     "clear of its resting level. A window counts if it is at least three quarters "
                     "as full of activity as the fuller windows are.")));
}

void
ent_fatigue_summarise (const EntFatigue *fatigue)
{
  add_headlines (fatigue);

  EntItem *table = ent_item_add_table (fatigue->result->values, "trend_table", _ ("Trends"));
  for (guint m = 0; m < fatigue->muscles->len; m++)
    for (EntMuscleMeasure measure = 0; measure < ENT_N_MUSCLE_MEASURES; measure++)
      add_trend (fatigue, fatigue->muscles->pdata[m], measure, ent_item_add_row (table));
  add_method (fatigue);
}

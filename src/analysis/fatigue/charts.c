/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/fatigue/parts.h"
#include "dsp/stats.h"

EntChart *
ent_fatigue_add_chart (EntResult *result, EntChart **grid, const char *title, const char *caption,
                       const char *muscle, guint count)
{
  if (!*grid) {
    *grid = ent_result_add_chart (result, count > 1 ? ENT_CHART_GRID : ENT_CHART_XY, title);
    (*grid)->caption = g_strdup (caption);
    (*grid)->wide = TRUE;
    (*grid)->abreast = count == 2 || count == 4 ? 2 : 3;
  }
  return count > 1 ? ent_chart_add_panel (*grid, ENT_CHART_XY, muscle) : *grid;
}

static void
shade_phases (const EntFatigue *fatigue, EntChart *chart)
{
  EntSpan loaded = fatigue->phases[ENT_PHASE_LOADED];

  if (!isnan (loaded.start))
    ent_chart_add_shade (chart, loaded.start, loaded.end, _ ("Loaded"));
}

static void
plot_measure (const EntFatigue *fatigue, const EntMuscle *muscle, EntMuscleMeasure measure,
              EntChart *chart)
{
  g_auto (EntTrend) all = ent_muscle_trend (muscle, measure, ENT_SPAN_ALL);
  g_auto (EntTrend) fitted = ent_muscle_trend (muscle, measure, fatigue->contraction);

  for (guint i = 0; i < all.values->len; i++)
    ent_numbers (all.values)[i] *= 100 / fitted.first;
  /* xgettext:no-c-format */
  ent_chart_label_axes (chart, _ ("Time (s)"), _ ("% of the first window"));
  chart->x.min = fatigue->result->span.start;
  chart->x.max = fatigue->result->span.end;
  shade_phases (fatigue, chart);
  ent_chart_add_series (chart, ENT_SERIES_POINTS, NULL, ent_numbers (all.times),
                        ent_numbers (all.values), all.values->len);
  if (isnan (ent_trend_slope (&fitted)))
    return;

  double x[] = { ent_numbers (fitted.times)[0], ent_numbers (fitted.times)[fitted.times->len - 1] };
  double y[] = { 100 * ent_line_at (&fitted.line, x[0]) / fitted.first,
                 100 * ent_line_at (&fitted.line, x[1]) / fitted.first };
  g_autofree char *label =
      g_strdup_printf (_ ("%+.1f %%/min, R² %.2f"), ENT_PERCENT_PER_MIN * ent_trend_slope (&fitted),
                       ent_trend_r2 (&fitted));
  ent_chart_add_series (chart, ENT_SERIES_LINE, label, x, y, G_N_ELEMENTS (x));
}

void
ent_fatigue_plot_trends (const EntFatigue *fatigue)
{
  static const struct {
    EntMuscleMeasure measure;
    const char *title;
    const char *caption;
  } plots[] = {
    { ENT_MUSCLE_MEDIAN_HZ, N_ ("Median frequency"),
      N_ ("A point for each window that counts. Fatigue lowers the frequency.") },
    { ENT_MUSCLE_RMS, N_ ("Amplitude (RMS)"),
      N_ ("Under a steady load, fatigue raises the amplitude.") },
  };
  g_autoptr (GPtrArray) plotted = g_ptr_array_new ();

  for (guint m = 0; m < fatigue->muscles->len; m++) {
    g_auto (EntTrend) trend =
        ent_muscle_trend (fatigue->muscles->pdata[m], ENT_MUSCLE_RMS, fatigue->contraction);

    if (trend.values->len > 0)
      g_ptr_array_add (plotted, fatigue->muscles->pdata[m]);
  }
  for (gsize p = 0; p < G_N_ELEMENTS (plots); p++) {
    EntChart *grid = NULL;

    for (guint m = 0; m < plotted->len; m++) {
      const EntMuscle *muscle = plotted->pdata[m];

      plot_measure (fatigue, muscle, plots[p].measure,
                    ent_fatigue_add_chart (fatigue->result, &grid, _ (plots[p].title),
                                           _ (plots[p].caption), muscle->title,
                                           fatigue->muscles->len));
    }
  }
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/chart.h"

#include <math.h>

static void
series_free (gpointer data)
{
  EntSeries *series = data;

  g_free (series->label);
  g_free (series->x);
  g_free (series->y);
  g_free (series->spread);
  g_free (series);
}

EntChart *
ent_chart_new (EntChartType type, const char *title)
{
  EntChart *chart = g_new0 (EntChart, 1);

  chart->type = type;
  chart->title = g_strdup (title);
  chart->x = chart->y = (EntAxis){ .min = NAN, .max = NAN };
  chart->series = g_ptr_array_new_with_free_func (series_free);
  return chart;
}

void
ent_chart_free (EntChart *chart)
{
  g_free (chart->title);
  g_free (chart->caption);
  g_free (chart->x.label);
  g_free (chart->y.label);
  g_strfreev (chart->x.categories);
  g_strfreev (chart->y.categories);
  g_ptr_array_unref (chart->series);
  g_free (chart);
}

void
ent_chart_label_axes (EntChart *chart, const char *x_label, const char *y_label)
{
  g_free (chart->x.label);
  g_free (chart->y.label);
  chart->x.label = g_strdup (x_label);
  chart->y.label = g_strdup (y_label);
}

void
ent_chart_add_series (EntChart *chart, EntSeriesStyle style, const char *label, const double *x,
                      const double *y, gsize count)
{
  EntSeries *series = g_new (EntSeries, 1);

  *series = (EntSeries){
    .style = style,
    .label = g_strdup (label),
    .count = count,
    .x = g_memdup2 (x, count * sizeof (double)),
    .y = g_memdup2 (y, count * sizeof (double)),
  };
  g_ptr_array_add (chart->series, series);
}

void
ent_chart_add_band (EntChart *chart, const char *label, const double *x, const double *y,
                    const double *spread, gsize count)
{
  ent_chart_add_series (chart, ENT_SERIES_BAND, label, x, y, count);
  ((EntSeries *) chart->series->pdata[chart->series->len - 1])->spread =
      g_memdup2 (spread, count * sizeof (double));
}

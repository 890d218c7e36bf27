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

static void
heat_map_free (EntHeatMap *map)
{
  g_free (map->values);
  g_free (map);
}

static void
axis_clear (EntAxis *axis)
{
  g_free (axis->label);
  g_strfreev (axis->categories);
}

EntChart *
ent_chart_new (EntChartType type, const char *title)
{
  EntChart *chart = g_new0 (EntChart, 1);

  chart->type = type;
  chart->title = g_strdup (title);
  chart->wide = type == ENT_CHART_GRID;
  chart->x = chart->y = chart->y2 = chart->z = (EntAxis){ .min = NAN, .max = NAN };
  chart->series = g_ptr_array_new_with_free_func (series_free);
  chart->rules = g_array_new (FALSE, FALSE, sizeof (EntRule));
  chart->shades = g_array_new (FALSE, FALSE, sizeof (EntShade));
  chart->panels = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_chart_free);
  chart->abreast = 3;
  return chart;
}

void
ent_chart_free (EntChart *chart)
{
  g_free (chart->title);
  g_free (chart->caption);
  axis_clear (&chart->x);
  axis_clear (&chart->y);
  axis_clear (&chart->y2);
  axis_clear (&chart->z);
  for (guint i = 0; i < chart->rules->len; i++)
    g_free (g_array_index (chart->rules, EntRule, i).label);
  for (guint i = 0; i < chart->shades->len; i++)
    g_free (g_array_index (chart->shades, EntShade, i).label);
  g_array_unref (chart->rules);
  g_array_unref (chart->shades);
  g_clear_pointer (&chart->heat, heat_map_free);
  g_ptr_array_unref (chart->panels);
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

EntSeries *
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
  return series;
}

EntSeries *
ent_chart_add_band (EntChart *chart, const char *label, const double *x, const double *y,
                    const double *spread, gsize count)
{
  EntSeries *series = ent_chart_add_series (chart, ENT_SERIES_BAND, label, x, y, count);

  series->spread = g_memdup2 (spread, count * sizeof (double));
  return series;
}

EntRule *
ent_chart_add_rule (EntChart *chart, double x, const char *label, const char *option)
{
  EntRule rule = { x, g_strdup (label), option, 1 };

  g_array_append_val (chart->rules, rule);
  return &g_array_index (chart->rules, EntRule, chart->rules->len - 1);
}

void
ent_chart_add_shade (EntChart *chart, double from, double to, const char *label)
{
  EntShade shade = { from, to, g_strdup (label) };

  g_array_append_val (chart->shades, shade);
}

void
ent_chart_set_heat_map (EntChart *chart, const EntHeatMap *map, const char *label)
{
  g_clear_pointer (&chart->heat, heat_map_free);
  chart->heat = g_memdup2 (map, sizeof *map);
  chart->heat->values = g_memdup2 (map->values, sizeof (double) * map->n_columns * map->n_rows);
  g_free (chart->z.label);
  chart->z.label = g_strdup (label);
}

EntChart *
ent_chart_add_panel (EntChart *grid, EntChartType type, const char *title)
{
  EntChart *panel = ent_chart_new (type, title);

  g_ptr_array_add (grid->panels, panel);
  return panel;
}

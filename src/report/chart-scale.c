/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "core/compare.h"
#include "report/chart-private.h"

#define LARGEST_VALUE 1e300 /* leaves room to add margins and take differences */
#define LEAST_SPREAD 1e-12  /* relative; less than this is rounding noise on a constant */
#define MARGIN 0.05         /* keeps markers off the edge */

static EntRange
empty_range (const EntPlot *plot, const EntAxis *axis)
{
  return (EntRange){ INFINITY, -INFINITY,
                     axis->logarithmic && !axis->categories && plot->chart->type == ENT_CHART_XY };
}

static void
include (EntRange *range, double value)
{
  if (isnan (value) || (range->logarithmic && value <= 0))
    return;
  range->min = fmin (range->min, CLAMP (value, -LARGEST_VALUE, LARGEST_VALUE));
  range->max = fmax (range->max, CLAMP (value, -LARGEST_VALUE, LARGEST_VALUE));
}

double
ent_plot_bar_width (const EntPlot *plot, const EntSeries *series)
{
  gboolean polar = plot->chart->type == ENT_CHART_POLAR;
  g_autoptr (GArray) sorted = g_array_new (FALSE, FALSE, sizeof (double));
  double least = INFINITY;

  if (plot->chart->x.categories && !polar)
    return 1;
  for (gsize i = 0; i < series->count; i++)
    if (isfinite (series->x[i]))
      g_array_append_val (sorted, series->x[i]);
  g_array_sort (sorted, ent_compare_doubles);
  for (guint i = 1; i < sorted->len; i++) {
    double distance = g_array_index (sorted, double, i) - g_array_index (sorted, double, i - 1);

    if (distance > 0)
      least = fmin (least, distance);
  }
  if (isfinite (least))
    return least;
  return polar ? 1.0 / 12 : 1;
}

static gboolean
within (const EntAxis *axis, double value)
{
  return isfinite (value) && !(value < axis->min) && !(value > axis->max);
}

static void
include_series (EntPlot *plot, const EntSeries *series)
{
  gboolean bars = series->style == ENT_SERIES_BARS;
  gboolean polar = plot->chart->type == ENT_CHART_POLAR;
  EntRange *y = series->right && !polar ? &plot->y2 : &plot->y;
  double reach = bars ? ent_plot_bar_width (plot, series) / 2 : 0;

  for (gsize i = 0; i < series->count; i++) {
    if (!ent_range_admits (*y, series->y[i]))
      continue;
    if (series->style == ENT_SERIES_LEVEL && !polar) {
      include (y, series->y[i]);
    } else if (polar ? isfinite (series->x[i]) : within (&plot->chart->x, series->x[i])) {
      include (&plot->x, series->x[i] - reach);
      include (&plot->x, series->x[i] + reach);
      include (y, series->y[i]);
      if (series->spread && isfinite (series->spread[i])) {
        include (y, series->y[i] - series->spread[i]);
        include (y, series->y[i] + series->spread[i]);
      }
      if (bars || polar)
        include (y, 0);
    }
  }
}

static gboolean
has_spread (EntRange range)
{
  return range.max - range.min >
         fmax (LEAST_SPREAD * fmax (fabs (range.min), fabs (range.max)), 1 / LARGEST_VALUE);
}

/* The range to show, from that of the data and the limits that the axis asks for. */
static EntRange
settle (EntRange range, const EntAxis *axis, double margin, gboolean rests_on_zero)
{
  if (range.min > range.max)
    range = (EntRange){ 0, 1 };
  if (axis->categories && axis->categories[0]) {
    range = (EntRange){ -0.5, g_strv_length (axis->categories) - 0.5 };
    margin = 0;
  }

  double room = margin * (range.max - range.min);
  if (!has_spread (range))
    room = fabs (range.min) > 1 / LARGEST_VALUE / MARGIN ? 2 * MARGIN * fabs (range.min) : 1;

  EntRange fitted = { rests_on_zero && range.min == 0 ? 0 : range.min - room, range.max + room };
  EntRange asked = { fabs (axis->min) < LARGEST_VALUE ? axis->min : fitted.min,
                     fabs (axis->max) < LARGEST_VALUE ? axis->max : fitted.max };
  return has_spread (asked) ? asked : fitted;
}

/* As settle(), but a logarithmic range gets its margins in decades. */
static EntRange
settle_scale (EntRange range, const EntAxis *axis, double margin, gboolean rests_on_zero)
{
  const double most = log10 (LARGEST_VALUE);

  if (!range.logarithmic)
    return settle (range, axis, margin, rests_on_zero);

  EntRange decades = range.min <= range.max ? (EntRange){ log10 (range.min), log10 (range.max) }
                                            : (EntRange){ 0, 1 };
  if (decades.max - decades.min < 1e-9)
    decades = (EntRange){ decades.min - 0.5, decades.max + 0.5 };
  decades = settle (decades, &(EntAxis){ .min = log10 (axis->min), .max = log10 (axis->max) },
                    margin, FALSE);
  return (EntRange){ pow (10, CLAMP (decades.min, -most, most - 1)),
                     pow (10, CLAMP (decades.max, 1 - most, most)), TRUE };
}

static void
include_heat_map (EntPlot *plot, const EntHeatMap *map)
{
  for (gsize i = 0; i < (gsize) map->n_columns * map->n_rows; i++)
    if (isfinite (map->values[i]))
      include (&plot->z, map->values[i]);
  if (plot->z.min > plot->z.max)
    return;
  include (&plot->x, map->left);
  include (&plot->x, map->right);
  include (&plot->y, map->top);
  /* On a logarithmic axis, a map that starts at 0 is shown from the middle of its first row. */
  include (&plot->y,
           ent_range_admits (plot->y, map->bottom) ? map->bottom : map->top / map->n_rows / 2);
}

gboolean
ent_plot_fit (EntPlot *plot)
{
  const EntChart *chart = plot->chart;
  gboolean polar = chart->type == ENT_CHART_POLAR;
  gboolean has_bars[2] = { FALSE, FALSE }; /* on the left and on the right axis */
  gboolean flush = chart->heat != NULL;

  plot->x = empty_range (plot, &chart->x);
  plot->y = empty_range (plot, &chart->y);
  plot->y2 = empty_range (plot, &chart->y2);
  plot->z = empty_range (plot, &chart->z);
  if (chart->heat)
    include_heat_map (plot, chart->heat);
  for (guint i = 0; i < chart->series->len; i++) {
    const EntSeries *series = chart->series->pdata[i];

    include_series (plot, series);
    plot->has_y2 |= series->right && !polar;
    has_bars[series->right ? 1 : 0] |= series->style == ENT_SERIES_BARS;
    flush |= series->style == ENT_SERIES_LINE || series->style == ENT_SERIES_BAND;
  }

  gboolean has_data = plot->x.min <= plot->x.max;
  for (guint i = 0; i < chart->rules->len; i++)
    if (within (&chart->x, g_array_index (chart->rules, EntRule, i).x))
      include (&plot->x, g_array_index (chart->rules, EntRule, i).x);
  plot->x = settle_scale (plot->x, &chart->x, flush ? 0 : MARGIN / 2, FALSE);
  plot->y = settle_scale (plot->y, &chart->y, chart->heat ? 0 : MARGIN, has_bars[0] || polar);
  plot->y2 = settle_scale (plot->y2, &chart->y2, MARGIN, has_bars[1]);
  plot->z = settle_scale (plot->z, &chart->z, 0, FALSE);
  return has_data;
}

EntPoint
ent_plot_point (const EntPlot *plot, double x, double y)
{
  const cairo_rectangle_t *area = &plot->area;
  double height = ent_range_fraction (plot->y, y);

  if (plot->chart->type == ENT_CHART_XY)
    return (EntPoint){ area->x + area->width * ent_range_fraction (plot->x, x),
                       area->y + area->height * (1 - height) };

  double angle = 2 * G_PI * fmod (x, 1);
  double radius = fmax (height, 0);
  return (EntPoint){ area->x + area->width / 2 * (1 + radius * sin (angle)),
                     area->y + area->height / 2 * (1 - radius * cos (angle)) };
}

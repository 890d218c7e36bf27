/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "report/chart-private.h"

#define LARGEST_VALUE 1e300 /* leaves room to add margins and take differences */
#define LEAST_SPREAD 1e-12  /* relative; less than this is rounding noise on a constant */
#define FARTHEST 1000       /* plot sizes off the edge: within Cairo's fixed-point range */
#define MARGIN 0.05         /* keeps markers off the edge */

static const EntRange nothing = { INFINITY, -INFINITY };

static void
include (EntRange *range, double value)
{
  range->min = fmin (range->min, CLAMP (value, -LARGEST_VALUE, LARGEST_VALUE));
  range->max = fmax (range->max, CLAMP (value, -LARGEST_VALUE, LARGEST_VALUE));
}

static int
compare_numbers (gconstpointer a, gconstpointer b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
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
  g_array_sort (sorted, compare_numbers);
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
  double reach = bars ? ent_plot_bar_width (plot, series) / 2 : 0;

  for (gsize i = 0; i < series->count; i++) {
    if (!isfinite (series->y[i]))
      continue;
    if (series->style == ENT_SERIES_LEVEL && !polar) {
      include (&plot->y, series->y[i]);
    } else if (polar ? isfinite (series->x[i]) : within (&plot->chart->x, series->x[i])) {
      include (&plot->x, series->x[i] - reach);
      include (&plot->x, series->x[i] + reach);
      include (&plot->y, series->y[i]);
      if (series->spread && isfinite (series->spread[i])) {
        include (&plot->y, series->y[i] - series->spread[i]);
        include (&plot->y, series->y[i] + series->spread[i]);
      }
      if (bars || polar)
        include (&plot->y, 0);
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

gboolean
ent_plot_fit (EntPlot *plot)
{
  const EntChart *chart = plot->chart;
  gboolean polar = chart->type == ENT_CHART_POLAR;
  gboolean has_bars = FALSE;
  gboolean has_lines = FALSE;

  plot->x = plot->y = nothing;
  for (guint i = 0; i < chart->series->len; i++) {
    const EntSeries *series = chart->series->pdata[i];

    include_series (plot, series);
    has_bars |= series->style == ENT_SERIES_BARS;
    has_lines |= series->style == ENT_SERIES_LINE || series->style == ENT_SERIES_BAND;
  }

  gboolean has_data = plot->x.min <= plot->x.max;
  plot->x = settle (plot->x, &chart->x, has_lines ? 0 : MARGIN / 2, FALSE);
  plot->y = settle (plot->y, &chart->y, MARGIN, has_bars || polar);
  return has_data;
}

double
ent_range_fraction (EntRange range, double value)
{
  double fraction = (value - range.min) / (range.max - range.min);

  return CLAMP (fraction, -FARTHEST, FARTHEST);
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

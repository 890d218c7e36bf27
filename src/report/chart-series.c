/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "core/columns.h"
#include "report/chart-private.h"

/* Lengths are in units of the font size. */
#define LINE_WIDTH 0.11
#define MARKER_RADIUS 0.26
#define LEAST_MARKER_RADIUS 0.11
#define ARROW_HEAD 0.75
#define COLUMN_WIDTH 0.04 /* about half a pixel on a screen, and 200 to the inch in print */

#define BAND_ALPHA 0.2
#define BAR_FILL 0.88      /* of the distance between bars */
#define FEW_MARKERS 100    /* more than this are drawn smaller */
#define MOST_MARKERS 8000  /* about as many as a plot can show apart */
#define LONGEST_STROKE 200 /* Cairo's time grows with the square of a path's crossings */

typedef struct {
  EntColor color;
  guint rank;  /* among the series of its style: picks the marker or the dashes */
  guint peers; /* how many series have its style */
} Pen;

static Pen
pick_pen (const EntPlot *plot, guint index)
{
  EntSeries **all = (EntSeries **) plot->chart->series->pdata;
  Pen pen = { 0 };
  guint n_coloured = 0;

  for (guint i = 0; i < plot->chart->series->len; i++) {
    pen.peers += all[i]->style == all[index]->style;
    pen.rank += i < index && all[i]->style == all[index]->style;
    n_coloured += i < index && all[i]->style != ENT_SERIES_LEVEL;
  }
  pen.color = all[index]->style == ENT_SERIES_LEVEL ? plot->ink
                                                    : ent_palette_color (n_coloured, plot->dark);
  /* A heat map holds the first colours of the palette. */
  if (plot->chart->heat)
    pen.color = n_coloured % 2 ? (EntColor){ 1, 1, 1 } : (EntColor){ 1, 0.35, 0.25 };
  return pen;
}

/* Pattern 0 is solid. */
static void
prepare_stroke (const EntPlot *plot, Pen pen, guint pattern)
{
  static const double patterns[][4] = { { 0.5, 0.3, 0.5, 0.3 },
                                        { 0.1, 0.25, 0.1, 0.25 },
                                        { 0.7, 0.25, 0.1, 0.25 } };
  double dashes[4] = { 0 };

  for (gsize i = 0; pattern > 0 && i < G_N_ELEMENTS (dashes); i++)
    dashes[i] = patterns[(pattern - 1) % G_N_ELEMENTS (patterns)][i] * plot->em;
  cairo_set_dash (plot->cr, dashes, pattern > 0 ? G_N_ELEMENTS (dashes) : 0, 0);
  cairo_set_line_width (plot->cr, LINE_WIDTH * plot->em);
  cairo_set_line_join (plot->cr, CAIRO_LINE_JOIN_ROUND);
  ent_set_color (plot->cr, pen.color, 1);
}

static gboolean
is_known (const EntPlot *plot, const EntSeries *series, gsize i)
{
  return i < series->count && ent_range_admits (plot->x, series->x[i]) &&
         ent_range_admits (plot->y, series->y[i]);
}

static void
fill_marker (cairo_t *cr, guint shape, EntPoint at, double radius)
{
  /* Circle, triangle, square, inverted triangle, diamond and star, of about equal weight. */
  static const struct {
    int corners;
    double turn;
    double outer;
    double inner;
  } shapes[] = { { 0 },
                 { 3, 0, 1.4, 1.4 },
                 { 4, 0.125, 1.25, 1.25 },
                 { 3, 0.5, 1.4, 1.4 },
                 { 4, 0, 1.3, 1.3 },
                 { 10, 0, 1.5, 0.65 } };

  shape %= G_N_ELEMENTS (shapes);
  if (shapes[shape].corners == 0)
    cairo_arc (cr, at.x, at.y, radius, 0, 2 * G_PI);
  for (int i = 0; i < shapes[shape].corners; i++) {
    double angle = 2 * G_PI * (shapes[shape].turn + (double) i / shapes[shape].corners);
    double reach = radius * (i % 2 ? shapes[shape].inner : shapes[shape].outer);

    cairo_line_to (cr, at.x + reach * sin (angle), at.y - reach * cos (angle));
  }
  cairo_fill (cr);
}

/* Of very many points, only the first in each cell of a fine grid is drawn, which keeps outliers.
 */
static void
draw_points (const EntPlot *plot, const EntSeries *series, Pen pen)
{
  const cairo_rectangle_t *area = &plot->area;
  double shrink = fmin (1, pow ((double) FEW_MARKERS / MAX (series->count, 1), 0.25));
  double radius = fmax (MARKER_RADIUS * shrink, LEAST_MARKER_RADIUS) * plot->em;
  double cell = sqrt (area->width * area->height / MOST_MARKERS);
  gsize across = (gsize) (area->width / cell) + 2;
  gsize down = (gsize) (area->height / cell) + 2;
  g_autofree guint8 *taken = series->count > MOST_MARKERS ? g_new0 (guint8, across * down) : NULL;

  ent_set_color (plot->cr, pen.color, series->count > FEW_MARKERS ? 0.75 : 0.9);
  for (gsize i = 0; i < series->count; i++) {
    if (!is_known (plot, series, i))
      continue;

    EntPoint at = ent_plot_point (plot, series->x[i], series->y[i]);
    double column = round ((at.x - area->x) / cell);
    double row = round ((at.y - area->y) / cell);
    if (column < 0 || column >= across || row < 0 || row >= down)
      continue;
    if (taken) {
      gsize place = (gsize) row * across + (gsize) column;

      if (taken[place])
        continue;
      taken[place] = TRUE;
    }
    fill_marker (plot->cr, pen.rank, at, taken ? fmax (radius, 0.6 * cell) : radius);
  }
}

static gboolean
runs_forward (const EntSeries *series)
{
  double last = -INFINITY;

  for (gsize i = 0; i < series->count; i++) {
    if (series->x[i] < last)
      return FALSE;
    last = fmax (last, series->x[i]);
  }
  return TRUE;
}

/* Fills between the lowest and highest value of each column, so that no peak is lost. */
static void
draw_envelope (const EntPlot *plot, const EntSeries *series, guint count)
{
  g_autofree float *low = g_new (float, count);
  g_autofree float *high = g_new (float, count);
  double step = plot->area.width / count;
  EntColumns columns;

  /* Half a column more on each side holds the samples that lie right on the edges. */
  ent_columns_init (&columns,
                    (EntSpan){ plot->area.x - step / 2, plot->area.x + (count + 0.5) * step },
                    count, low, high);
  for (gsize i = 0; i < series->count; i++) {
    EntPoint at = ent_plot_point (plot, series->x[i], series->y[i]);

    ent_columns_add (&columns, at.x, is_known (plot, series, i) ? at.y : NAN);
  }

  cairo_set_dash (plot->cr, NULL, 0, 0);
  cairo_set_line_width (plot->cr, 0.6 * LINE_WIDTH * plot->em);
  for (guint first = 0, end = 0; first < count; first = end + 1) {
    for (end = first; end < count && !isnan (low[end]); end++)
      cairo_line_to (plot->cr, columns.start + (end + 0.5) / columns.columns_per_second, low[end]);
    for (guint i = end; i-- > first;)
      cairo_line_to (plot->cr, columns.start + (i + 0.5) / columns.columns_per_second, high[i]);
    cairo_close_path (plot->cr);
    cairo_fill_preserve (plot->cr);
    cairo_stroke (plot->cr);
  }
}

static void
draw_polyline (const EntPlot *plot, const EntSeries *series)
{
  EntPoint last = { 0 };
  guint length = 0;

  for (gsize i = 0; i < series->count; i++) {
    if (!is_known (plot, series, i))
      continue;

    EntPoint at = ent_plot_point (plot, series->x[i], series->y[i]);
    gboolean ends = !is_known (plot, series, i + 1);
    if (length == 0 && ends) {
      fill_marker (plot->cr, 0, at, LINE_WIDTH * plot->em);
      continue;
    }
    if (length > 0 && !ends && hypot (at.x - last.x, at.y - last.y) < COLUMN_WIDTH * plot->em)
      continue;
    cairo_line_to (plot->cr, at.x, at.y);
    last = at;
    if (++length % LONGEST_STROKE == 0 || ends)
      cairo_stroke (plot->cr);
    if (ends)
      length = 0;
    else if (length % LONGEST_STROKE == 0)
      cairo_move_to (plot->cr, at.x, at.y);
  }
}

/* How many columns the line is reduced to; 0 if it is drawn point by point. */
static guint
envelope_columns (const EntPlot *plot, const EntSeries *series)
{
  guint count = (guint) ceil (plot->area.width / (COLUMN_WIDTH * plot->em));

  return plot->chart->type == ENT_CHART_XY && series->count > 2 * count && runs_forward (series)
             ? count
             : 0;
}

/* Dashes tell lines apart, but on a sampled signal they would only hide its shape. */
static guint
line_pattern (const EntSeries *series, Pen pen)
{
  return series->count <= 2 * FEW_MARKERS ? pen.rank : 0;
}

static void
draw_line (const EntPlot *plot, const EntSeries *series, Pen pen)
{
  guint columns = envelope_columns (plot, series);

  prepare_stroke (plot, pen, line_pattern (series, pen));
  if (columns > 0)
    draw_envelope (plot, series, columns);
  else
    draw_polyline (plot, series);
}

static gboolean
has_spread (const EntPlot *plot, const EntSeries *series, gsize i)
{
  return is_known (plot, series, i) && series->spread && isfinite (series->spread[i]);
}

static void
trace_edge (const EntPlot *plot, const EntSeries *series, gsize i, double side)
{
  EntPoint at = ent_plot_point (plot, series->x[i], series->y[i] + side * series->spread[i]);

  cairo_line_to (plot->cr, at.x, at.y);
}

static void
draw_band (const EntPlot *plot, const EntSeries *series, Pen pen)
{
  ent_set_color (plot->cr, pen.color, BAND_ALPHA);
  for (gsize first = 0, end = 0; first < series->count; first = end + 1) {
    for (end = first; has_spread (plot, series, end); end++)
      trace_edge (plot, series, end, 1);
    for (gsize i = end; i-- > first;)
      trace_edge (plot, series, i, -1);
    cairo_fill (plot->cr);
  }
  draw_line (plot, series, pen);
}

/* Where bars may overlap they are translucent, and all but the first series have an outline. */
static void
paint_bars (const EntPlot *plot, Pen pen)
{
  gboolean polar = plot->chart->type == ENT_CHART_POLAR;

  ent_set_color (plot->cr, pen.color, pen.peers > 1 || polar ? 0.6 : 0.85);
  cairo_fill_preserve (plot->cr);
  if (pen.rank > 0) {
    prepare_stroke (plot, pen, pen.rank - 1);
    cairo_stroke (plot->cr);
  }
  cairo_new_path (plot->cr);
}

static void
trace_wedge (const EntPlot *plot, double phase, double half_width, double value)
{
  EntPoint centre = ent_plot_point (plot, 0, plot->y.min);
  double radius = CLAMP (ent_range_fraction (plot->y, value), 0, 1) * plot->area.width / 2;
  double middle = 2 * G_PI * (fmod (phase, 1) - 0.25);
  double spread = 2 * G_PI * fmin (half_width, 0.5);

  cairo_move_to (plot->cr, centre.x, centre.y);
  cairo_arc (plot->cr, centre.x, centre.y, radius, middle - spread, middle + spread);
  cairo_close_path (plot->cr);
}

static void
draw_bars (const EntPlot *plot, const EntSeries *series, Pen pen)
{
  double half_width = BAR_FILL * ent_plot_bar_width (plot, series) / 2;

  for (gsize i = 0; i < series->count; i++) {
    if (!is_known (plot, series, i) || series->y[i] == 0)
      continue;
    if (plot->chart->type == ENT_CHART_POLAR) {
      trace_wedge (plot, series->x[i], half_width, series->y[i]);
    } else {
      EntPoint foot = ent_plot_point (plot, series->x[i] - half_width, fmax (0, plot->y.min));
      EntPoint top = ent_plot_point (plot, series->x[i] + half_width, series->y[i]);

      cairo_rectangle (plot->cr, foot.x, foot.y, fmax (top.x - foot.x, LINE_WIDTH * plot->em),
                       top.y - foot.y);
    }
  }
  paint_bars (plot, pen);
}

static void
draw_arrow (const EntPlot *plot, Pen pen, EntPoint from, EntPoint to)
{
  cairo_t *cr = plot->cr;
  double length = hypot (to.x - from.x, to.y - from.y);
  double head = fmin (ARROW_HEAD * plot->em, length);

  cairo_save (cr);
  prepare_stroke (plot, pen, pen.rank);
  cairo_set_line_width (cr, 1.5 * LINE_WIDTH * plot->em);
  cairo_translate (cr, from.x, from.y);
  cairo_rotate (cr, atan2 (to.y - from.y, to.x - from.x));
  cairo_move_to (cr, 0, 0);
  cairo_line_to (cr, length - 0.9 * head, 0);
  cairo_stroke (cr);
  cairo_move_to (cr, length, 0);
  cairo_line_to (cr, length - head, 0.4 * head);
  cairo_line_to (cr, length - head, -0.4 * head);
  cairo_fill (cr);
  cairo_restore (cr);
}

static void
draw_rule (const EntPlot *plot, Pen pen, guint pattern, EntPoint left, double width)
{
  prepare_stroke (plot, pen, pattern);
  cairo_move_to (plot->cr, left.x, left.y);
  cairo_rel_line_to (plot->cr, width, 0);
  cairo_stroke (plot->cr);
}

static void
draw_levels (const EntPlot *plot, const EntSeries *series, Pen pen)
{
  for (gsize i = 0; i < series->count; i++) {
    if (plot->chart->type == ENT_CHART_XY && isfinite (series->y[i]))
      draw_rule (plot, pen, pen.rank + 1, ent_plot_point (plot, plot->x.min, series->y[i]),
                 plot->area.width);
    else if (is_known (plot, series, i))
      draw_arrow (plot, pen, ent_plot_point (plot, 0, plot->y.min),
                  ent_plot_point (plot, series->x[i], series->y[i]));
  }
}

void
ent_plot_draw_series (const EntPlot *plot, guint index)
{
  static void (*const painters[]) (const EntPlot *, const EntSeries *, Pen) = {
    [ENT_SERIES_LINE] = draw_line, [ENT_SERIES_POINTS] = draw_points,
    [ENT_SERIES_BARS] = draw_bars, [ENT_SERIES_LEVEL] = draw_levels,
    [ENT_SERIES_BAND] = draw_band,
  };
  const EntSeries *series = plot->chart->series->pdata[index];
  const cairo_rectangle_t *area = &plot->area;
  /* What lies right on the edge is drawn whole. */
  double overhang =
      (series->style == ENT_SERIES_POINTS ? 2 * MARKER_RADIUS : LINE_WIDTH) * plot->em;
  EntPlot own = *plot;

  if (series->right && plot->has_y2)
    own.y = plot->y2;
  cairo_save (plot->cr);
  cairo_rectangle (plot->cr, area->x - overhang, area->y - overhang, area->width + 2 * overhang,
                   area->height + 2 * overhang);
  cairo_clip (plot->cr);
  painters[series->style](&own, series, pick_pen (plot, index));
  cairo_restore (plot->cr);
}

void
ent_plot_draw_swatch (const EntPlot *plot, guint index, EntPoint left, double width)
{
  const EntSeries *series = plot->chart->series->pdata[index];
  Pen pen = pick_pen (plot, index);

  cairo_save (plot->cr);
  switch (series->style) {
  case ENT_SERIES_BAND:
    ent_set_color (plot->cr, pen.color, BAND_ALPHA);
    cairo_rectangle (plot->cr, left.x, left.y - width / 4, width, width / 2);
    cairo_fill (plot->cr);
    G_GNUC_FALLTHROUGH;
  case ENT_SERIES_LINE:
    draw_rule (plot, pen, line_pattern (series, pen), left, width);
    break;
  case ENT_SERIES_POINTS:
    ent_set_color (plot->cr, pen.color, 1);
    fill_marker (plot->cr, pen.rank, (EntPoint){ left.x + width / 2, left.y },
                 MARKER_RADIUS * plot->em);
    break;
  case ENT_SERIES_BARS:
    cairo_rectangle (plot->cr, left.x + width / 4, left.y - width / 4, width / 2, width / 2);
    paint_bars (plot, pen);
    break;
  case ENT_SERIES_LEVEL:
    if (plot->chart->type == ENT_CHART_POLAR)
      draw_arrow (plot, pen, left, (EntPoint){ left.x + width, left.y });
    else
      draw_rule (plot, pen, pen.rank + 1, left, width);
    break;
  }
  cairo_restore (plot->cr);
}

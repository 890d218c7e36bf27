/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "report/chart-private.h"

/* Lengths are in units of the font size. */
#define BAR_WIDTH 0.9 /* of the colour bar */
#define HAIRLINE 0.06
#define ROOM_FOR_TITLES 7 /* a smaller plot needs the space for its data */

/* As many as fit side by side. */
static GArray *
make_x_ticks (const EntPlot *plot)
{
  GStrv categories = plot->chart->x.categories;
  double width = plot->area.width;
  int most = (int) (width / ((categories ? 1.5 : 3.5) * plot->em));

  for (;; most -= 1 + most / 8) {
    double widest = fmax (5 * plot->em, width / (categories ? g_strv_length (categories) + 1 : 1));
    g_autoptr (GArray) ticks = ent_plot_make_ticks (plot, categories, plot->x, most, widest);

    if (ticks->len < 2 || most <= 1)
      return g_steal_pointer (&ticks);

    double step = 1;
    for (guint i = 1; i < ticks->len; i++)
      step = fmin (step,
                   ent_range_fraction (plot->x, g_array_index (ticks, EntTick, i).value) -
                       ent_range_fraction (plot->x, g_array_index (ticks, EntTick, i - 1).value));
    if (ent_ticks_widest_label (ticks) + ENT_LABEL_GAP * plot->em <= step * width)
      return g_steal_pointer (&ticks);
  }
}

void
ent_plot_stroke_hairlines (const EntPlot *plot, double alpha)
{
  ent_set_color (plot->cr, plot->ink, alpha);
  cairo_set_line_width (plot->cr, HAIRLINE * plot->em);
  cairo_stroke (plot->cr);
}

static PangoLayout *
set_axis_title (const EntPlot *plot, const char *text, double length)
{
  EntType type = { ENT_CHART_SMALL * plot->em, FALSE, PANGO_ALIGN_CENTER, length, 2 };

  return ent_type_set (plot->context, text, type);
}

void
ent_plot_draw_x_title (EntPlot *plot, const char *text, double indent)
{
  cairo_rectangle_t *area = &plot->area;

  if (!text || area->height < ROOM_FOR_TITLES * plot->em)
    return;

  g_autoptr (PangoLayout) title = set_axis_title (plot, text, area->width - indent);
  area->height -= ent_type_height (title);
  ent_type_show (plot->cr, title, area->x + indent, area->y + area->height, plot->soft_ink);
}

/* Takes its room from one side of the area. */
static void
draw_y_title (EntPlot *plot, const char *text, gboolean right)
{
  cairo_rectangle_t *area = &plot->area;

  if (!text || fmin (area->width, area->height) < ROOM_FOR_TITLES * plot->em)
    return;

  double length = area->height - 2 * ENT_CHART_LINE * plot->em;
  g_autoptr (PangoLayout) title = set_axis_title (plot, text, length);
  double room = ent_type_height (title) + ENT_LABEL_GAP * plot->em;

  cairo_save (plot->cr);
  cairo_translate (plot->cr, area->x + (right ? area->width - ent_type_height (title) : 0),
                   area->y + length);
  cairo_rotate (plot->cr, -G_PI / 2);
  ent_type_show (plot->cr, title, 0, 0, plot->soft_ink);
  cairo_restore (plot->cr);
  area->x += right ? 0 : room;
  area->width -= room;
}

static void
draw_y_ticks (const EntPlot *plot, const GArray *ticks)
{
  for (guint i = 0; i < ticks->len; i++) {
    const EntTick *tick = &g_array_index (ticks, EntTick, i);
    EntPoint at = ent_plot_point (plot, plot->x.min, tick->value);

    cairo_move_to (plot->cr, at.x, at.y);
    cairo_rel_line_to (plot->cr, plot->area.width, 0);
    ent_plot_stroke_hairlines (plot, ENT_GRID_ALPHA);
    ent_type_show (plot->cr, tick->label,
                   at.x - ENT_LABEL_GAP * plot->em - ent_type_width (tick->label),
                   at.y - ent_type_height (tick->label) / 2, plot->soft_ink);
  }
}

/* A scale on the right: the second y axis, or that of the colour bar. */
typedef struct {
  EntRange range;
  GArray *ticks; /* NULL if there is no such scale */
  double x;
} Side;

static GArray *
make_y_ticks (const EntPlot *plot, const EntAxis *axis, EntRange range)
{
  double height = plot->area.height - 2 * ENT_CHART_LINE * plot->em;

  return ent_plot_make_ticks (plot, axis->categories, range,
                              height / ((axis->categories ? 1.1 : 1.7) * plot->em),
                              plot->area.width / 3);
}

/* Takes its room from the right of the area. */
static Side
place_side (EntPlot *plot, const EntAxis *axis, EntRange range)
{
  GArray *ticks = make_y_ticks (plot, axis, range);

  draw_y_title (plot, axis->label, TRUE);
  plot->area.width -=
      fmin (ent_ticks_widest_label (ticks) + ENT_LABEL_GAP * plot->em, plot->area.width / 4);
  return (Side){ range, ticks, plot->area.x + plot->area.width };
}

/* Frees its ticks. */
static void
draw_side (const EntPlot *plot, Side side)
{
  g_autoptr (GArray) ticks = side.ticks;

  for (guint i = 0; ticks && i < ticks->len; i++) {
    const EntTick *tick = &g_array_index (ticks, EntTick, i);
    double y =
        plot->area.y + plot->area.height * (1 - ent_range_fraction (side.range, tick->value));

    ent_type_show (plot->cr, tick->label, side.x + ENT_LABEL_GAP * plot->em,
                   y - ent_type_height (tick->label) / 2, plot->soft_ink);
    cairo_move_to (plot->cr, side.x, y);
    cairo_rel_line_to (plot->cr, ENT_TICK_LENGTH * plot->em, 0);
    ent_plot_stroke_hairlines (plot, ENT_AXIS_ALPHA);
  }
  if (ticks) {
    cairo_move_to (plot->cr, side.x, plot->area.y);
    cairo_rel_line_to (plot->cr, 0, plot->area.height);
    ent_plot_stroke_hairlines (plot, ENT_AXIS_ALPHA);
  }
}

/* No label reaches beyond `right`. */
static void
draw_x_ticks (const EntPlot *plot, const GArray *ticks, double right)
{
  double bottom = plot->area.y + plot->area.height;

  for (guint i = 0; i < ticks->len; i++) {
    const EntTick *tick = &g_array_index (ticks, EntTick, i);
    double x = ent_plot_point (plot, tick->value, plot->y.min).x;
    double width = ent_type_width (tick->label);

    ent_type_show (plot->cr, tick->label, fmin (x - width / 2, right - width),
                   bottom + ENT_TICK_LENGTH * plot->em, plot->soft_ink);
    cairo_move_to (plot->cr, x, bottom);
    cairo_rel_line_to (plot->cr, 0, ENT_TICK_LENGTH * plot->em);
    ent_plot_stroke_hairlines (plot, ENT_AXIS_ALPHA);
  }
  cairo_move_to (plot->cr, plot->area.x, bottom);
  cairo_rel_line_to (plot->cr, plot->area.width, 0);
  ent_plot_stroke_hairlines (plot, ENT_AXIS_ALPHA);
}

void
ent_plot_draw_axes (EntPlot *plot)
{
  cairo_rectangle_t *area = &plot->area;
  const EntChart *chart = plot->chart;
  double em = plot->em;
  double right = area->x + area->width;
  /* The top and right labels overhang. */
  double above = ent_plot_has_mark_labels (plot) ? ENT_CHART_LINE * em : em / 2;
  Side colours = { 0 };
  Side second = { 0 };

  area->y += above;
  area->height -= above;
  if (chart->heat) {
    colours = place_side (plot, &chart->z, plot->z);
    area->width -= 2 * BAR_WIDTH * em;
  }
  if (plot->has_y2)
    second = place_side (plot, &chart->y2, plot->y2);
  else if (!chart->heat)
    area->width -= 0.8 * em;
  draw_y_title (plot, chart->y.label, FALSE);

  g_autoptr (GArray) y_ticks = make_y_ticks (plot, &chart->y, plot->y);
  /* The least indent lines up the plots of a page, whose labels are mostly shorter. */
  double indent = fmax (ent_ticks_widest_label (y_ticks), plot->chart->wide ? 2.9 * em : 0) +
                  ENT_LABEL_GAP * em;

  indent = fmin (indent, area->width / 2);
  ent_plot_draw_x_title (plot, plot->chart->x.label, indent);
  area->x += indent;
  area->width -= indent;
  area->height -= (ENT_CHART_LINE + ENT_TICK_LENGTH) * em;

  g_autoptr (GArray) x_ticks = make_x_ticks (plot);
  draw_y_ticks (plot, y_ticks);
  draw_x_ticks (plot, x_ticks, right);
  if (chart->heat)
    ent_plot_draw_colour_bar (plot, (cairo_rectangle_t){ colours.x - BAR_WIDTH * em, area->y,
                                                         BAR_WIDTH * em, area->height });
  draw_side (plot, colours);
  draw_side (plot, second);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/text.h"
#include "report/chart-private.h"
#include "report/ticks.h"

/* Lengths are in units of the font size. */
#define TICK_FONT 0.9
#define TICK_LENGTH 0.3
#define LABEL_GAP 0.45
#define HAIRLINE 0.06
#define ROOM_FOR_TITLES 7 /* a smaller plot needs the space for its data */

#define GRID_ALPHA 0.12
#define AXIS_ALPHA 0.55
#define DIAL_SPOKES 8

/* Beyond these, a tick is shorter with an exponent. */
#define LARGEST_PLAIN 1e7
#define MOST_DECIMALS 5

typedef struct {
  double value;
  PangoLayout *label;
} Tick;

static void
tick_clear (gpointer tick)
{
  g_object_unref (((Tick *) tick)->label);
}

static char *
format_tick (const EntTicks *ticks, double value, double largest)
{
  char format[16];
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  if (largest < LARGEST_PLAIN && ticks->decimals <= MOST_DECIMALS)
    return ent_format_fixed (value, ticks->decimals);

  int digits = (int) (floor (log10 (largest)) - floor (log10 (ticks->step))) + 1;
  g_snprintf (format, sizeof format, "%%.%dg", CLAMP (digits, 1, 17));
  return g_strdup (
      g_ascii_formatd (text, sizeof text, format, fabs (value) < ticks->step / 2 ? 0 : value));
}

static void
add_tick (GArray *ticks, const EntPlot *plot, double value, const char *text, double widest)
{
  EntType type = { .size = TICK_FONT * plot->em, .width = widest, .max_lines = 1 };
  Tick tick = { value, ent_type_set (plot->context, text, type) };

  g_array_append_val (ticks, tick);
}

static GArray *
ticks_new (void)
{
  GArray *ticks = g_array_new (FALSE, FALSE, sizeof (Tick));

  g_array_set_clear_func (ticks, tick_clear);
  return ticks;
}

/* At most `most` ticks: round numbers or, if there are any, categories. */
static GArray *
make_ticks (const EntPlot *plot, GStrv categories, EntRange range, double most, double widest)
{
  GArray *ticks = ticks_new ();

  if (categories) {
    guint count = g_strv_length (categories);
    guint stride = (guint) ceil (count / fmax (most, 1));

    for (guint i = 0; i < count; i += stride)
      if (i >= range.min && i <= range.max)
        add_tick (ticks, plot, i, categories[i], widest);
    return ticks;
  }

  EntTicks round = ent_ticks (range.min, range.max, (guint) fmax (most, 2));
  /* One tick alone gives no scale. */
  for (guint allowed = 3; round.count < 2 && allowed <= 5; allowed++)
    round = ent_ticks (range.min, range.max, allowed);

  for (guint i = 0; i < round.count; i++) {
    double value = round.first + i * round.step;
    g_autofree char *text = format_tick (&round, value, fmax (fabs (range.min), fabs (range.max)));

    add_tick (ticks, plot, value, text, 0);
  }
  return ticks;
}

static double
widest_label (const GArray *ticks)
{
  double widest = 0;

  for (guint i = 0; i < ticks->len; i++)
    widest = fmax (widest, ent_type_width (g_array_index (ticks, Tick, i).label));
  return widest;
}

/* As many as fit side by side. */
static GArray *
make_x_ticks (const EntPlot *plot)
{
  GStrv categories = plot->chart->x.categories;
  double width = plot->area.width;
  int most = (int) (width / ((categories ? 1.5 : 3.5) * plot->em));

  for (;; most -= 1 + most / 8) {
    double widest = fmax (5 * plot->em, width / (categories ? g_strv_length (categories) + 1 : 1));
    g_autoptr (GArray) ticks = make_ticks (plot, categories, plot->x, most, widest);

    if (ticks->len < 2 || most <= 1)
      return g_steal_pointer (&ticks);

    double step = g_array_index (ticks, Tick, 1).value - g_array_index (ticks, Tick, 0).value;
    if (widest_label (ticks) + LABEL_GAP * plot->em <= step / (plot->x.max - plot->x.min) * width)
      return g_steal_pointer (&ticks);
  }
}

static void
stroke_hairlines (const EntPlot *plot, double alpha)
{
  ent_set_color (plot->cr, plot->ink, alpha);
  cairo_set_line_width (plot->cr, HAIRLINE * plot->em);
  cairo_stroke (plot->cr);
}

static PangoLayout *
set_axis_title (const EntPlot *plot, const char *text, double length)
{
  EntType type = { TICK_FONT * plot->em, FALSE, PANGO_ALIGN_CENTER, length, 2 };

  return ent_type_set (plot->context, text, type);
}

/* Takes its room from the bottom of the area. */
static void
draw_x_title (EntPlot *plot, const char *text, double indent)
{
  cairo_rectangle_t *area = &plot->area;

  if (!text || area->height < ROOM_FOR_TITLES * plot->em)
    return;

  g_autoptr (PangoLayout) title = set_axis_title (plot, text, area->width - indent);
  area->height -= ent_type_height (title);
  ent_type_show (plot->cr, title, area->x + indent, area->y + area->height, plot->soft_ink);
}

/* Takes its room from the left of the area. */
static void
draw_y_title (EntPlot *plot)
{
  cairo_rectangle_t *area = &plot->area;

  if (!plot->chart->y.label || fmin (area->width, area->height) < ROOM_FOR_TITLES * plot->em)
    return;

  double length = area->height - 2 * ENT_CHART_LINE * plot->em;
  g_autoptr (PangoLayout) title = set_axis_title (plot, plot->chart->y.label, length);
  double room = ent_type_height (title) + LABEL_GAP * plot->em;

  cairo_save (plot->cr);
  cairo_translate (plot->cr, area->x, area->y + length);
  cairo_rotate (plot->cr, -G_PI / 2);
  ent_type_show (plot->cr, title, 0, 0, plot->soft_ink);
  cairo_restore (plot->cr);
  area->x += room;
  area->width -= room;
}

static void
draw_y_ticks (const EntPlot *plot, const GArray *ticks)
{
  for (guint i = 0; i < ticks->len; i++) {
    const Tick *tick = &g_array_index (ticks, Tick, i);
    EntPoint at = ent_plot_point (plot, plot->x.min, tick->value);

    cairo_move_to (plot->cr, at.x, at.y);
    cairo_rel_line_to (plot->cr, plot->area.width, 0);
    stroke_hairlines (plot, GRID_ALPHA);
    ent_type_show (plot->cr, tick->label,
                   at.x - LABEL_GAP * plot->em - ent_type_width (tick->label),
                   at.y - ent_type_height (tick->label) / 2, plot->soft_ink);
  }
}

/* No label reaches beyond `right`. */
static void
draw_x_ticks (const EntPlot *plot, const GArray *ticks, double right)
{
  double bottom = plot->area.y + plot->area.height;

  for (guint i = 0; i < ticks->len; i++) {
    const Tick *tick = &g_array_index (ticks, Tick, i);
    double x = ent_plot_point (plot, tick->value, plot->y.min).x;
    double width = ent_type_width (tick->label);

    ent_type_show (plot->cr, tick->label, fmin (x - width / 2, right - width),
                   bottom + TICK_LENGTH * plot->em, plot->soft_ink);
    cairo_move_to (plot->cr, x, bottom);
    cairo_rel_line_to (plot->cr, 0, TICK_LENGTH * plot->em);
    stroke_hairlines (plot, AXIS_ALPHA);
  }
  cairo_move_to (plot->cr, plot->area.x, bottom);
  cairo_rel_line_to (plot->cr, plot->area.width, 0);
  stroke_hairlines (plot, AXIS_ALPHA);
}

void
ent_plot_draw_axes (EntPlot *plot)
{
  cairo_rectangle_t *area = &plot->area;
  GStrv categories = plot->chart->y.categories;
  double em = plot->em;
  double right = area->x + area->width;

  /* The top and right labels overhang. */
  area->y += em / 2;
  area->height -= em / 2;
  area->width -= 0.8 * em;
  draw_y_title (plot);

  double height = area->height - 2 * ENT_CHART_LINE * em;
  g_autoptr (GArray) y_ticks = make_ticks (
      plot, categories, plot->y, height / ((categories ? 1.1 : 1.7) * em), area->width / 3);
  /* The least indent lines up the plots of a page, whose labels are mostly shorter. */
  double indent = fmax (widest_label (y_ticks), plot->chart->wide ? 2.9 * em : 0) + LABEL_GAP * em;

  indent = fmin (indent, area->width / 2);
  draw_x_title (plot, plot->chart->x.label, indent);
  area->x += indent;
  area->width -= indent;
  area->height -= (ENT_CHART_LINE + TICK_LENGTH) * em;

  g_autoptr (GArray) x_ticks = make_x_ticks (plot);
  draw_y_ticks (plot, y_ticks);
  draw_x_ticks (plot, x_ticks, right);
}

/* Categories share the turn evenly; without them, the quarters are numbered. */
static GArray *
make_phase_ticks (const EntPlot *plot)
{
  static const char *const quarters[] = { "0", "0.25", "0.5", "0.75", NULL };
  GStrv names = plot->chart->x.categories ? plot->chart->x.categories : (GStrv) quarters;
  guint count = g_strv_length (names);
  GArray *ticks = ticks_new ();

  for (guint i = 0; i < count; i++)
    add_tick (ticks, plot, (double) i / count, names[i], plot->area.width / 3);
  return ticks;
}

static void
draw_rings (const EntPlot *plot)
{
  double radius = plot->area.width / 2;
  EntPoint centre = ent_plot_point (plot, 0, plot->y.min);
  g_autoptr (GArray) rings = make_ticks (plot, NULL, plot->y, fmin (radius / plot->em / 1.3, 5), 0);

  for (guint i = 0; i < rings->len; i++) {
    const Tick *ring = &g_array_index (rings, Tick, i);
    double fraction = ent_range_fraction (plot->y, ring->value);

    if (fraction * radius < plot->em)
      continue;
    cairo_arc (plot->cr, centre.x, centre.y, fraction * radius, 0, 2 * G_PI);
    stroke_hairlines (plot, GRID_ALPHA);
    ent_type_show (plot->cr, ring->label,
                   centre.x - ent_type_width (ring->label) - TICK_LENGTH * plot->em,
                   centre.y - fraction * radius, plot->soft_ink);
  }
  for (int i = 0; i < DIAL_SPOKES; i++) {
    EntPoint rim = ent_plot_point (plot, (double) i / DIAL_SPOKES, plot->y.max);

    cairo_move_to (plot->cr, centre.x, centre.y);
    cairo_line_to (plot->cr, rim.x, rim.y);
  }
  stroke_hairlines (plot, GRID_ALPHA);
  cairo_arc (plot->cr, centre.x, centre.y, radius, 0, 2 * G_PI);
  stroke_hairlines (plot, AXIS_ALPHA);
}

static char *
dial_title (const EntChart *chart)
{
  if (chart->x.label && chart->y.label)
    return g_strdup_printf (_ ("Angle: %s. Radius: %s"), chart->x.label, chart->y.label);
  return g_strdup (chart->x.label ? chart->x.label : chart->y.label);
}

void
ent_plot_draw_dial (EntPlot *plot)
{
  cairo_rectangle_t *area = &plot->area;
  double gap = LABEL_GAP * plot->em;
  g_autoptr (GArray) phases = make_phase_ticks (plot);
  g_autofree char *title = dial_title (plot->chart);

  draw_x_title (plot, title, 0);

  double size = fmin (area->width - 2 * (widest_label (phases) + gap),
                      area->height - 2 * (ENT_CHART_LINE * plot->em + gap));
  size = fmax (size, plot->em);
  *area = (cairo_rectangle_t){ area->x + (area->width - size) / 2,
                               area->y + (area->height - size) / 2, size, size };
  draw_rings (plot);
  for (guint i = 0; i < phases->len; i++) {
    const Tick *tick = &g_array_index (phases, Tick, i);
    EntPoint rim = ent_plot_point (plot, tick->value, plot->y.max);
    double across = sin (2 * G_PI * tick->value);
    double down = -cos (2 * G_PI * tick->value);

    ent_type_show (plot->cr, tick->label,
                   rim.x + across * gap + (across - 1) * ent_type_width (tick->label) / 2,
                   rim.y + down * gap + (down - 1) * ent_type_height (tick->label) / 2,
                   plot->soft_ink);
  }
}

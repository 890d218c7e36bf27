/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <math.h>

#include "report/chart-private.h"

#define DIAL_SPOKES 8

/* Categories share the turn evenly; without them, the quarters are numbered. */
static GArray *
make_phase_ticks (const EntPlot *plot)
{
  static const char *const quarters[] = { "0", "0.25", "0.5", "0.75", NULL };
  GStrv names = plot->chart->x.categories ? plot->chart->x.categories : (GStrv) quarters;
  guint count = g_strv_length (names);
  GArray *ticks = ent_plot_ticks_new ();

  for (guint i = 0; i < count; i++)
    ent_plot_add_tick (plot, ticks, (double) i / count, names[i], plot->area.width / 3);
  return ticks;
}

static void
draw_rings (const EntPlot *plot)
{
  double radius = plot->area.width / 2;
  EntPoint centre = ent_plot_point (plot, 0, plot->y.min);
  g_autoptr (GArray) rings =
      ent_plot_make_ticks (plot, NULL, plot->y, fmin (radius / plot->em / 1.3, 5), 0);

  for (guint i = 0; i < rings->len; i++) {
    const EntTick *ring = &g_array_index (rings, EntTick, i);
    double fraction = ent_range_fraction (plot->y, ring->value);

    if (fraction * radius < plot->em)
      continue;
    cairo_arc (plot->cr, centre.x, centre.y, fraction * radius, 0, 2 * G_PI);
    ent_plot_stroke_hairlines (plot, ENT_GRID_ALPHA);
    ent_type_show (plot->cr, ring->label,
                   centre.x - ent_type_width (ring->label) - ENT_TICK_LENGTH * plot->em,
                   centre.y - fraction * radius, plot->soft_ink);
  }
  for (int i = 0; i < DIAL_SPOKES; i++) {
    EntPoint rim = ent_plot_point (plot, (double) i / DIAL_SPOKES, plot->y.max);

    cairo_move_to (plot->cr, centre.x, centre.y);
    cairo_line_to (plot->cr, rim.x, rim.y);
  }
  ent_plot_stroke_hairlines (plot, ENT_GRID_ALPHA);
  cairo_arc (plot->cr, centre.x, centre.y, radius, 0, 2 * G_PI);
  ent_plot_stroke_hairlines (plot, ENT_AXIS_ALPHA);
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
  double gap = ENT_LABEL_GAP * plot->em;
  g_autoptr (GArray) phases = make_phase_ticks (plot);
  g_autofree char *title = dial_title (plot->chart);

  ent_plot_draw_x_title (plot, title, 0);

  double size = fmin (area->width - 2 * (ent_ticks_widest_label (phases) + gap),
                      area->height - 2 * (ENT_CHART_LINE * plot->em + gap));
  size = fmax (size, plot->em);
  *area = (cairo_rectangle_t){ area->x + (area->width - size) / 2,
                               area->y + (area->height - size) / 2, size, size };
  draw_rings (plot);
  for (guint i = 0; i < phases->len; i++) {
    const EntTick *tick = &g_array_index (phases, EntTick, i);
    EntPoint rim = ent_plot_point (plot, tick->value, plot->y.max);
    double across = sin (2 * G_PI * tick->value);
    double down = -cos (2 * G_PI * tick->value);

    ent_type_show (plot->cr, tick->label,
                   rim.x + across * gap + (across - 1) * ent_type_width (tick->label) / 2,
                   rim.y + down * gap + (down - 1) * ent_type_height (tick->label) / 2,
                   plot->soft_ink);
  }
}

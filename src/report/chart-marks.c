/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "report/chart-private.h"

/* Lengths are in units of the font size. */
#define RULE_WIDTH 0.1
#define RULE_DASH 0.35

#define SHADE_ALPHA 0.07

typedef struct {
  double from;
  double to;
} Stretch;

gboolean
ent_plot_has_mark_labels (const EntPlot *plot)
{
  const EntChart *chart = plot->chart;
  gboolean labelled = FALSE;

  for (guint i = 0; i < chart->rules->len; i++)
    labelled |= g_array_index (chart->rules, EntRule, i).label != NULL;
  for (guint i = 0; i < chart->shades->len; i++)
    labelled |= g_array_index (chart->shades, EntShade, i).label != NULL;
  return labelled;
}

/* The part of a shade that is on show. It has no width if there is none. */
static Stretch
locate_shade (const EntPlot *plot, const EntShade *shade)
{
  double from = ent_range_fraction (plot->x, shade->from);
  double to = ent_range_fraction (plot->x, shade->to);

  if (!(from < to))
    return (Stretch){ 0, 0 };
  return (Stretch){ plot->area.x + plot->area.width * CLAMP (from, 0, 1),
                    plot->area.x + plot->area.width * CLAMP (to, 0, 1) };
}

void
ent_plot_draw_shades (const EntPlot *plot)
{
  double last_end = NAN;
  gboolean darker = FALSE;

  for (guint i = 0; i < plot->chart->shades->len; i++) {
    Stretch at = locate_shade (plot, &g_array_index (plot->chart->shades, EntShade, i));

    /* Shades that touch are told apart. */
    darker = !darker && fabs (at.from - last_end) < RULE_WIDTH * plot->em;
    last_end = at.to;
    ent_set_color (plot->cr, plot->ink, darker ? 2 * SHADE_ALPHA : SHADE_ALPHA);
    cairo_rectangle (plot->cr, at.from, plot->area.y, at.to - at.from, plot->area.height);
    cairo_fill (plot->cr);
  }
}

static gboolean
is_free (const GArray *taken, Stretch wanted)
{
  for (guint i = 0; i < taken->len; i++) {
    Stretch other = g_array_index (taken, Stretch, i);

    if (wanted.from < other.to && other.from < wanted.to)
      return FALSE;
  }
  return TRUE;
}

/* Sets a label above the area, as near to the middle of `place` as the earlier ones allow. It
 * always touches `place`, and is left out if it cannot. */
static void
draw_label (const EntPlot *plot, const char *text, Stretch place, gboolean bold, GArray *taken)
{
  const cairo_rectangle_t *area = &plot->area;
  EntType type = { ENT_CHART_SMALL * plot->em, bold, PANGO_ALIGN_LEFT, area->width, 1 };
  g_autoptr (PangoLayout) label = ent_type_set (plot->context, text, type);
  double width = ent_type_width (label);
  double leeway = place.to > place.from ? fmax (place.to - place.from - width, 0) : width;
  static const double shifts[] = { 0, 0.25, -0.25, 0.5, -0.5 };

  for (gsize i = 0; text && i < G_N_ELEMENTS (shifts); i++) {
    double left = (place.from + place.to - width) / 2 + shifts[i] * leeway;

    left = fmax (fmin (left, area->x + area->width - width), area->x);
    Stretch wanted = { left - plot->em / 10, left + width + plot->em / 10 };
    if (is_free (taken, wanted)) {
      g_array_append_val (taken, wanted);
      ent_type_show (plot->cr, label, left, area->y - ent_type_height (label),
                     bold ? plot->ink : plot->soft_ink);
      return;
    }
  }
}

static void
stroke_rule (const EntPlot *plot, double x)
{
  cairo_save (plot->cr);
  cairo_set_dash (plot->cr, &(double){ RULE_DASH * plot->em }, 1, 0);
  cairo_set_line_width (plot->cr, RULE_WIDTH * plot->em);
  ent_set_color (plot->cr, plot->chart->heat ? (EntColor){ 1, 1, 1 } : plot->ink, 1);
  cairo_move_to (plot->cr, x, plot->area.y);
  cairo_rel_line_to (plot->cr, 0, plot->area.height);
  cairo_stroke (plot->cr);
  cairo_restore (plot->cr);
}

void
ent_plot_draw_rules (const EntPlot *plot, GArray *handles)
{
  g_autoptr (GArray) taken = g_array_new (FALSE, FALSE, sizeof (Stretch));

  for (guint i = 0; i < plot->chart->rules->len; i++) {
    EntRuleHandle handle = { &g_array_index (plot->chart->rules, EntRule, i), plot->area, plot->x };
    double x = ent_plot_point (plot, handle.rule->x, plot->y.min).x;

    if (!(x > plot->area.x - 0.5 && x < plot->area.x + plot->area.width + 0.5))
      continue;
    stroke_rule (plot, x);
    draw_label (plot, handle.rule->label, (Stretch){ x, x }, TRUE, taken);
    if (handles && handle.rule->option)
      g_array_append_val (handles, handle);
  }
  for (guint i = 0; i < plot->chart->shades->len; i++) {
    const EntShade *shade = &g_array_index (plot->chart->shades, EntShade, i);
    Stretch at = locate_shade (plot, shade);

    if (at.to > at.from)
      draw_label (plot, shade->label, at, FALSE, taken);
  }
}

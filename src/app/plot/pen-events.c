/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/pen-private.h"
#include "dsp/resample.h"

/* What lies over a signal: its events, the corrections to them, and the threshold. */

#define EVENT_RADIUS 3.0
#define LEAST_EVENT_RADIUS 1.5
#define EVENT_COLOR 1
#define CORRECTION_RADIUS 7.0

/* A live strip's curves may have any colour of the palette. */
GdkRGBA
ent_pen_event_color (const EntPen *pen, const EntStrip *strip)
{
  return strip->event_values ? ent_pen_color (pen, EVENT_COLOR) : ent_pen_ink (pen, TEXT_ALPHA);
}

/* Crowded dots shrink, or they would hide the signal. */
static double
event_radius (const EntPen *pen, const GArray *times)
{
  if (times->len < 2)
    return EVENT_RADIUS;

  double width = ent_pen_x (pen, g_array_index (times, double, times->len - 1)) -
                 ent_pen_x (pen, g_array_index (times, double, 0));
  return CLAMP (width / (times->len - 1) / 3, LEAST_EVENT_RADIUS, EVENT_RADIUS);
}

/* The top of the curves about that time. */
static double
value_on_curves (const EntStrip *strip, double time)
{
  double share = (time - strip->span.start) / (strip->span.end - strip->span.start);
  double column = floor (share * strip->n_columns);
  double value = NAN;

  for (guint i = 0; column >= 0 && column < strip->n_columns && i < strip->curves->len; i++)
    value = fmax (value, ent_strip_curve (strip, i)->high[(guint) column]);
  return isnan (value) ? NAN : CLAMP (value, strip->min, strip->max);
}

static void
draw_events (const EntPen *pen, const EntLane *lane, cairo_t *cr)
{
  const EntStrip *strip = lane->strip;
  GdkRGBA color = ent_pen_event_color (pen, strip);
  double radius = event_radius (pen, strip->event_times);
  const double *times = (const double *) strip->event_times->data;
  gsize count = strip->event_times->len;
  double pixel = (pen->span.end - pen->span.start) / pen->area.size.width;

  gdk_cairo_set_source_rgba (cr, &color);
  for (gsize i = ent_count_below (times, count, pen->span.start);
       i < count && times[i] <= pen->span.end; i++) {
    double y =
        ent_lane_y (lane, strip->event_values ? g_array_index (strip->event_values, double, i)
                                              : value_on_curves (strip, times[i]));

    if (!isfinite (y))
      continue;
    cairo_arc (cr, ent_pen_x (pen, times[i]), y, radius, 0, 2 * G_PI);
    cairo_fill (cr);
    /* One dot a pixel bounds the work, however long the recording. */
    i += ent_count_below (times + i + 1, count - i - 1, times[i] + pixel);
  }
}

/* A diamond about an added event, and a cross in place of a removed one. */
static void
draw_correction (const EntPen *pen, const EntLane *lane, const EntCorrection *correction,
                 cairo_t *cr)
{
  double x = ent_pen_x (pen, correction->time);
  double y = ent_lane_y (lane, value_on_curves (lane->strip, correction->time));
  double arm = CORRECTION_RADIUS * G_SQRT2 / 2;

  if (correction->time < pen->span.start || correction->time > pen->span.end)
    return;
  if (!isfinite (y))
    y = (lane->signal_top + lane->signal_bottom) / 2;
  if (correction->added) {
    cairo_move_to (cr, x - CORRECTION_RADIUS, y);
    cairo_line_to (cr, x, y - CORRECTION_RADIUS);
    cairo_line_to (cr, x + CORRECTION_RADIUS, y);
    cairo_line_to (cr, x, y + CORRECTION_RADIUS);
    cairo_close_path (cr);
  } else {
    cairo_move_to (cr, x - arm, y - arm);
    cairo_line_to (cr, x + arm, y + arm);
    cairo_move_to (cr, x - arm, y + arm);
    cairo_line_to (cr, x + arm, y - arm);
  }
}

static void
draw_corrections (const EntPen *pen, const EntLane *lane, cairo_t *cr)
{
  const GArray *corrections = lane->strip->corrections;
  GdkRGBA ink = ent_pen_ink (pen, TEXT_ALPHA);

  gdk_cairo_set_source_rgba (cr, &ink);
  cairo_set_dash (cr, NULL, 0, 0);
  cairo_set_line_width (cr, 1.75);
  for (guint i = 0; corrections && i < corrections->len; i++)
    draw_correction (pen, lane, &g_array_index (corrections, EntCorrection, i), cr);
  cairo_stroke (cr);
}

static void
draw_threshold (const EntPen *pen, const EntLane *lane, cairo_t *cr)
{
  static const double dashes[] = { 6, 4 };
  GdkRGBA ink = ent_pen_ink (pen, lane->strip->proposed ? 2 * RULE_ALPHA : TEXT_ALPHA);
  double y = floor (ent_lane_y (lane, lane->strip->threshold)) + 0.5;

  gdk_cairo_set_source_rgba (cr, &ink);
  cairo_set_line_width (cr, 1);
  cairo_set_dash (cr, dashes, G_N_ELEMENTS (dashes), 0);
  cairo_move_to (cr, pen->area.origin.x, y);
  cairo_line_to (cr, right_edge (pen), y);
  cairo_stroke (cr);
  if (lane->strip->tunable) {
    cairo_move_to (cr, right_edge (pen), y);
    cairo_rel_line_to (cr, SPACING, -6);
    cairo_rel_line_to (cr, 0, 12);
    cairo_fill (cr);
  }
}

void
ent_pen_draw_overlay (const EntPen *pen, const EntLane *lane)
{
  if (!lane->strip->event_label || isnan (lane->strip->min))
    return;

  cairo_t *cr = gtk_snapshot_append_cairo (
      pen->snapshot,
      &GRAPHENE_RECT_INIT (0, lane->top, right_edge (pen) + SPACING, lane->bottom - lane->top));
  if (isfinite (lane->strip->threshold))
    draw_threshold (pen, lane, cr);
  draw_events (pen, lane, cr);
  draw_corrections (pen, lane, cr);
  cairo_destroy (cr);
}

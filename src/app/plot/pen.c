/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/pen.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

#include "app/plot/pen-private.h"
#include "core/text.h"
#include "report/palette.h"
#include "report/ticks.h"

#define TIME_TICK_SPACING 90
#define VALUE_TICK_SPACING 17
#define LEAST_LABEL_PITCH 10
#define MOST_VALUE_TICKS 6
#define TAG_PADDING 6

static const GdkRGBA alert_color = { 0.75F, 0.11F, 0.16F, 1 };

void
ent_pen_init (EntPen *pen, GtkWidget *widget, GtkSnapshot *snapshot)
{
  *pen = (EntPen){
    .snapshot = snapshot,
    .lettering = ent_lettering_begin (widget),
    .dark = adw_style_manager_get_dark (adw_style_manager_get_default ()),
    .cursor = NAN,
    .scale = gtk_widget_get_scale_factor (widget),
  };
}

GdkRGBA
ent_pen_ink (const EntPen *pen, float alpha)
{
  return pen->dark ? (GdkRGBA){ 1, 1, 1, alpha } : (GdkRGBA){ 0, 0, 0, alpha };
}

GdkRGBA
ent_pen_color (const EntPen *pen, guint index)
{
  EntColor color = ent_palette_color (index, pen->dark);

  return (GdkRGBA){ color.red, color.green, color.blue, 1 };
}

void
ent_pen_fill (const EntPen *pen, GdkRGBA color, double x, double y, double width, double height)
{
  gtk_snapshot_append_color (
      pen->snapshot, &color,
      &GRAPHENE_RECT_INIT (floor (x), floor (y), ceil (width), ceil (height)));
}

double
ent_pen_x (const EntPen *pen, double time)
{
  return pen->area.origin.x +
         (time - pen->span.start) / (pen->span.end - pen->span.start) * pen->area.size.width;
}

double
ent_lane_y (const EntLane *lane, double value)
{
  double share = (lane->strip->max - value) / (lane->strip->max - lane->strip->min);

  return lane->signal_top + share * (lane->signal_bottom - lane->signal_top);
}

double
ent_lane_value (const EntLane *lane, double y)
{
  double share = (y - lane->signal_top) / (lane->signal_bottom - lane->signal_top);

  return lane->strip->max - share * (lane->strip->max - lane->strip->min);
}

static const EntLetters *
set_letters (const EntPen *pen, PangoWeight weight, const char *text, GdkRGBA color)
{
  return ent_lettering_get (pen->lettering,
                            &(EntWording){ text, weight, color, (int) (pen->area.size.width / 2) });
}

static void
place_letters (const EntPen *pen, const EntLetters *letters, double x, double y)
{
  if (!letters->node)
    return;
  gtk_snapshot_save (pen->snapshot);
  gtk_snapshot_translate (pen->snapshot,
                          &GRAPHENE_POINT_INIT (round (x), round (y - letters->height / 2.0)));
  gtk_snapshot_append_node (pen->snapshot, letters->node);
  gtk_snapshot_restore (pen->snapshot);
}

double
ent_pen_write (const EntPen *pen, PangoWeight weight, const char *text, GdkRGBA color, double x,
               double y, double align)
{
  const EntLetters *letters = set_letters (pen, weight, text, color);

  place_letters (pen, letters, x - align * letters->width, y);
  return letters->width;
}

double
ent_pen_write_tag (const EntPen *pen, const char *text, GdkRGBA color, double x, double y,
                   double align)
{
  const EntLetters *letters = set_letters (pen, PANGO_WEIGHT_BOLD, text, (GdkRGBA){ 1, 1, 1, 1 });
  double width = letters->width + 2 * TAG_PADDING;

  x = fmin (x - align * width, right_edge (pen) - width);
  ent_pen_fill (pen, color, x, y - ENT_TAG_HEIGHT / 2.0, width, ENT_TAG_HEIGHT);
  place_letters (pen, letters, x + TAG_PADDING, y);
  return width;
}

static double
write_dim (const EntPen *pen, const char *text, double x, double y, double align)
{
  return ent_pen_write (pen, PANGO_WEIGHT_NORMAL, text, ent_pen_ink (pen, DIM_ALPHA), x, y, align);
}

static double
draw_correction_legend (const EntPen *pen, const GArray *corrections, double x, double y)
{
  guint added = 0;

  for (guint i = 0; i < corrections->len; i++)
    added += g_array_index (corrections, EntCorrection, i).added;

  g_autofree char *text =
      g_strdup_printf (_ ("◇ added: %u   × removed: %u"), added, corrections->len - added);
  return x + write_dim (pen, text, x, y, 0) + 2 * SPACING;
}

static double
draw_legend (const EntPen *pen, const EntStrip *strip, double x, double y)
{
  for (guint i = 0; ent_strip_n_channels (strip) > 1 && i < strip->curves->len; i++) {
    const EntCurve *curve = ent_strip_curve (strip, i);
    const char letter[] = { g_ascii_toupper (curve->axis), '\0' };
    const char *name = curve->axis == ENT_MAGNITUDE ? _ ("Magnitude") : letter;

    ent_pen_fill (pen, ent_pen_color (pen, curve->color), x, y - 1, 12, 3);
    x += 16 + write_dim (pen, name, x + 16, y, 0) + SPACING;
  }
  if (strip->event_label) {
    g_autofree char *events =
        g_strdup_printf ("%s: %u", strip->event_label, strip->event_times->len);

    x += ent_pen_write (pen, PANGO_WEIGHT_NORMAL, "●", ent_pen_event_color (pen, strip), x, y, 0) +
         4;
    /* A count of the live events would say nothing. */
    x += write_dim (pen, strip->event_values ? events : strip->event_label, x, y, 0) + 2 * SPACING;
  }
  if (strip->corrections && strip->corrections->len > 0)
    x = draw_correction_legend (pen, strip->corrections, x, y);
  if (strip->note)
    x += write_dim (pen, strip->note, x, y, 0);
  if (strip->fixed)
    x += write_dim (pen, _ ("Fixed scale"), x, y, 0);
  return x;
}

static void
draw_heading (const EntPen *pen, const EntLane *lane)
{
  const EntStrip *strip = lane->strip;
  const char *unitless = strip->digital ? _ ("0 or 1") : _ ("no unit");
  g_autofree char *unit = g_strdup_printf ("(%s)", *strip->unit ? strip->unit : unitless);
  double y = (lane->top + lane->signal_top) / 2 + 1;
  double x = pen->area.origin.x;
  g_autofree char *values = ent_pen_describe_values (pen, strip);

  x +=
      ent_pen_write (pen, PANGO_WEIGHT_BOLD, strip->title, ent_pen_ink (pen, TEXT_ALPHA), x, y, 0) +
      5;
  x += write_dim (pen, unit, x, y, 0) + 2 * SPACING;
  x = draw_legend (pen, strip, x, y);
  if (strip->alert)
    ent_pen_write_tag (pen, strip->alert, alert_color, right_edge (pen), y, 1);
  else if (strip->problem)
    write_dim (pen, strip->problem, right_edge (pen), y, 1);
  else if (values)
    ent_pen_write_tag (pen, values, ENT_CURSOR_COLOR, right_edge (pen), y, 1);
  else if (strip->source && x < ent_pen_x (pen, (pen->span.start + pen->span.end) / 2))
    write_dim (pen, strip->source, right_edge (pen), y, 1);
}

static char *
format_tick (const EntTicks *ticks, double value)
{
  /* More digits than these do not fit beside a strip. */
  if (value != 0 && (fabs (value) >= 1e7 || ticks->decimals > 5))
    return g_strdup_printf ("%.2g", value);
  return ent_format_fixed (value, ticks->decimals);
}

static void
draw_scale (const EntPen *pen, const EntLane *lane)
{
  double room = (lane->signal_bottom - lane->signal_top) / VALUE_TICK_SPACING;
  EntTicks ticks =
      ent_ticks (lane->strip->min, lane->strip->max, (guint) CLAMP (room, 2, MOST_VALUE_TICKS));

  /* One tick says nothing about the scale. */
  if (ticks.count < 2)
    ticks = ent_ticks (lane->strip->min, lane->strip->max, 4);

  double pitch = ent_lane_y (lane, ticks.first) - ent_lane_y (lane, ticks.first + ticks.step);
  for (guint i = 0; i < ticks.count; i++) {
    double value = ticks.first + i * ticks.step;
    double y = ent_lane_y (lane, value);
    g_autofree char *label = format_tick (&ticks, value);

    ent_pen_fill (pen, ent_pen_ink (pen, GRID_ALPHA), pen->area.origin.x, y, pen->area.size.width,
                  1);
    if (pitch >= LEAST_LABEL_PITCH || i == 0 || i == ticks.count - 1)
      write_dim (pen, label, pen->area.origin.x - 6, y, 1);
  }
}

static EntTicks
time_ticks (const EntPen *pen)
{
  return ent_ticks (pen->span.start - pen->origin, pen->span.end - pen->origin,
                    (guint) fmax (2, pen->area.size.width / TIME_TICK_SPACING));
}

void
ent_pen_draw_frame (const EntPen *pen, const EntLane *lane)
{
  EntTicks ticks = time_ticks (pen);

  for (guint i = 0; i < ticks.count; i++)
    ent_pen_fill (pen, ent_pen_ink (pen, GRID_ALPHA),
                  ent_pen_x (pen, pen->origin + ticks.first + i * ticks.step), lane->signal_top, 1,
                  lane->signal_bottom - lane->signal_top);
  ent_pen_fill (pen, ent_pen_ink (pen, RULE_ALPHA), 0, lane->bottom, right_edge (pen), 1);
  draw_heading (pen, lane);
  draw_scale (pen, lane);
  ent_pen_draw_gaps (pen, lane);
}

void
ent_pen_add_curves (const EntPen *pen, const EntLane *lane, EntPicture *picture)
{
  const EntStrip *strip = lane->strip;
  EntPlacement placement = { strip->min, strip->max, lane->signal_top * pen->scale,
                             lane->signal_bottom * pen->scale, pen->scale };

  for (guint i = 0; i < strip->curves->len; i++) {
    const EntCurve *curve = ent_strip_curve (strip, i);
    GdkRGBA color = ent_pen_color (pen, curve->color);

    /* Axes that overlap show through each other. */
    color.alpha = strip->curves->len > 1 ? 0.85F : 1;
    ent_picture_add (picture, curve->low, curve->high, &placement, &color);
  }
}

void
ent_pen_draw_time_axis (const EntPen *pen, double top)
{
  EntTicks ticks = time_ticks (pen);
  double y = top + 14;

  ent_pen_fill (pen, ent_pen_ink (pen, RULE_ALPHA), 0, top, right_edge (pen), 1);
  write_dim (pen, _ ("Time (s)"), 4, y, 0);
  for (guint i = 0; i < ticks.count; i++) {
    double time = ticks.first + i * ticks.step;
    double x = ent_pen_x (pen, pen->origin + time);
    g_autofree char *label = ent_format_fixed (time, ticks.decimals);

    ent_pen_fill (pen, ent_pen_ink (pen, DIM_ALPHA), x, top, 1, 4);
    /* Labels at the ends keep clear of the axis's title and of the edge. */
    write_dim (pen, label, x, y,
               x < pen->area.origin.x + 20 ? 0
               : x > right_edge (pen) - 8  ? 1
                                           : 0.5);
  }
}

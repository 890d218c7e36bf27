/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/pen-private.h"
#include "core/text.h"

/* Figures resolve this share of the scale. */
#define RESOLUTION 1e-3
#define MOST_DECIMALS 9

static int
decimals_for (double range)
{
  return range > 0 ? (int) CLAMP (ceil (-log10 (range * RESOLUTION)), 0, MOST_DECIMALS) : 2;
}

char *
ent_pen_describe_values (const EntPen *pen, const EntStrip *strip)
{
  if (isnan (pen->cursor) || !ent_strip_curve (strip, 0)->stream)
    return NULL;

  GString *text = g_string_new (NULL);
  for (guint i = 0; i < strip->curves->len; i++) {
    const EntCurve *curve = ent_strip_curve (strip, i);
    double value = ent_curve_value_at (curve, pen->cursor);
    g_autofree char *figure =
        isnan (value)
            ? g_strdup ("–")
            : ent_format_fixed (value, strip->digital ? 0 : decimals_for (strip->max - strip->min));

    if (strip->curves->len > 1)
      g_string_append_printf (text, "%s%c ", i > 0 ? "   " : "", g_ascii_toupper (curve->axis));
    g_string_append (text, figure);
  }
  if (*strip->unit)
    g_string_append_printf (text, " %s", strip->unit);
  return g_string_free (text, FALSE);
}

void
ent_pen_draw_cursor (const EntPen *pen, double top)
{
  if (isnan (pen->cursor))
    return;

  g_autofree char *figure =
      ent_format_fixed (pen->cursor - pen->origin, decimals_for (pen->span.end - pen->span.start));
  g_autofree char *time = g_strconcat (figure, " s", NULL);
  double x = ent_pen_x (pen, pen->cursor);

  ent_pen_fill (pen, ent_pen_ink (pen, DIM_ALPHA), x, 0, 1, top + 5);
  ent_pen_write_tag (pen, time, ENT_CURSOR_COLOR, x, top + 14, 0.5);
}

void
ent_pen_draw_focus (const EntPen *pen, const EntLane *lane)
{
  ent_pen_fill (pen, ent_pen_ink (pen, DIM_ALPHA), 3, lane->top + 4, 3,
                lane->bottom - lane->top - 8);
}

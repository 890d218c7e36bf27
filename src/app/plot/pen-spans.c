/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "app/plot/pen-private.h"
#include "core/text.h"

/* Stretches of time on the strips: gaps, trials, markers and what is excluded. */

#define GAP_ALPHA 0.12F
#define TRIAL_ALPHA 0.1F
#define HATCH_PITCH 9
#define LEAST_LABELLED_WIDTH 48
/* The newest samples are always on their way. Beyond this, and two periods, they are overdue. */
#define USUAL_DELAY_S 0.5
/* Heartbeats and breaths keep no rate, and are told in batches. */
#define IRREGULAR_DELAY_S 3.0
#define FASTEST_IRREGULAR_HZ 5.0

static const GdkRGBA trial_color = { 0.11F, 0.44F, 0.85F, 1 };
static const GdkRGBA marker_color = { 0.57F, 0.25F, 0.67F, 1 };

/* Where a span falls across the area; FALSE if it is out of sight. */
static gboolean
locate (const EntPen *pen, EntSpan span, double *left, double *width)
{
  *left = ent_pen_x (pen, fmax (span.start, pen->span.start));
  *width = fmax (ent_pen_x (pen, fmin (span.end, pen->span.end)) - *left, 1);
  return span.end >= pen->span.start && span.start <= pen->span.end;
}

/* Crowded gaps are drawn once a pixel: `covered` is where the last one ended. */
static void
draw_gap (const EntPen *pen, const EntLane *lane, EntSpan gap, const char *label, double *covered)
{
  double height = lane->signal_bottom - lane->signal_top;
  double left = 0;
  double width = 0;

  if (!locate (pen, gap, &left, &width) || left + width < *covered + 1)
    return;
  *covered = left + width;
  ent_pen_fill (pen, ent_pen_ink (pen, GAP_ALPHA), left, lane->signal_top, width, height);
  if (width > LEAST_LABELLED_WIDTH)
    ent_pen_write (pen, PANGO_WEIGHT_NORMAL, label, ent_pen_ink (pen, DIM_ALPHA), left + width / 2,
                   lane->signal_top + height / 2, 0.5);
}

static double
find_patience (EntLive *live)
{
  double nominal = ent_live_description (live)->nominal_rate;
  double rate = nominal > 0 ? nominal : ent_live_rate (live);

  if (nominal > 0 || rate > FASTEST_IRREGULAR_HZ)
    return USUAL_DELAY_S + 2 / rate;
  return IRREGULAR_DELAY_S + (rate > 0 ? 2 / rate : IRREGULAR_DELAY_S);
}

/* A live signal has no list of gaps, but they are the only place where its columns are empty. */
static void
draw_live_gaps (const EntPen *pen, const EntLane *lane, const EntCurve *curve)
{
  const EntStrip *strip = lane->strip;
  double overdue = find_patience (curve->live);
  double covered = 0;

  for (guint first = 0, end = 0; first < strip->n_columns; first = end + 1) {
    for (end = first; end < strip->n_columns && isnan (curve->low[end]);)
      end++;

    EntSpan gap = { ent_strip_column_time (strip, first), ent_strip_column_time (strip, end) };

    if (end == strip->n_columns && gap.end - gap.start > overdue)
      draw_gap (pen, lane, gap, _ ("silent"), &covered);
    else if (end < strip->n_columns && end > first && (first > 0 || strip->first_seen < gap.start))
      draw_gap (pen, lane, gap, _ ("gap"), &covered);
  }
}

void
ent_pen_draw_gaps (const EntPen *pen, const EntLane *lane)
{
  const EntCurve *curve = ent_strip_curve (lane->strip, 0);
  double covered = 0;

  if (curve->live)
    draw_live_gaps (pen, lane, curve);
  for (guint i = 0; curve->stream && i < curve->stream->gaps->len; i++)
    draw_gap (pen, lane, g_array_index (curve->stream->gaps, EntSpan, i), _ ("gap"), &covered);
}

static void
draw_edge (const EntPen *pen, double time, GdkRGBA color, double bottom)
{
  if (time >= pen->span.start && time <= pen->span.end)
    ent_pen_fill (pen, color, ent_pen_x (pen, time), 0, 1, bottom);
}

void
ent_pen_draw_marks (const EntPen *pen, const GArray *marks, double top)
{
  GdkRGBA tint = { trial_color.red, trial_color.green, trial_color.blue, TRIAL_ALPHA };
  double middle = top + ENT_MARK_ROW_HEIGHT / 2.0;
  double tag_top = middle - ENT_TAG_HEIGHT / 2.0;
  double written = 0;

  for (guint i = 0; i < marks->len; i++) {
    const EntMark *mark = &g_array_index (marks, EntMark, i);
    gboolean lasts = mark->span.end > mark->span.start;
    GdkRGBA color = lasts ? trial_color : marker_color;
    double left = 0;
    double width = 0;

    if (!locate (pen, mark->span, &left, &width))
      continue;
    draw_edge (pen, mark->span.start, color, tag_top + ENT_TAG_HEIGHT);
    if (lasts) {
      ent_pen_fill (pen, tint, left, 0, width, pen->area.size.height);
      ent_pen_fill (pen, color, left, tag_top + ENT_TAG_HEIGHT - 3, width, 3);
      draw_edge (pen, mark->span.end, color, tag_top + ENT_TAG_HEIGHT);
    }
    if (left > written && mark->label && *mark->label) {
      g_autofree char *label = ent_printable (mark->label);

      written = left + ent_pen_write_tag (pen, label, color, left, middle, 0);
    }
  }
}

static void
hatch (const EntPen *pen, const graphene_rect_t *area)
{
  GdkRGBA ink = ent_pen_ink (pen, 1.5F * RULE_ALPHA);
  double height = area->size.height;
  cairo_t *cr = gtk_snapshot_append_cairo (pen->snapshot, area);

  gdk_cairo_set_source_rgba (cr, &ink);
  cairo_set_line_width (cr, 1);
  for (int step = 0; step < area->size.width + height; step += HATCH_PITCH) {
    cairo_move_to (cr, area->origin.x + (double) step, 0);
    cairo_rel_line_to (cr, -height, height);
  }
  cairo_stroke (cr);
  cairo_destroy (cr);
}

static void
draw_band (const EntPen *pen, EntSpan span, GdkRGBA color, gboolean hatched)
{
  GdkRGBA tint = { color.red, color.green, color.blue, hatched ? GRID_ALPHA : 2 * TRIAL_ALPHA };
  double height = pen->area.size.height;
  double left = 0;
  double width = 0;

  if (!locate (pen, span, &left, &width))
    return;
  ent_pen_fill (pen, tint, left, 0, width, height);
  if (hatched)
    hatch (pen, &GRAPHENE_RECT_INIT (floor (left), 0, ceil (width), height));
  draw_edge (pen, span.start, color, height);
  draw_edge (pen, span.end, color, height);
}

void
ent_pen_draw_excluded (const EntPen *pen, const GArray *spans)
{
  for (guint i = 0; i < spans->len; i++)
    draw_band (pen, g_array_index (spans, EntSpan, i), ent_pen_ink (pen, DIM_ALPHA), TRUE);
}

void
ent_pen_draw_selection (const EntPen *pen, EntSpan span)
{
  draw_band (pen, span, trial_color, FALSE);
}

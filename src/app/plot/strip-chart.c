/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/strip-chart.h"

#include <adwaita.h>

#include "app/plot/canvas.h"
#include "app/plot/renderer.h"

#define SCALE_WIDTH 64
#define RIGHT_MARGIN 12
#define AXIS_HEIGHT 26
#define HEADING_HEIGHT 23
#define FOOT_HEIGHT 6
/* Below this a strip is hard to read, and the chart scrolls instead. */
#define LEAST_STRIP_HEIGHT 70
/* The operator has no hand free to scroll, so live strips shrink to this if then they all fit. */
#define LEAST_LIVE_STRIP_HEIGHT 54
/* Strips with events are what the analyst works on, so they get more room. */
#define EVENT_STRIP_WEIGHT 1.7

struct _EntStripChart {
  GtkWidget parent_instance;
  EntCanvas *canvas;
  GtkWidget *scrollbar;
  GtkAdjustment *scroll;
  EntTimeline *timeline;
  GPtrArray *strips;
  GArray *markers;
  GArray *trials;
  GArray *excluded;
  EntSpan selection;
  double cursor;
  int focused;
  double origin;
  gboolean scales_held;
  GdkRectangle area;
  double strip_height;
  double total_weight;
};

G_DEFINE_FINAL_TYPE (EntStripChart, ent_strip_chart, GTK_TYPE_WIDGET)

static void
redraw (EntStripChart *self)
{
  ent_canvas_invalidate (self->canvas);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static double
weight (const EntStrip *strip)
{
  return strip->event_values ? EVENT_STRIP_WEIGHT : 1;
}

static int
row_height (const GArray *marks)
{
  return marks && marks->len > 0 ? ENT_MARK_ROW_HEIGHT : 0;
}

/* Returns an array of EntLane. */
static GArray *
visible_lanes (EntStripChart *self)
{
  GArray *lanes = g_array_new (FALSE, FALSE, sizeof (EntLane));
  double y = -gtk_adjustment_get_value (self->scroll);

  for (guint i = 0; i < self->strips->len && y < self->area.height; i++) {
    EntLane lane = { .strip = self->strips->pdata[i], .top = round (y) };

    y += weight (lane.strip) * self->strip_height;
    lane.bottom = round (y);
    lane.signal_top = lane.top + HEADING_HEIGHT;
    lane.signal_bottom = lane.bottom - FOOT_HEIGHT;
    if (lane.bottom > 0)
      g_array_append_val (lanes, lane);
  }
  return lanes;
}

static void
reduce_lanes (const GArray *lanes, EntSpan span, guint n_columns)
{
  g_autofree EntStrip **strips = g_new (EntStrip *, lanes->len);

  for (guint i = 0; i < lanes->len; i++)
    strips[i] = g_array_index (lanes, EntLane, i).strip;
  ent_strips_reduce (strips, lanes->len, span, n_columns);
}

static void
draw_strips (EntStripChart *self, const EntPen *pen)
{
  g_autoptr (GArray) lanes = visible_lanes (self);
  EntPicture *picture = ent_canvas_begin (self->canvas);

  reduce_lanes (lanes, pen->span, picture->width);
  if (self->excluded)
    ent_pen_draw_excluded (pen, self->excluded);
  for (guint i = 0; i < lanes->len; i++) {
    const EntLane *lane = &g_array_index (lanes, EntLane, i);

    if (!self->scales_held)
      ent_strip_fit_scale (lane->strip);
    ent_pen_draw_frame (pen, lane);
    ent_pen_add_curves (pen, lane, picture);
  }
  gtk_widget_snapshot_child (GTK_WIDGET (self), GTK_WIDGET (self->canvas), pen->snapshot);
  for (guint i = 0; i < lanes->len; i++) {
    const EntLane *lane = &g_array_index (lanes, EntLane, i);

    ent_pen_draw_overlay (pen, lane);
    if ((guint) self->focused < self->strips->len &&
        lane->strip == self->strips->pdata[self->focused])
      ent_pen_draw_focus (pen, lane);
  }
  ent_pen_draw_selection (pen, self->selection);
}

static void
ent_strip_chart_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  EntStripChart *self = ENT_STRIP_CHART (widget);
  EntPen pen;

  ent_pen_init (&pen, widget, snapshot);
  pen.span = ent_timeline_span (self->timeline);
  pen.origin = self->origin;
  pen.cursor = ent_strip_chart_cursor (self);
  graphene_rect_init (&pen.area, self->area.x, 0, self->area.width, self->area.height);

  gtk_snapshot_push_clip (
      snapshot, &GRAPHENE_RECT_INIT (0, 0, gtk_widget_get_width (widget), self->area.height));
  draw_strips (self, &pen);
  gtk_snapshot_pop (snapshot);

  int top = self->area.height;
  if (row_height (self->trials))
    ent_pen_draw_marks (&pen, self->trials, top);
  top += row_height (self->trials);
  if (row_height (self->markers))
    ent_pen_draw_marks (&pen, self->markers, top);
  top += row_height (self->markers);
  ent_pen_draw_time_axis (&pen, top);
  ent_pen_draw_cursor (&pen, top);
  gtk_widget_snapshot_child (widget, self->scrollbar, snapshot);
}

static void
ent_strip_chart_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                         int *natural, int *minimum_baseline, int *natural_baseline)
{
  *minimum = *natural = orientation == GTK_ORIENTATION_HORIZONTAL
                            ? 4 * SCALE_WIDTH
                            : 2 * LEAST_STRIP_HEIGHT + AXIS_HEIGHT;
}

static void
ent_strip_chart_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  EntStripChart *self = ENT_STRIP_CHART (widget);
  int room = height - AXIS_HEIGHT - row_height (self->trials) - row_height (self->markers);
  gboolean live = self->strips->len > 0 && ent_strip_curve (self->strips->pdata[0], 0)->live;
  gboolean scrolls =
      self->total_weight * (live ? LEAST_LIVE_STRIP_HEIGHT : LEAST_STRIP_HEIGHT) > room;
  int bar = 0;

  gtk_widget_set_child_visible (self->scrollbar, scrolls);
  self->strip_height = scrolls ? LEAST_STRIP_HEIGHT : room / fmax (self->total_weight, 1);
  gtk_adjustment_configure (self->scroll, gtk_adjustment_get_value (self->scroll), 0,
                            fmax (self->total_weight * self->strip_height, room),
                            self->strip_height / 2, room, room);
  if (scrolls) {
    gtk_widget_measure (self->scrollbar, GTK_ORIENTATION_HORIZONTAL, -1, &bar, NULL, NULL, NULL);
    gtk_widget_size_allocate (self->scrollbar, &(GtkAllocation){ width - bar, 0, bar, room }, -1);
  }
  self->area = (GdkRectangle){ SCALE_WIDTH, 0, width - SCALE_WIDTH - RIGHT_MARGIN - bar, room };
  gtk_widget_measure (GTK_WIDGET (self->canvas), GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL,
                      NULL);
  gtk_widget_size_allocate (GTK_WIDGET (self->canvas), &self->area, -1);
}

static void
ent_strip_chart_dispose (GObject *object)
{
  EntStripChart *self = ENT_STRIP_CHART (object);

  g_clear_pointer (&self->scrollbar, gtk_widget_unparent);
  if (self->canvas)
    gtk_widget_unparent ((GtkWidget *) g_steal_pointer (&self->canvas));
  g_clear_object (&self->timeline);
  g_clear_pointer (&self->strips, g_ptr_array_unref);
  g_clear_pointer (&self->markers, g_array_unref);
  g_clear_pointer (&self->trials, g_array_unref);
  g_clear_pointer (&self->excluded, g_array_unref);
  G_OBJECT_CLASS (ent_strip_chart_parent_class)->dispose (object);
}

static void
ent_strip_chart_class_init (EntStripChartClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = ent_strip_chart_dispose;
  widget_class->snapshot = ent_strip_chart_snapshot;
  widget_class->measure = ent_strip_chart_measure;
  widget_class->size_allocate = ent_strip_chart_size_allocate;
  gtk_widget_class_set_css_name (widget_class, "stripchart");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  g_signal_new ("threshold-dragged", ENT_TYPE_STRIP_CHART, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_DOUBLE);
}

static void
ent_strip_chart_init (EntStripChart *self)
{
  self->strips = ent_strips_new ();
  self->selection = (EntSpan){ NAN, NAN };
  self->cursor = NAN;
  self->focused = -1;
  self->timeline = ent_timeline_new ();
  self->canvas = ent_canvas_new (ent_renderer_uses_gl ());
  self->scroll = gtk_adjustment_new (0, 0, 0, 0, 0, 0);
  self->scrollbar = gtk_scrollbar_new (GTK_ORIENTATION_VERTICAL, self->scroll);
  gtk_widget_set_parent (GTK_WIDGET (self->canvas), GTK_WIDGET (self));
  gtk_widget_set_parent (self->scrollbar, GTK_WIDGET (self));
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
  gtk_widget_set_overflow (GTK_WIDGET (self), GTK_OVERFLOW_HIDDEN);

  g_signal_connect_object (self->timeline, "changed", G_CALLBACK (redraw), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->scroll, "value-changed", G_CALLBACK (redraw), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark", G_CALLBACK (redraw),
                           self, G_CONNECT_SWAPPED);
}

EntTimeline *
ent_strip_chart_timeline (EntStripChart *self)
{
  return self->timeline;
}

void
ent_strip_chart_set_strips (EntStripChart *self, GPtrArray *strips)
{
  g_ptr_array_ref (strips);
  g_ptr_array_unref (self->strips);
  self->strips = strips;
  self->total_weight = 0;
  for (guint i = 0; i < strips->len; i++)
    self->total_weight += weight (strips->pdata[i]);
  gtk_widget_queue_allocate (GTK_WIDGET (self));
  redraw (self);
}

GPtrArray *
ent_strip_chart_strips (EntStripChart *self)
{
  return self->strips;
}

void
ent_strip_chart_set_marks (EntStripChart *self, GArray *markers, GArray *trials)
{
  g_clear_pointer (&self->markers, g_array_unref);
  g_clear_pointer (&self->trials, g_array_unref);
  self->markers = markers ? g_array_ref (markers) : NULL;
  self->trials = trials ? g_array_ref (trials) : NULL;
  gtk_widget_queue_allocate (GTK_WIDGET (self));
  redraw (self);
}

void
ent_strip_chart_set_excluded (EntStripChart *self, GArray *spans)
{
  g_clear_pointer (&self->excluded, g_array_unref);
  self->excluded = g_array_new (FALSE, FALSE, sizeof (EntSpan));
  g_array_append_vals (self->excluded, spans->data, spans->len);
  redraw (self);
}

void
ent_strip_chart_select (EntStripChart *self, EntSpan span)
{
  self->selection = span;
  redraw (self);
}

void
ent_strip_chart_set_cursor (EntStripChart *self, double time)
{
  if (time == self->cursor || (isnan (time) && isnan (self->cursor)))
    return;
  self->cursor = time;
  redraw (self);
}

double
ent_strip_chart_cursor (EntStripChart *self)
{
  EntSpan shown = ent_timeline_span (self->timeline);

  return self->cursor >= shown.start && self->cursor <= shown.end ? self->cursor : NAN;
}

void
ent_strip_chart_focus_strip (EntStripChart *self, int index)
{
  double top = 0;

  self->focused = index;
  for (int i = 0; i <= index && i < (int) self->strips->len; i++) {
    double height = weight (self->strips->pdata[i]) * self->strip_height;

    if (i == index)
      gtk_adjustment_clamp_page (self->scroll, top, top + height);
    top += height;
  }
  redraw (self);
}

void
ent_strip_chart_follow (EntStripChart *self, double now, double length, double origin)
{
  /* Moving by whole columns keeps each sample in its column, so the signal does not shimmer. */
  double column =
      length / MAX (self->area.width * gtk_widget_get_scale_factor (GTK_WIDGET (self)), 1);
  double end = floor (now / column) * column;

  self->origin = isnan (origin) ? end : origin;
  ent_timeline_reset (self->timeline, (EntSpan){ end - length, end });
}

double
ent_strip_chart_share_at (EntStripChart *self, double x)
{
  return (x - self->area.x) / MAX (self->area.width, 1);
}

double
ent_strip_chart_time_at (EntStripChart *self, double x)
{
  return ent_timeline_span (self->timeline).start +
         ent_strip_chart_share_at (self, x) * ent_timeline_length (self->timeline);
}

gboolean
ent_strip_chart_lane_at (EntStripChart *self, double y, EntLane *lane)
{
  g_autoptr (GArray) lanes = visible_lanes (self);

  for (guint i = 0; i < lanes->len && y < self->area.height; i++) {
    *lane = g_array_index (lanes, EntLane, i);
    if (y >= lane->top && y < lane->bottom)
      return TRUE;
  }
  return FALSE;
}

void
ent_strip_chart_scroll (EntStripChart *self, double strips)
{
  gtk_adjustment_set_value (self->scroll,
                            gtk_adjustment_get_value (self->scroll) + strips * self->strip_height);
}

void
ent_strip_chart_hold_scales (EntStripChart *self, gboolean hold)
{
  self->scales_held = hold;
  redraw (self);
}

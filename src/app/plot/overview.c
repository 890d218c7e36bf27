/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/overview.h"

#include "app/plot/pen.h"

#define LEAST_FRAME_WIDTH 4

struct _EntOverview {
  GtkWidget parent_instance;
  EntTimeline *timeline;
  EntStrip *strip;
  double drag_start; /* of the timeline */
};

G_DEFINE_FINAL_TYPE (EntOverview, ent_overview, GTK_TYPE_WIDGET)

static void
draw_signal (EntOverview *self, const EntPen *pen)
{
  g_autoptr (EntPicture) picture = ent_picture_new ();
  const EntCurve *curve = ent_strip_curve (self->strip, 0);
  GdkRGBA ink = ent_pen_ink (pen, 0.4F);

  ent_picture_begin (picture, (int) pen->area.size.width * pen->scale,
                     (int) pen->area.size.height * pen->scale);
  ent_strips_reduce (&self->strip, 1, pen->span, picture->width);
  ent_strip_fit_scale (self->strip);
  ent_picture_add (
      picture, curve->low, curve->high,
      &(EntPlacement){ self->strip->min, self->strip->max, 0, picture->height, pen->scale }, &ink);
  ent_picture_snapshot (picture, pen->snapshot, pen->scale);
}

static void
draw_frame (EntOverview *self, const EntPen *pen)
{
  const GdkRGBA edge = { 0.21F, 0.52F, 0.89F, 1 };
  const GdkRGBA tint = { edge.red, edge.green, edge.blue, 0.15F };
  EntSpan shown = ent_timeline_span (self->timeline);
  double left = fmin (ent_pen_x (pen, shown.start), pen->area.size.width - LEAST_FRAME_WIDTH);
  double width = fmax (ent_pen_x (pen, shown.end) - left, LEAST_FRAME_WIDTH);
  double height = pen->area.size.height;

  ent_pen_fill (pen, tint, left, 0, width, height);
  ent_pen_fill (pen, edge, left, 0, 2, height);
  ent_pen_fill (pen, edge, left + width - 2, 0, 2, height);
}

static void
ent_overview_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  EntOverview *self = ENT_OVERVIEW (widget);
  EntPen pen;

  if (!self->strip || gtk_widget_get_width (widget) == 0 || gtk_widget_get_height (widget) == 0)
    return;
  ent_pen_init (&pen, widget, snapshot);
  pen.span = ent_timeline_bounds (self->timeline);
  graphene_rect_init (&pen.area, 0, 0, gtk_widget_get_width (widget),
                      gtk_widget_get_height (widget));
  draw_signal (self, &pen);
  draw_frame (self, &pen);
}

static double
seconds_per_pixel (EntOverview *self)
{
  EntSpan bounds = ent_timeline_bounds (self->timeline);

  return (bounds.end - bounds.start) / MAX (gtk_widget_get_width (GTK_WIDGET (self)), 1);
}

static void
on_drag_begin (EntOverview *self, double x, double y)
{
  double time = ent_timeline_bounds (self->timeline).start + x * seconds_per_pixel (self);
  EntSpan shown = ent_timeline_span (self->timeline);

  if (time < shown.start || time > shown.end)
    ent_timeline_move_to (self->timeline, time - ent_timeline_length (self->timeline) / 2);
  self->drag_start = ent_timeline_span (self->timeline).start;
}

static void
on_drag_update (EntOverview *self, double dx, double dy)
{
  ent_timeline_move_to (self->timeline, self->drag_start + dx * seconds_per_pixel (self));
}

static void
ent_overview_dispose (GObject *object)
{
  EntOverview *self = ENT_OVERVIEW (object);

  g_clear_object (&self->timeline);
  g_clear_pointer (&self->strip, ent_strip_unref);
  G_OBJECT_CLASS (ent_overview_parent_class)->dispose (object);
}

static void
ent_overview_class_init (EntOverviewClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = ent_overview_dispose;
  GTK_WIDGET_CLASS (klass)->snapshot = ent_overview_snapshot;
  gtk_widget_class_set_css_name (GTK_WIDGET_CLASS (klass), "overview");
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
ent_overview_init (EntOverview *self)
{
  GtkGesture *drag = gtk_gesture_drag_new ();

  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drag));
}

void
ent_overview_set_timeline (EntOverview *self, EntTimeline *timeline)
{
  self->timeline = g_object_ref (timeline);
  g_signal_connect_object (timeline, "changed", G_CALLBACK (gtk_widget_queue_draw), self,
                           G_CONNECT_SWAPPED);
}

void
ent_overview_set_curve (EntOverview *self, const EntCurve *curve)
{
  const EntCurve *shown = self->strip ? ent_strip_curve (self->strip, 0) : NULL;

  if (curve && shown && curve->stream == shown->stream && curve->channel == shown->channel)
    return;
  g_clear_pointer (&self->strip, ent_strip_unref);
  if (curve) {
    EntCurve own = { .stream = ent_stream_ref (curve->stream), .channel = curve->channel };

    self->strip = ent_strip_new ();
    g_array_append_val (self->strip->curves, own);
  }
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

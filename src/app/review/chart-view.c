/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/chart-view.h"

#include "app/review/chart-picture.h"
#include "app/widgets.h"
#include "app/work.h"

/* Lengths are in pixels. */
#define FONT_SIZE 12.5
#define ENLARGED_FONT_SIZE 15.0
#define LEAST_WIDTH 200
#define TALLEST_PLOT 360
#define RULE_REACH 8

struct _EntChartView {
  GtkWidget parent_instance;
  gboolean enlarged;
  EntResult *result;
  const EntChart *chart;
  EntChartPicture *picture;
  gboolean drawing;
  GtkWidget *scroller; /* around it, while it is mapped */

  const char *held_option; /* that of the rule being dragged, or NULL */
  EntRuleHandle held;      /* its `rule` does not outlast the picture */
  double held_scale;
  double held_from;
  double held_at;
};

G_DEFINE_FINAL_TYPE (EntChartView, ent_chart_view, GTK_TYPE_WIDGET)

static double
font_size (EntChartView *self)
{
  return self->enlarged ? ENLARGED_FONT_SIZE : FONT_SIZE;
}

static EntChartPicture
wanted_picture (EntChartView *self)
{
  GtkWidget *widget = GTK_WIDGET (self);

  return (EntChartPicture){ self->result,
                            self->chart,
                            gtk_widget_get_width (widget),
                            gtk_widget_get_height (widget),
                            gtk_widget_get_scale_factor (widget),
                            { adw_style_manager_get_dark (adw_style_manager_get_default ()),
                              font_size (self), TRUE } };
}

static gboolean
is_in_sight (EntChartView *self)
{
  graphene_rect_t bounds;

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)) || gtk_widget_get_height (GTK_WIDGET (self)) == 0)
    return FALSE;
  if (!self->scroller || !gtk_widget_compute_bounds (GTK_WIDGET (self), self->scroller, &bounds))
    return TRUE;
  return bounds.origin.y < (float) gtk_widget_get_height (self->scroller) &&
         bounds.origin.y + bounds.size.height > 0;
}

static void
on_drawn (gpointer owner, gpointer picture)
{
  EntChartView *self = owner;

  self->drawing = FALSE;
  g_clear_pointer (&self->picture, ent_chart_picture_unref);
  self->picture = ent_chart_picture_ref (picture);
  gtk_widget_queue_draw (owner);
}

/* Scrolling, or a change above it, brings a widget into sight without telling it. So this is asked
 * after every frame. */
static void
update_picture (EntChartView *self)
{
  static const EntWork work = { ent_chart_picture_draw, on_drawn, ent_chart_picture_unref };
  EntChartPicture wanted = wanted_picture (self);

  if (!self->chart || self->drawing || ent_chart_pictures_alike (self->picture, &wanted) ||
      !is_in_sight (self))
    return;
  self->drawing = TRUE;
  ent_work_start (&work, self, ent_chart_picture_new (&wanted));
}

/* Rules */

static const EntRuleHandle *
handle_at (EntChartView *self, guint index)
{
  const GArray *handles = self->picture ? self->picture->look.handles : NULL;

  return handles && index < handles->len ? &g_array_index (handles, EntRuleHandle, index) : NULL;
}

static double
handle_x (const EntRuleHandle *handle)
{
  return handle->area.x + handle->area.width * ent_range_fraction (handle->range, handle->rule->x);
}

static const EntRuleHandle *
nearest_handle (EntChartView *self, double x, double y)
{
  const EntRuleHandle *nearest = NULL;
  double least = RULE_REACH;

  for (guint i = 0; handle_at (self, i); i++) {
    const EntRuleHandle *handle = handle_at (self, i);
    gboolean level =
        y > handle->area.y - 2 * RULE_REACH && y < handle->area.y + handle->area.height;

    if (level && fabs (handle_x (handle) - x) < least) {
      least = fabs (handle_x (handle) - x);
      nearest = handle;
    }
  }
  return nearest;
}

static void
on_motion (EntChartView *self, double x, double y)
{
  gtk_widget_set_cursor_from_name (
      GTK_WIDGET (self), self->held_option || nearest_handle (self, x, y) ? "ew-resize" : NULL);
}

static void
on_drag_begin (EntChartView *self, double x, double y, GtkGesture *gesture)
{
  const EntRuleHandle *handle = nearest_handle (self, x, y);

  gtk_gesture_set_state (gesture, handle ? GTK_EVENT_SEQUENCE_CLAIMED : GTK_EVENT_SEQUENCE_DENIED);
  if (!handle)
    return;
  self->held = *handle;
  self->held_option = handle->rule->option;
  self->held_scale = handle->rule->scale;
  self->held_at = self->held_from = handle_x (handle);
}

static void
on_drag_update (EntChartView *self, double across)
{
  const cairo_rectangle_t *area = &self->held.area;

  self->held_at = CLAMP (self->held_from + across, area->x, area->x + area->width);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
on_drag_end (EntChartView *self, double across)
{
  const char *option = g_steal_pointer (&self->held_option);

  on_drag_update (self, across);
  if (!option || fabs (across) < 1)
    return;

  double fraction = (self->held_at - self->held.area.x) / self->held.area.width;
  g_signal_emit_by_name (self, "rule-moved", option,
                         self->held_scale * ent_range_value (self->held.range, fraction));
}

static void
on_drag_cancel (EntChartView *self)
{
  self->held_option = NULL;
}

/* The widget */

static void
ent_chart_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  EntChartView *self = ENT_CHART_VIEW (widget);
  graphene_rect_t bounds =
      GRAPHENE_RECT_INIT (0, 0, gtk_widget_get_width (widget), gtk_widget_get_height (widget));

  if (self->picture && self->picture->texture)
    gtk_snapshot_append_texture (snapshot, self->picture->texture, &bounds);
  if (self->held_option)
    gtk_snapshot_append_color (
        snapshot, &(GdkRGBA){ 0.21F, 0.52F, 0.89F, 1 },
        &GRAPHENE_RECT_INIT (self->held_at - 1, self->held.area.y, 2, self->held.area.height));
}

static GtkSizeRequestMode
ent_chart_view_get_request_mode (GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
ent_chart_view_measure (GtkWidget *widget, GtkOrientation orientation, int width, int *minimum,
                        int *natural, int *minimum_baseline, int *natural_baseline)
{
  EntChartView *self = ENT_CHART_VIEW (widget);
  double size = LEAST_WIDTH;

  if (orientation == GTK_ORIENTATION_VERTICAL && self->chart) {
    /* An enlarged chart takes what room there is, and scrolls only if that is far too little. */
    size = ent_chart_height (self->chart, width < 0 ? G_MAXINT16 : width, font_size (self));
    if (self->chart->panels->len == 0)
      size = fmin (size, TALLEST_PLOT);
    size *= self->enlarged ? 0.65 : 1;
  }
  *minimum = *natural = (int) size;
}

static void
ent_chart_view_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (ent_chart_view_parent_class)->map (widget);
  ENT_CHART_VIEW (widget)->scroller = gtk_widget_get_ancestor (widget, GTK_TYPE_SCROLLED_WINDOW);
  ent_listen (gtk_widget_get_frame_clock (widget), "after-paint", G_CALLBACK (update_picture),
              widget);
}

static void
ent_chart_view_unmap (GtkWidget *widget)
{
  g_signal_handlers_disconnect_by_func (gtk_widget_get_frame_clock (widget), update_picture,
                                        widget);
  GTK_WIDGET_CLASS (ent_chart_view_parent_class)->unmap (widget);
}

static void
ent_chart_view_finalize (GObject *object)
{
  EntChartView *self = ENT_CHART_VIEW (object);

  g_clear_pointer (&self->picture, ent_chart_picture_unref);
  g_clear_pointer (&self->result, ent_result_unref);
  G_OBJECT_CLASS (ent_chart_view_parent_class)->finalize (object);
}

static void
ent_chart_view_class_init (EntChartViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_chart_view_finalize;
  widget_class->snapshot = ent_chart_view_snapshot;
  widget_class->get_request_mode = ent_chart_view_get_request_mode;
  widget_class->measure = ent_chart_view_measure;
  widget_class->map = ent_chart_view_map;
  widget_class->unmap = ent_chart_view_unmap;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
  g_signal_new ("rule-moved", ENT_TYPE_CHART_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_DOUBLE);
}

static void
ent_chart_view_init (EntChartView *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkGesture *drag = gtk_gesture_drag_new ();

  ent_listen (motion, "motion", G_CALLBACK (on_motion), self);
  ent_listen (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  ent_listen (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  ent_listen (drag, "drag-end", G_CALLBACK (on_drag_end), self);
  ent_listen (drag, "cancel", G_CALLBACK (on_drag_cancel), self);
  ent_listen (adw_style_manager_get_default (), "notify::dark", G_CALLBACK (gtk_widget_queue_draw),
              self);
  gtk_widget_add_controller (GTK_WIDGET (self), motion);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drag));
}

GtkWidget *
ent_chart_view_new (gboolean enlarged)
{
  EntChartView *self = g_object_new (ENT_TYPE_CHART_VIEW, "name", "chart_view", NULL);

  self->enlarged = enlarged;
  return GTK_WIDGET (self);
}

void
ent_chart_view_show (EntChartView *self, EntResult *result, const EntChart *chart)
{
  g_autoptr (EntResult) earlier = self->result;
  gboolean same_size = self->chart && self->chart->type == chart->type &&
                       self->chart->wide == chart->wide &&
                       self->chart->panels->len == chart->panels->len;

  self->result = ent_result_ref (result);
  self->chart = chart;
  ent_widget_set_label (GTK_WIDGET (self), chart->title ? chart->title : "");
  if (same_size)
    update_picture (self);
  else
    gtk_widget_queue_resize (GTK_WIDGET (self));
}

gboolean
ent_chart_view_is_drawn (EntChartView *self)
{
  EntChartPicture wanted = wanted_picture (self);

  return ent_chart_pictures_alike (self->picture, &wanted);
}

gboolean
ent_chart_view_locate_rule (EntChartView *self, const char *option, graphene_point_t *place)
{
  for (guint i = 0; handle_at (self, i); i++) {
    const EntRuleHandle *handle = handle_at (self, i);

    if (g_str_equal (handle->rule->option, option)) {
      *place = GRAPHENE_POINT_INIT (handle_x (handle), handle->area.y + handle->area.height / 2);
      return TRUE;
    }
  }
  return FALSE;
}

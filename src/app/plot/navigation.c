/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/navigation.h"

#define WHEEL_ZOOM 1.25
#define PAN_SHARE 0.1
#define TOUCHPAD_PIXELS_PER_NOTCH 30.0
/* How near to a threshold line the pointer takes hold of it, in pixels. */
#define GRAB_DISTANCE 6

typedef struct {
  EntStripChart *chart;
  EntTimeline *timeline;
  gboolean explore;
  double pointer_x;
  double drag_start; /* of the timeline */
  EntLane held;      /* its strip is NULL unless a threshold is being dragged */
} Navigation;

static void
navigation_free (gpointer data)
{
  Navigation *navigation = data;

  g_clear_pointer (&navigation->held.strip, ent_strip_unref);
  g_free (navigation);
}

static gboolean
find_threshold (Navigation *navigation, double y, EntLane *lane)
{
  return ent_strip_chart_lane_at (navigation->chart, y, lane) && lane->strip->tunable &&
         fabs (ent_lane_y (lane, lane->strip->threshold) - y) <= GRAB_DISTANCE;
}

static void
on_motion (GtkEventControllerMotion *controller, double x, double y, Navigation *navigation)
{
  EntLane lane;

  /* GTK repeats the last motion after a redraw, which must not undo what the keys did. */
  if (x != navigation->pointer_x)
    ent_strip_chart_set_cursor (navigation->chart, ent_strip_chart_time_at (navigation->chart, x));
  navigation->pointer_x = x;
  gtk_widget_set_cursor_from_name (
      GTK_WIDGET (navigation->chart),
      navigation->held.strip || find_threshold (navigation, y, &lane) ? "ns-resize" : NULL);
}

static void
on_leave (Navigation *navigation)
{
  ent_strip_chart_set_cursor (navigation->chart, NAN);
}

static gboolean
on_scroll (GtkEventControllerScroll *controller, double dx, double dy, Navigation *navigation)
{
  GdkModifierType modifiers =
      gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (controller));
  double share = ent_strip_chart_share_at (navigation->chart, navigation->pointer_x);

  if (gtk_event_controller_scroll_get_unit (controller) == GDK_SCROLL_UNIT_SURFACE) {
    dx /= TOUCHPAD_PIXELS_PER_NOTCH;
    dy /= TOUCHPAD_PIXELS_PER_NOTCH;
  }
  if (!navigation->explore || share < 0 || share > 1 || (modifiers & GDK_SHIFT_MASK))
    ent_strip_chart_scroll (navigation->chart, dy / 2);
  else if (fabs (dx) > fabs (dy))
    ent_timeline_pan (navigation->timeline, dx * PAN_SHARE);
  else
    ent_timeline_zoom (navigation->timeline, pow (WHEEL_ZOOM, -dy), share);
  return GDK_EVENT_STOP;
}

static void
on_drag_begin (GtkGestureDrag *gesture, double x, double y, Navigation *navigation)
{
  GtkWidget *chart = GTK_WIDGET (navigation->chart);
  EntLane lane;

  if (gtk_widget_pick (chart, x, y, GTK_PICK_DEFAULT) != chart) {
    gtk_gesture_set_state (GTK_GESTURE (gesture), GTK_EVENT_SEQUENCE_DENIED);
    return;
  }
  gtk_widget_grab_focus (chart);
  navigation->drag_start = ent_timeline_span (navigation->timeline).start;
  if (find_threshold (navigation, y, &lane)) {
    navigation->held = lane;
    ent_strip_ref (lane.strip);
    ent_strip_chart_hold_scales (navigation->chart, TRUE);
  }
}

static void
on_drag_update (GtkGestureDrag *gesture, double dx, double dy, Navigation *navigation)
{
  const EntLane *held = &navigation->held;
  double x = 0;
  double y = 0;

  gtk_gesture_drag_get_start_point (gesture, &x, &y);
  if (held->strip) {
    g_signal_emit_by_name (
        navigation->chart, "threshold-dragged",
        ent_lane_value (held, CLAMP (y + dy, held->signal_top, held->signal_bottom)));
    return;
  }

  double moved = ent_strip_chart_share_at (navigation->chart, x + dx) -
                 ent_strip_chart_share_at (navigation->chart, x);
  ent_timeline_move_to (navigation->timeline,
                        navigation->drag_start -
                            moved * ent_timeline_length (navigation->timeline));
}

static void
on_drag_end (GtkGestureDrag *gesture, double dx, double dy, Navigation *navigation)
{
  g_clear_pointer (&navigation->held.strip, ent_strip_unref);
  ent_strip_chart_hold_scales (navigation->chart, FALSE);
}

static gboolean
explore_by_key (EntTimeline *timeline, guint key)
{
  switch (key) {
  case GDK_KEY_plus:
  case GDK_KEY_equal:
  case GDK_KEY_KP_Add:
    ent_timeline_zoom (timeline, ENT_ZOOM_STEP, 0.5);
    return TRUE;
  case GDK_KEY_minus:
  case GDK_KEY_KP_Subtract:
    ent_timeline_zoom (timeline, 1 / ENT_ZOOM_STEP, 0.5);
    return TRUE;
  case GDK_KEY_0:
    ent_timeline_fit (timeline);
    return TRUE;
  case GDK_KEY_Left:
  case GDK_KEY_Right:
    ent_timeline_pan (timeline, key == GDK_KEY_Left ? -PAN_SHARE : PAN_SHARE);
    return TRUE;
  case GDK_KEY_Page_Up:
  case GDK_KEY_Page_Down:
    ent_timeline_pan (timeline, key == GDK_KEY_Page_Up ? -1 : 1);
    return TRUE;
  case GDK_KEY_Home:
  case GDK_KEY_End:
    ent_timeline_move_to (timeline, key == GDK_KEY_Home ? -INFINITY : INFINITY);
    return TRUE;
  default:
    return FALSE;
  }
}

static gboolean
on_key (GtkEventControllerKey *controller, guint key, guint code, GdkModifierType modifiers,
        Navigation *navigation)
{
  if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
    return GDK_EVENT_PROPAGATE;
  if (key != GDK_KEY_Up && key != GDK_KEY_Down)
    return navigation->explore && explore_by_key (navigation->timeline, key);
  ent_strip_chart_scroll (navigation->chart, key == GDK_KEY_Up ? -1 : 1);
  return GDK_EVENT_STOP;
}

void
ent_navigation_attach (EntStripChart *chart, gboolean explore)
{
  Navigation *navigation = g_new (Navigation, 1);
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkEventController *wheel =
      gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);

  *navigation = (Navigation){ chart, ent_strip_chart_timeline (chart), explore };
  g_object_set_data_full (G_OBJECT (chart), "ent-navigation", navigation, navigation_free);
  g_signal_connect (keys, "key-pressed", G_CALLBACK (on_key), navigation);
  g_signal_connect (wheel, "scroll", G_CALLBACK (on_scroll), navigation);
  gtk_widget_add_controller (GTK_WIDGET (chart), keys);
  gtk_widget_add_controller (GTK_WIDGET (chart), wheel);
  if (!explore)
    return;

  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkGesture *drag = gtk_gesture_drag_new ();
  g_signal_connect (motion, "enter", G_CALLBACK (on_motion), navigation);
  g_signal_connect (motion, "motion", G_CALLBACK (on_motion), navigation);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), navigation);
  /* Any button pans, so that one is left when a tool has taken the first. */
  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (drag), 0);
  g_signal_connect (drag, "drag-begin", G_CALLBACK (on_drag_begin), navigation);
  g_signal_connect (drag, "drag-update", G_CALLBACK (on_drag_update), navigation);
  g_signal_connect (drag, "drag-end", G_CALLBACK (on_drag_end), navigation);
  /* Early, so that a tool can give the pointer another shape. */
  gtk_event_controller_set_propagation_phase (motion, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (GTK_WIDGET (chart), motion);
  gtk_widget_add_controller (GTK_WIDGET (chart), GTK_EVENT_CONTROLLER (drag));
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/tools.h"

#include <glib/gi18n-lib.h>

#include "app/review/editing.h"

/* In pixels: how near the pointer must be, how far a click may stray, and a key's step. */
#define REACH 7
#define CLICK_SLOP 4
#define KEY_STEP 4

#define NO_SPAN ((EntSpan){ NAN, NAN })

struct _EntTools {
  EntStripChart *chart;
  EntTimeline *timeline;
  EntDocument *document;
  EntTool tool;
  double anchor; /* the fixed end of the span being drawn, or NaN */
  int adjusted;  /* the span that it replaces, or -1 */
  int strip;     /* the one whose events the keys work on */
};

static gboolean
draws_spans (const EntTools *tools)
{
  return tools->tool == ENT_TOOL_EXCLUDE || tools->tool == ENT_TOOL_TRIAL;
}

static EntSpans
span_kind (const EntTools *tools)
{
  return tools->tool == ENT_TOOL_TRIAL ? ENT_SPANS_TRIALS : ENT_SPANS_EXCLUDED;
}

static double
seconds (const EntTools *tools, double pixels)
{
  return ent_strip_chart_time_at (tools->chart, pixels) - ent_strip_chart_time_at (tools->chart, 0);
}

static void
conclude (EntTools *tools, gboolean done)
{
  if (done)
    ent_document_commit (tools->document);
  else
    gtk_widget_error_bell (GTK_WIDGET (tools->chart));
}

static void
toggle_event (EntTools *tools, const EntStrip *strip, double time, double reach)
{
  EntEdits *edits = ent_document_edits (tools->document);

  conclude (tools, strip && strip->key &&
                       (ent_editing_drop_event (edits, strip, time, reach) ||
                        ent_editing_add_event (edits, strip, time, reach)));
}

/* Spans */

static void
abandon_span (EntTools *tools)
{
  tools->anchor = NAN;
  ent_strip_chart_select (tools->chart, NO_SPAN);
}

/* The span with an edge at the time, or -1. `far_end` becomes its other edge. */
static int
find_edge (const EntTools *tools, double time, double *far_end)
{
  const EntEdits *edits = ent_document_edits (tools->document);
  double reach = seconds (tools, REACH);
  int found = -1;

  for (guint i = 0; i < ent_spans_count (edits, span_kind (tools)); i++) {
    EntSpan span = ent_spans_get (edits, span_kind (tools), i);
    double distance = fmin (fabs (time - span.start), fabs (time - span.end));

    if (distance <= reach) {
      reach = distance;
      *far_end = distance == fabs (time - span.start) ? span.end : span.start;
      found = (int) i;
    }
  }
  return found;
}

/* To the millisecond, and within the recording. */
static EntSpan
span_to (const EntTools *tools, double time)
{
  EntSpan bounds = ent_timeline_bounds (tools->timeline);

  time = round (time * 1000) / 1000;
  return (EntSpan){ fmax (fmin (time, tools->anchor), bounds.start),
                    fmin (fmax (time, tools->anchor), bounds.end) };
}

static void
begin_span (EntTools *tools, double time)
{
  tools->anchor = round (time * 1000) / 1000;
  tools->adjusted = find_edge (tools, time, &tools->anchor);
  ent_strip_chart_select (tools->chart, span_to (tools, time));
}

static void
stretch_span (EntTools *tools, double time)
{
  if (!isnan (tools->anchor))
    ent_strip_chart_select (tools->chart, span_to (tools, time));
}

static void
finish_span (EntTools *tools, double time)
{
  EntEdits *edits = ent_document_edits (tools->document);
  EntSpan span = span_to (tools, time);

  if (!isnan (tools->anchor) && span.end > span.start) {
    if (tools->adjusted >= 0)
      ent_spans_move (edits, span_kind (tools), tools->adjusted, span);
    else
      ent_spans_add (edits, span_kind (tools), span);
    ent_document_commit (tools->document);
  }
  abandon_span (tools);
}

/* The pointer */

static void
on_motion (GtkEventControllerMotion *controller, double x, double y, EntTools *tools)
{
  double time = ent_strip_chart_time_at (tools->chart, x);
  double far_end = 0;
  EntLane lane;

  if (draws_spans (tools))
    gtk_widget_set_cursor_from_name (GTK_WIDGET (tools->chart),
                                     find_edge (tools, time, &far_end) >= 0 ? "col-resize"
                                                                            : "crosshair");
  else if (tools->tool == ENT_TOOL_EVENTS && ent_strip_chart_lane_at (tools->chart, y, &lane) &&
           lane.strip->key)
    gtk_widget_set_cursor_from_name (GTK_WIDGET (tools->chart), "pointer");
}

static void
on_drag_begin (GtkGestureDrag *gesture, double x, double y, EntTools *tools)
{
  GtkWidget *chart = GTK_WIDGET (tools->chart);

  if (gtk_widget_pick (chart, x, y, GTK_PICK_DEFAULT) != chart ||
      ent_strip_chart_share_at (tools->chart, x) < 0) {
    abandon_span (tools);
    gtk_gesture_set_state (GTK_GESTURE (gesture), GTK_EVENT_SEQUENCE_DENIED);
  } else if (draws_spans (tools)) {
    gtk_gesture_set_state (GTK_GESTURE (gesture), GTK_EVENT_SEQUENCE_CLAIMED);
    gtk_widget_grab_focus (chart);
    begin_span (tools, ent_strip_chart_time_at (tools->chart, x));
  }
}

static void
on_drag_update (GtkGestureDrag *gesture, double dx, double dy, EntTools *tools)
{
  double x = 0;

  gtk_gesture_drag_get_start_point (gesture, &x, NULL);
  stretch_span (tools, ent_strip_chart_time_at (tools->chart, x + dx));
}

static void
on_drag_end (GtkGestureDrag *gesture, double dx, double dy, EntTools *tools)
{
  GtkWidget *chart = GTK_WIDGET (tools->chart);
  double x = 0;
  double y = 0;
  EntLane lane;

  gtk_gesture_drag_get_start_point (gesture, &x, &y);

  double time = ent_strip_chart_time_at (tools->chart, x + dx);
  if (fabs (dx) > CLICK_SLOP)
    finish_span (tools, time);
  else if (tools->tool == ENT_TOOL_EVENTS && fabs (dy) <= CLICK_SLOP &&
           gtk_widget_pick (chart, x, y, GTK_PICK_DEFAULT) == chart &&
           ent_strip_chart_share_at (tools->chart, x) >= 0 &&
           ent_strip_chart_lane_at (tools->chart, y, &lane))
    toggle_event (tools, lane.strip, time, seconds (tools, REACH));
  abandon_span (tools);
}

/* The keyboard */

static const EntStrip *
key_strip (const EntTools *tools)
{
  GPtrArray *strips = ent_strip_chart_strips (tools->chart);
  const EntStrip *strip = (guint) tools->strip < strips->len ? strips->pdata[tools->strip] : NULL;

  return strip && strip->key ? strip : NULL;
}

static void
change_strip (EntTools *tools, int direction)
{
  tools->strip += direction;
  if (!key_strip (tools))
    tools->strip -= direction;
  ent_strip_chart_focus_strip (tools->chart, tools->strip);
}

static void
move_cursor (EntTools *tools, double time)
{
  EntSpan bounds = ent_timeline_bounds (tools->timeline);
  EntSpan shown = ent_timeline_span (tools->timeline);

  time = CLAMP (time, bounds.start, bounds.end);
  if (time < shown.start || time > shown.end)
    ent_timeline_move_to (tools->timeline, time - ent_timeline_length (tools->timeline) / 2);
  ent_strip_chart_set_cursor (tools->chart, time);
  stretch_span (tools, time);
}

static void
consider (double time, double from, int direction, double *best)
{
  if ((time - from) * direction > 0 && !(fabs (time - from) >= fabs (*best - from)))
    *best = time;
}

/* The next event or correction, or with a tool for spans, the next edge. */
static double
next_stop (const EntTools *tools, double from, int direction)
{
  const EntEdits *edits = ent_document_edits (tools->document);
  const EntStrip *strip = draws_spans (tools) ? NULL : key_strip (tools);
  double best = NAN;

  for (guint i = 0; strip && i < strip->event_times->len; i++)
    consider (g_array_index (strip->event_times, double, i), from, direction, &best);
  for (guint i = 0; strip && i < strip->corrections->len; i++)
    consider (g_array_index (strip->corrections, EntCorrection, i).time, from, direction, &best);
  for (guint i = 0; !strip && i < ent_spans_count (edits, span_kind (tools)); i++) {
    consider (ent_spans_get (edits, span_kind (tools), i).start, from, direction, &best);
    consider (ent_spans_get (edits, span_kind (tools), i).end, from, direction, &best);
  }
  return isnan (best) ? from : best;
}

static void
use_at (EntTools *tools, double time)
{
  if (tools->tool == ENT_TOOL_EVENTS)
    toggle_event (tools, key_strip (tools), time, seconds (tools, KEY_STEP / 2.0));
  else if (draws_spans (tools) && isnan (tools->anchor))
    begin_span (tools, time);
  else
    finish_span (tools, time);
}

static void
delete_at (EntTools *tools, double time)
{
  EntEdits *edits = ent_document_edits (tools->document);
  int index = draws_spans (tools) ? ent_spans_find (edits, span_kind (tools), time) : -1;

  if (index >= 0)
    ent_spans_remove (edits, span_kind (tools), index);
  conclude (tools, index >= 0 || (tools->tool == ENT_TOOL_EVENTS && key_strip (tools) &&
                                  ent_editing_drop_event (edits, key_strip (tools), time,
                                                          seconds (tools, REACH))));
}

static gboolean
on_key (GtkEventControllerKey *controller, guint key, guint code, GdkModifierType modifiers,
        EntTools *tools)
{
  EntSpan shown = ent_timeline_span (tools->timeline);
  double cursor = ent_strip_chart_cursor (tools->chart);
  double from = isnan (cursor) ? (shown.start + shown.end) / 2 : cursor;
  gboolean sideways = key == GDK_KEY_Left || key == GDK_KEY_Right;
  int direction = key == GDK_KEY_Left || key == GDK_KEY_Up ? -1 : 1;

  if (sideways && (modifiers & GDK_CONTROL_MASK))
    move_cursor (tools, next_stop (tools, from, direction));
  else if (sideways && (modifiers & GDK_SHIFT_MASK))
    move_cursor (tools, from + direction * seconds (tools, KEY_STEP));
  else if ((key == GDK_KEY_Up || key == GDK_KEY_Down) && (modifiers & GDK_SHIFT_MASK))
    change_strip (tools, direction);
  else if ((key == GDK_KEY_Return || key == GDK_KEY_KP_Enter) && isnan (cursor))
    move_cursor (tools, from);
  else if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter)
    use_at (tools, cursor);
  else if (key == GDK_KEY_Delete || key == GDK_KEY_BackSpace)
    delete_at (tools, cursor);
  else if (key == GDK_KEY_Escape && !isnan (tools->anchor))
    abandon_span (tools);
  else
    return GDK_EVENT_PROPAGATE;
  return GDK_EVENT_STOP;
}

static void
tools_free (gpointer data)
{
  EntTools *tools = data;

  g_signal_handlers_disconnect_by_data (tools->document, tools);
  g_object_unref (tools->document);
  g_free (tools);
}

EntTools *
ent_tools_attach (EntStripChart *chart, EntDocument *document)
{
  EntTools *tools = g_new (EntTools, 1);
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *drag = GTK_EVENT_CONTROLLER (gtk_gesture_drag_new ());

  *tools =
      (EntTools){ chart, ent_strip_chart_timeline (chart), g_object_ref (document), .anchor = NAN };
  g_object_set_data_full (G_OBJECT (chart), "ent-tools", tools, tools_free);
  /* After an undo, the span being adjusted may be another. */
  g_signal_connect_swapped (document, "edited", G_CALLBACK (abandon_span), tools);
  g_signal_connect (keys, "key-pressed", G_CALLBACK (on_key), tools);
  g_signal_connect (motion, "motion", G_CALLBACK (on_motion), tools);
  g_signal_connect (drag, "drag-begin", G_CALLBACK (on_drag_begin), tools);
  g_signal_connect (drag, "drag-update", G_CALLBACK (on_drag_update), tools);
  g_signal_connect (drag, "drag-end", G_CALLBACK (on_drag_end), tools);
  /* Keys and drags come here before the navigation has them, and the pointer's shape after. */
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  gtk_event_controller_set_propagation_phase (drag, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (GTK_WIDGET (chart), keys);
  gtk_widget_add_controller (GTK_WIDGET (chart), motion);
  gtk_widget_add_controller (GTK_WIDGET (chart), drag);
  return tools;
}

void
ent_tools_choose (EntTools *tools, EntTool tool)
{
  tools->tool = tool;
  abandon_span (tools);
  ent_strip_chart_focus_strip (tools->chart, tool == ENT_TOOL_EVENTS ? tools->strip : -1);
}

const char *
ent_tool_hint (EntTool tool)
{
  if (tool == ENT_TOOL_MOVE)
    return NULL;
  if (tool == ENT_TOOL_EVENTS)
    return _ ("Click a dot to remove it, or the signal to add one. Keys: Shift+arrows move the "
              "cursor, Ctrl+←/→ jump, Enter clicks.");
  return _ ("Drag over a span, or drag an edge; the right button pans. Keys: Shift+←/→ move the "
            "cursor, Enter at each end, Delete.");
}

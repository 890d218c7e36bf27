/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/workbench.h"

#include <glib/gi18n-lib.h>

#include "app/plot/navigation.h"
#include "app/plot/overview.h"
#include "app/review/activity.h"
#include "app/review/channel-choices.h"
#include "app/review/edit-list.h"
#include "app/review/forms.h"
#include "app/review/number-entry.h"
#include "app/review/offsets-dialog.h"
#include "app/review/range-choice.h"
#include "app/review/result-tabs.h"
#include "app/review/signal-choices.h"
#include "app/review/tools.h"
#include "app/review/trace-strips.h"
#include "app/review/tuning-bar.h"
#include "app/widgets.h"
#include "core/text.h"

#define PROP_TOOL 1

struct _EntWorkbench {
  AdwBin parent_instance;
  GtkLabel *title;
  GtkLabel *length;
  GtkWidget *simulated;
  EntSignalChoices *choices;
  GtkMenuButton *channels_button;
  GtkToggleButton *list_button;
  GtkDropDown *range;
  GtkLabel *hint;
  EntStripChart *review_chart;
  EntNumberEntry *shown_start;
  EntNumberEntry *shown_end;
  EntOverview *overview;
  EntTuningBar *tuning_bar;
  GtkStack *panes;
  EntResultTabs *results;
  EntEditList *edit_list;
  EntActivity *activity;

  EntDocument *document;
  EntTimeline *timeline;
  GPtrArray *traces;
  EntChannelStrips *channels;
  EntTools *tools;
  EntTool tool;
};

G_DEFINE_FINAL_TYPE (EntWorkbench, ent_workbench, ADW_TYPE_BIN)

static void
show_strips (EntWorkbench *self)
{
  g_autoptr (GPtrArray) strips = ent_strips_new ();

  ent_trace_strips_update (self->traces, self->document);
  ent_trace_strips_offer_threshold (self->traces, ent_tuning_bar_threshold (self->tuning_bar),
                                    self->tool == ENT_TOOL_MOVE);
  for (guint i = 0; i < self->traces->len; i++)
    g_ptr_array_add (strips, ent_strip_ref (self->traces->pdata[i]));
  for (guint i = 0; i < ent_channel_strips_count (self->channels); i++)
    if (ent_channel_strips_is_shown (self->channels, i))
      g_ptr_array_add (strips, ent_strip_ref (ent_channel_strips_get (self->channels, i)));
  ent_strip_chart_set_strips (self->review_chart, strips);
  ent_overview_set_curve (self->overview,
                          strips->len ? ent_strip_curve (strips->pdata[0], 0) : NULL);
}

static void
show_edits (EntWorkbench *self)
{
  const EntEdits *edits = ent_document_edits (self->document);
  g_autoptr (GArray) trials = ent_marks_new ();

  for (guint i = 0; i < edits->trials->len; i++) {
    const EntTrial *trial = &g_array_index (edits->trials, EntTrial, i);

    ent_marks_add (trials, trial->span, trial->label);
  }
  ent_strip_chart_set_marks (self->review_chart, ent_document_recording (self->document)->markers,
                             trials);
  ent_strip_chart_set_excluded (self->review_chart, edits->excluded);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "review.undo",
                                 ent_document_can_move (self->document, -1));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "review.redo",
                                 ent_document_can_move (self->document, 1));
}

static void
show_recording (EntWorkbench *self)
{
  EntRecording *recording = ent_document_recording (self->document);
  EntSpan span = ent_recording_span (recording);
  g_autofree char *length = ent_format_duration (span.end - span.start);

  ent_label_show (self->length, length);
  gtk_widget_set_visible (self->simulated, recording->simulated);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "review.offsets", !isnan (span.start));
  ent_timeline_set_bounds (self->timeline, span);
}

static void
show_range (EntWorkbench *self)
{
  int decimals = ent_timeline_length (self->timeline) < 2 ? 3 : 2;

  ent_number_entry_show (self->shown_start, ent_timeline_span (self->timeline).start, decimals);
  ent_number_entry_show (self->shown_end, ent_timeline_span (self->timeline).end, decimals);
}

/* An end that is typed beyond the other takes that along. */

static gboolean
on_start (EntWorkbench *self, double time)
{
  EntSpan shown = ent_timeline_span (self->timeline);

  time = fmax (time, ent_timeline_bounds (self->timeline).start);
  ent_timeline_show (
      self->timeline,
      (EntSpan){ time, time < shown.end ? shown.end : time + shown.end - shown.start });
  return TRUE;
}

static gboolean
on_end (EntWorkbench *self, double time)
{
  EntSpan shown = ent_timeline_span (self->timeline);

  time = fmin (time, ent_timeline_bounds (self->timeline).end);
  ent_timeline_show (
      self->timeline,
      (EntSpan){ time > shown.start ? shown.start : time - shown.end + shown.start, time });
  return TRUE;
}

static void
on_list_toggled (EntWorkbench *self)
{
  gtk_stack_set_visible_child (self->panes, gtk_toggle_button_get_active (self->list_button)
                                                ? GTK_WIDGET (self->edit_list)
                                                : GTK_WIDGET (self->results));
}

/* Whatever one drag or one held key does is undone at once. */
static gboolean
on_event (EntWorkbench *self, GdkEvent *event)
{
  GdkEventType type = gdk_event_get_event_type (event);

  if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN || type == GDK_KEY_RELEASE)
    ent_document_end_step (self->document);
  return GDK_EVENT_PROPAGATE;
}

static void
act (GtkWidget *widget, const char *name, GVariant *parameter)
{
  EntWorkbench *self = ENT_WORKBENCH (widget);

  if (g_str_equal (name, "review.offsets"))
    ent_offsets_dialog_present (widget, self->document, ent_timeline_span (self->timeline));
  else if (g_str_equal (name, "review.subject"))
    ent_subject_form_present (widget, self->document);
  else
    ent_document_move (self->document, g_str_equal (name, "review.undo") ? -1 : 1);
}

static void
show_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  EntWorkbench *self = ENT_WORKBENCH (widget);
  EntSpan span;

  g_variant_get (parameter, "(dd)", &span.start, &span.end);
  span.end = fmax (span.start, span.end);
  if (!isfinite (span.end - span.start))
    return;
  ent_timeline_reveal (self->timeline, span);
  ent_strip_chart_set_cursor (self->review_chart, span.start);
}

static void
analyse_trial_action (GtkWidget *widget, const char *name, GVariant *index)
{
  ent_range_choice_select_trial (ENT_WORKBENCH (widget)->range, g_variant_get_uint32 (index));
  gtk_toggle_button_set_active (ENT_WORKBENCH (widget)->list_button, FALSE);
}

static void
ent_workbench_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  g_value_set_uint (value, ENT_WORKBENCH (object)->tool);
}

static void
ent_workbench_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  EntWorkbench *self = ENT_WORKBENCH (object);

  self->tool = g_value_get_uint (value);
  ent_tools_choose (self->tools, self->tool);
  ent_label_show (self->hint, ent_tool_hint (self->tool));
  gtk_widget_grab_focus (GTK_WIDGET (self->review_chart));
  show_strips (self);
}

static void
ent_workbench_finalize (GObject *object)
{
  EntWorkbench *self = ENT_WORKBENCH (object);

  g_ptr_array_unref (self->traces);
  g_object_unref (self->channels);
  g_object_unref (self->document);
  G_OBJECT_CLASS (ent_workbench_parent_class)->finalize (object);
}

static void
bind_template (GtkWidgetClass *widget_class)
{
  g_type_ensure (ENT_TYPE_ACTIVITY);
  g_type_ensure (ENT_TYPE_EDIT_LIST);
  g_type_ensure (ENT_TYPE_NUMBER_ENTRY);
  g_type_ensure (ENT_TYPE_OVERVIEW);
  g_type_ensure (ENT_TYPE_RESULT_TABS);
  g_type_ensure (ENT_TYPE_SIGNAL_CHOICES);
  g_type_ensure (ENT_TYPE_STRIP_CHART);
  g_type_ensure (ENT_TYPE_TUNING_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("workbench.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, title);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, length);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, simulated);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, choices);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, channels_button);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, list_button);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, range);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, hint);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, review_chart);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, shown_start);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, shown_end);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, overview);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, tuning_bar);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, panes);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, results);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, edit_list);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, activity);
  gtk_widget_class_bind_template_callback (widget_class, on_start);
  gtk_widget_class_bind_template_callback (widget_class, on_end);
  gtk_widget_class_bind_template_callback (widget_class, on_list_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_event);
  gtk_widget_class_bind_template_callback (widget_class, ent_tuning_bar_set_threshold);
}

static void
ent_workbench_class_init (EntWorkbenchClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->finalize = ent_workbench_finalize;
  object_class->get_property = ent_workbench_get_property;
  object_class->set_property = ent_workbench_set_property;
  g_object_class_install_property (
      object_class, PROP_TOOL,
      g_param_spec_uint ("tool", NULL, NULL, 0, ENT_TOOL_TRIAL, ENT_TOOL_MOVE, G_PARAM_READWRITE));
  bind_template (widget_class);
  gtk_widget_class_install_property_action (widget_class, "review.tool", "tool");
  gtk_widget_class_install_action (widget_class, "review.show", "(dd)", show_action);
  gtk_widget_class_install_action (widget_class, "review.analyse-trial", "u", analyse_trial_action);
  gtk_widget_class_install_action (widget_class, "review.undo", NULL, act);
  gtk_widget_class_install_action (widget_class, "review.redo", NULL, act);
  gtk_widget_class_install_action (widget_class, "review.offsets", NULL, act);
  gtk_widget_class_install_action (widget_class, "review.subject", NULL, act);
}

static void
ent_workbench_init (EntWorkbench *self)
{
  self->traces = ent_strips_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  self->timeline = ent_strip_chart_timeline (self->review_chart);
  ent_navigation_attach (self->review_chart, TRUE);
  ent_overview_set_timeline (self->overview, self->timeline);
  ent_listen (self->timeline, "changed", G_CALLBACK (show_range), self);
}

GtkWidget *
ent_workbench_new (EntDocument *document, const char *title)
{
  EntWorkbench *self = g_object_new (ENT_TYPE_WORKBENCH, NULL);

  self->document = g_object_ref (document);
  self->channels = ent_channel_strips_new (document);
  self->tools = ent_tools_attach (self->review_chart, document);
  ent_label_show (self->title, title);
  ent_signal_choices_set_document (self->choices, document);
  ent_channel_choices_attach (self->channels_button, self->channels);
  ent_range_choice_attach (self->range, document, self->timeline);
  ent_tuning_bar_set_document (self->tuning_bar, document);
  ent_result_tabs_set_document (self->results, document);
  ent_edit_list_set_document (self->edit_list, document, self->timeline);
  ent_activity_set_document (self->activity, document);

  show_recording (self);
  show_range (self);
  show_edits (self);
  show_strips (self);
  ent_listen (document, "revised", G_CALLBACK (show_recording), self);
  ent_listen (document, "edited", G_CALLBACK (show_edits), self);
  ent_listen (document, "changed", G_CALLBACK (show_strips), self);
  ent_listen (self->channels, "changed", G_CALLBACK (show_strips), self);
  return GTK_WIDGET (self);
}

EntStripChart *
ent_workbench_chart (EntWorkbench *self)
{
  return self->review_chart;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/workbench.h"

#include <glib/gi18n-lib.h>

#include "app/plot/navigation.h"
#include "app/plot/overview.h"
#include "app/review/result-tabs.h"
#include "app/review/signal-choices.h"
#include "app/review/tuning-bar.h"
#include "app/widgets.h"
#include "core/text.h"

/* As listed in workbench.ui. */
enum {
  RANGE_WHOLE,
  RANGE_VISIBLE,
};

/* Traces take palette colours that stand apart from their events' colour. */
#define STEP_COLOR 0
#define OTHER_COLOR 2

struct _EntWorkbench {
  AdwBin parent_instance;
  GtkLabel *title;
  GtkLabel *length;
  GtkWidget *simulated;
  EntSignalChoices *choices;
  GtkDropDown *range;
  EntStripChart *review_chart;
  EntOverview *overview;
  EntTuningBar *tuning_bar;
  EntResultTabs *results;

  EntDocument *document;
  GPtrArray *trace_strips;
  GPtrArray *channel_strips;
};

G_DEFINE_FINAL_TYPE (EntWorkbench, ent_workbench, ADW_TYPE_BIN)

/* Each kind of event comes from the first analysis that finds it: later ones only repeat it. */
static GPtrArray *
collect_traces (EntWorkbench *self)
{
  GPtrArray *traces = g_ptr_array_new ();
  g_autoptr (GHashTable) finders = g_hash_table_new (g_str_hash, g_str_equal);

  for (const EntAnalysis *const *analysis = ent_analyses (); *analysis; analysis++) {
    EntRun *run = ent_document_follows (self->document, *analysis)
                      ? ent_document_latest (self->document, *analysis)
                      : NULL;

    for (guint i = 0; run && run->result && i < run->result->traces->len; i++) {
      EntTrace *trace = run->result->traces->pdata[i];

      if (!g_hash_table_contains (finders, trace->event_key))
        g_hash_table_insert (finders, (gpointer) trace->event_key, run);
      if (g_hash_table_lookup (finders, trace->event_key) == run)
        g_ptr_array_add (traces, trace);
    }
  }
  return traces;
}

static void
show_strips (EntWorkbench *self)
{
  g_autoptr (GPtrArray) traces = collect_traces (self);
  g_autoptr (GPtrArray) strips = ent_strips_new ();

  while (self->trace_strips->len < traces->len)
    g_ptr_array_add (self->trace_strips, ent_strip_new ());
  g_ptr_array_set_size (self->trace_strips, (int) traces->len);

  for (guint i = 0; i < traces->len; i++) {
    const EntTrace *trace = traces->pdata[i];
    EntStrip *strip = self->trace_strips->pdata[i];

    strip->tunable = g_str_equal (trace->event_key, "step");
    ent_strip_show_trace (strip, trace, strip->tunable ? STEP_COLOR : OTHER_COLOR);
    if (strip->tunable && isnan (strip->threshold)) {
      strip->threshold = ent_tuning_bar_threshold (self->tuning_bar);
      strip->proposed = TRUE;
    }
    g_ptr_array_add (strips, ent_strip_ref (strip));
  }
  for (guint i = 0; i < self->channel_strips->len; i++)
    g_ptr_array_add (strips, ent_strip_ref (self->channel_strips->pdata[i]));
  ent_strip_chart_set_strips (self->review_chart, strips);
  ent_overview_set_curve (self->overview,
                          strips->len ? ent_strip_curve (strips->pdata[0], 0) : NULL);
}

static void
choose_span (EntWorkbench *self)
{
  gboolean visible = gtk_drop_down_get_selected (self->range) == RANGE_VISIBLE;

  ent_document_set_span (self->document,
                         visible ? ent_timeline_span (ent_strip_chart_timeline (self->review_chart))
                                 : ENT_SPAN_ALL);
}

static void
show_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  EntSpan span;

  g_variant_get (parameter, "(dd)", &span.start, &span.end);
  span.end = fmax (span.start, span.end);
  if (isfinite (span.end - span.start))
    ent_timeline_reveal (ent_strip_chart_timeline (ENT_WORKBENCH (widget)->review_chart), span);
}

static void
ent_workbench_finalize (GObject *object)
{
  EntWorkbench *self = ENT_WORKBENCH (object);

  g_ptr_array_unref (self->trace_strips);
  g_ptr_array_unref (self->channel_strips);
  g_object_unref (self->document);
  G_OBJECT_CLASS (ent_workbench_parent_class)->finalize (object);
}

static void
ent_workbench_class_init (EntWorkbenchClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_workbench_finalize;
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
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, range);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, review_chart);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, overview);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, tuning_bar);
  gtk_widget_class_bind_template_child (widget_class, EntWorkbench, results);
  gtk_widget_class_install_action (widget_class, "review.show", "(dd)", show_action);
  gtk_widget_class_bind_template_callback (widget_class, choose_span);
  gtk_widget_class_bind_template_callback (widget_class, ent_tuning_bar_set_threshold);
}

static void
ent_workbench_init (EntWorkbench *self)
{
  self->trace_strips = ent_strips_new ();
  self->channel_strips = ent_strips_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  ent_navigation_attach (self->review_chart, TRUE);
  ent_overview_set_timeline (self->overview, ent_strip_chart_timeline (self->review_chart));
}

static void
show_recording (EntWorkbench *self, EntRecording *recording)
{
  EntSpan span = ent_recording_span (recording);
  g_autofree char *length = ent_format_duration (span.end - span.start);

  ent_label_show (self->length, length);
  gtk_widget_set_visible (self->simulated, recording->simulated);
  for (guint i = 0; i < recording->streams->len; i++)
    ent_strips_add_stream (self->channel_strips, ent_recording_stream (recording, i));
  ent_timeline_reset (ent_strip_chart_timeline (self->review_chart), span);
  ent_strip_chart_set_marks (self->review_chart, recording->markers, recording->trials);
  show_strips (self);
}

GtkWidget *
ent_workbench_new (EntDocument *document, const char *title)
{
  EntWorkbench *self = g_object_new (ENT_TYPE_WORKBENCH, NULL);

  self->document = g_object_ref (document);
  ent_label_show (self->title, title);
  ent_signal_choices_set_document (self->choices, document);
  ent_tuning_bar_set_document (self->tuning_bar, document);
  show_recording (self, ent_document_recording (document));
  ent_result_tabs_set_document (self->results, document);
  g_signal_connect_object (document, "changed", G_CALLBACK (show_strips), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (ent_strip_chart_timeline (self->review_chart), "changed",
                           G_CALLBACK (choose_span), self, G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

EntStripChart *
ent_workbench_chart (EntWorkbench *self)
{
  return self->review_chart;
}

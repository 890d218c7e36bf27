/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/record-view.h"

#include "acquire/modules.h"
#include "app/live/summary.h"
#include "app/notices.h"
#include "app/plot/navigation.h"
#include "app/plot/renderer.h"
#include "app/rig/panel.h"
#include "app/rig/recovery-list.h"
#include "app/rig/welcome.h"
#include "app/widgets.h"

/* Without a GPU, about 30 frames a second leave the processor to the devices. */
#define CPU_FRAME_US 30000

/* As listed in record-view.ui. */
static const double window_lengths_s[] = { 1, 2, 5, 10, 30, ENT_LIVE_SECONDS };

struct _EntRecordView {
  GtkBox parent_instance;
  EntNotices *notices;
  GtkWidget *summary;
  GtkStack *pages;
  EntRigPanel *sidebar;
  EntRecoveryList *recovery;
  GtkStack *plots;
  EntStripChart *live_chart;
  GtkDropDown *window_length;
  EntStation *station;
  GPtrArray *streams; /* of EntLive: those on show */
  gboolean was_recording;
  guint tick;
  gint64 last_frame;
};

G_DEFINE_FINAL_TYPE (EntRecordView, ent_record_view, GTK_TYPE_BOX)

static GPtrArray *
new_stream_array (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) ent_live_unref);
}

/* Returns the devices' streams. */
static GPtrArray *
refresh_devices (EntRecordView *self)
{
  EntRecorder *recorder = ent_station_recorder (self->station);
  int count = (int) ent_recorder_n_devices (recorder);
  GPtrArray *streams = new_stream_array ();

  for (int i = 0; i < count; i++) {
    g_autoptr (EntDeviceStatus) status = ent_recorder_status (recorder, i);

    for (guint s = 0; s < status->streams->len; s++)
      g_ptr_array_add (streams, ent_live_ref (status->streams->pdata[s]));
  }
  gtk_stack_set_visible_child_name (self->pages, count > 0 ? "devices" : "welcome");
  return streams;
}

static void
show_streams (EntRecordView *self, GPtrArray *streams)
{
  gboolean same = streams->len == self->streams->len;

  for (guint i = 0; same && i < streams->len; i++)
    same = streams->pdata[i] == self->streams->pdata[i];
  if (same)
    return;

  g_autoptr (GPtrArray) strips = ent_strips_new ();
  for (guint i = 0; i < streams->len; i++)
    ent_strips_add_live (strips, streams->pdata[i]);
  g_ptr_array_unref (self->streams);
  self->streams = g_ptr_array_ref (streams);
  ent_strip_chart_set_strips (self->live_chart, strips);
  gtk_stack_set_visible_child_name (self->plots, strips->len > 0 ? "chart" : "waiting");
}

static void
refresh (EntRecordView *self)
{
  g_autoptr (GPtrArray) streams = refresh_devices (self);
  gboolean recording = ent_station_is_recording (self->station);

  show_streams (self, streams);
  if (recording && !self->was_recording)
    gtk_widget_set_visible (self->summary, FALSE);
  self->was_recording = recording;
}

static gboolean
on_tick (GtkWidget *chart, GdkFrameClock *clock, gpointer data)
{
  EntRecordView *self = data;
  gint64 frame = gdk_frame_clock_get_frame_time (clock);

  if (ent_renderer_uses_gl () || frame - self->last_frame >= CPU_FRAME_US) {
    self->last_frame = frame;
    ent_strip_chart_follow (self->live_chart, ent_now (),
                            window_lengths_s[gtk_drop_down_get_selected (self->window_length)],
                            ent_station_origin (self->station));
  }
  return G_SOURCE_CONTINUE;
}

static void
on_chart_map (GtkWidget *chart, EntRecordView *self)
{
  self->tick = gtk_widget_add_tick_callback (chart, on_tick, self, NULL);
}

static void
on_chart_unmap (GtkWidget *chart, EntRecordView *self)
{
  gtk_widget_remove_tick_callback (chart, self->tick);
}

static void
ent_record_view_finalize (GObject *object)
{
  EntRecordView *self = ENT_RECORD_VIEW (object);

  g_ptr_array_unref (self->streams);
  g_clear_object (&self->station);
  G_OBJECT_CLASS (ent_record_view_parent_class)->finalize (object);
}

static void
ent_record_view_class_init (EntRecordViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_record_view_finalize;
  g_type_ensure (ENT_TYPE_NOTICES);
  g_type_ensure (ENT_TYPE_STRIP_CHART);
  g_type_ensure (ENT_TYPE_SUMMARY);
  g_type_ensure (ENT_TYPE_RECOVERY_LIST);
  g_type_ensure (ENT_TYPE_RIG_PANEL);
  g_type_ensure (ENT_TYPE_WELCOME);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("record-view.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntRecordView, notices);
  gtk_widget_class_bind_template_child (widget_class, EntRecordView, summary);
  gtk_widget_class_bind_template_child (widget_class, EntRecordView, pages);
  gtk_widget_class_bind_template_child (widget_class, EntRecordView, sidebar);
  gtk_widget_class_bind_template_child (widget_class, EntRecordView, plots);
  gtk_widget_class_bind_template_child (widget_class, EntRecordView, live_chart);
  gtk_widget_class_bind_template_child (widget_class, EntRecordView, window_length);
  gtk_widget_class_bind_template_child (widget_class, EntRecordView, recovery);
  gtk_widget_class_bind_template_callback (widget_class, on_chart_map);
  gtk_widget_class_bind_template_callback (widget_class, on_chart_unmap);
}

static void
ent_record_view_init (EntRecordView *self)
{
  self->streams = new_stream_array ();
  gtk_widget_init_template (GTK_WIDGET (self));
  ent_navigation_attach (self->live_chart, FALSE);
  for (const char *const *problem = ent_module_problems (); *problem; problem++)
    ent_notices_warn (self->notices, *problem);
}

static void
listen_to (EntStation *station, const char *signal, GCallback callback, gpointer listener)
{
  g_signal_connect_object (station, signal, callback, listener, G_CONNECT_SWAPPED);
}

void
ent_record_view_set_station (EntRecordView *self, EntStation *station)
{
  self->station = g_object_ref (station);
  ent_rig_panel_set_station (self->sidebar, station);
  ent_recovery_list_set_station (self->recovery, station);
  listen_to (station, "changed", G_CALLBACK (refresh), self);
  listen_to (station, "warning", G_CALLBACK (ent_notices_warn), self->notices);
  listen_to (station, "error", G_CALLBACK (ent_notices_error), self->notices);
  listen_to (station, "unsaved", G_CALLBACK (ent_notices_error), self->notices);
  listen_to (station, "saved", G_CALLBACK (ent_summary_show), self->summary);
  refresh (self);
}

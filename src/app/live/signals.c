/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/signals.h"

#include <glib/gi18n-lib.h>
#include <time.h>

#include "app/live/channel-menu.h"
#include "app/live/fatigue-panel.h"
#include "app/live/readouts.h"
#include "app/plot/navigation.h"
#include "app/widgets.h"

#define BACKGROUND_HZ 3.0
/* Frames are skipped to keep this thread to a share of one processor, and leave the rest to the
 * devices. However slow the computer, the strips must still be seen to move. */
#define MOST_LOAD (1 / 3.0)
#define LONGEST_FRAME_US 100000
/* A long window moves slowly, so it needs fewer frames. */
#define FRAME_US_PER_SECOND_SHOWN 1500

/* As listed in signals.ui. */
static const double window_lengths_s[] = { 1, 2, 5, 10, 20, 30, ENT_LIVE_SECONDS };

struct _EntSignals {
  GtkBox parent_instance;
  EntReadouts *readouts;
  EntFatiguePanel *fatigue_panel;
  GtkToggleButton *fatigue_button;
  GtkLabel *remark;
  GtkWidget *channels_button;
  GtkPopover *channels;
  GtkDropDown *window_length;
  GtkToggleButton *pause_button;
  GtkStack *plots;
  EntStripChart *live_chart;
  EntStation *station;
  EntLiveStrips *strips;
  EntMonitor *monitor;
  double paused_at; /* NaN unless paused */
  gboolean was_recording;
  gboolean has_download;
  guint tick;
  gint64 last_frame;
  double worked_us; /* by then */
};

G_DEFINE_FINAL_TYPE (EntSignals, ent_signals, GTK_TYPE_BOX)

/* Hidden and scrolled-away strips cannot show their own faults. */
static char *
describe_strips (EntSignals *self)
{
  const GPtrArray *all = ent_live_strips_all (self->strips);
  guint hidden = all->len - ent_strip_chart_strips (self->live_chart)->len;
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < all->len; i++) {
    const EntStrip *strip = all->pdata[i];

    if (strip->alert)
      g_string_append_printf (text, "%s%s: %s", text->len ? " · " : "", strip->title, strip->alert);
  }
  ent_widget_set_style (GTK_WIDGET (self->remark), "error", text->len > 0);
  if (text->len == 0 && hidden > 0)
    g_string_printf (
        text, g_dngettext (GETTEXT_PACKAGE, "%u strip is hidden", "%u strips are hidden", hidden),
        hidden);
  return g_string_free (text, FALSE);
}

static void
show_remark (EntSignals *self)
{
  g_autofree char *text = describe_strips (self);
  gboolean paused = !isnan (self->paused_at);
  const char *pause = self->was_recording ? _ ("The strips are paused. The recording goes on.")
                                          : _ ("The strips are paused.");

  if (paused)
    gtk_widget_remove_css_class (GTK_WIDGET (self->remark), "error");
  ent_widget_set_style (GTK_WIDGET (self->remark), "badge", paused);
  ent_label_show (self->remark, paused ? pause : text);
}

static void
show_strips (EntSignals *self)
{
  g_autoptr (GPtrArray) shown = ent_live_strips_shown (self->strips);
  gboolean any = ent_live_strips_all (self->strips)->len > 0;
  const char *empty = self->has_download ? "download" : "waiting";

  ent_strip_chart_set_strips (self->live_chart, shown);
  gtk_stack_set_visible_child_name (self->plots, shown->len > 0 ? "chart" : any ? "hidden" : empty);
  gtk_widget_set_sensitive (self->channels_button, any);
  gtk_widget_set_sensitive (GTK_WIDGET (self->pause_button), any);
  show_remark (self);
}

static void
on_measured (EntSignals *self, const EntCheckup *checkup)
{
  ent_readouts_show (self->readouts, checkup->vitals);
  ent_live_strips_annotate (self->strips, checkup);
  show_remark (self);
}

static void
on_channels_show (EntSignals *self)
{
  gtk_popover_set_child (self->channels, ent_channel_menu_new (self->strips));
}

static void
on_pause_toggled (EntSignals *self)
{
  gboolean paused = gtk_toggle_button_get_active (self->pause_button);

  self->paused_at = paused ? ent_now () : NAN;
  ent_live_strips_freeze (self->strips, paused);
}

static double
window_length (EntSignals *self)
{
  return window_lengths_s[gtk_drop_down_get_selected (self->window_length)];
}

static void
on_length_changed (EntSignals *self)
{
  ent_view_choices_set_length (ent_live_strips_choices (self->strips), window_length (self));
}

static void
show_marks (EntSignals *self)
{
  const EntLogbook *logbook = ent_station_logbook (self->station);

  ent_strip_chart_set_marks (self->live_chart, logbook->markers, logbook->trials);
}

/* Such as a temperature or a spare digital line. */
static gboolean
is_background (const EntStream *description)
{
  const char *kind = ent_stream_channel (description, 0)->kind;
  gboolean slow = description->nominal_rate < BACKGROUND_HZ;

  return g_str_equal (kind, ENT_KIND_DIGITAL) || g_str_equal (kind, ENT_KIND_MAGNETIC_FIELD) ||
         (slow && (g_str_equal (kind, ENT_KIND_OTHER) || g_str_equal (kind, ENT_KIND_PRESSURE)));
}

/* Breathing and steps must not be buried under a long list of muscles. */
static int
rank_stream (EntLive *live)
{
  const EntStream *description = ent_live_description (live);

  if (is_background (description))
    return G_MAXINT;
  return g_str_equal (ent_stream_channel (description, 0)->kind, ENT_KIND_EMG)
             ? G_MAXINT - 1
             : (int) description->channels->len;
}

static int
compare_streams (gconstpointer a, gconstpointer b)
{
  return rank_stream (*(EntLive *const *) a) - rank_stream (*(EntLive *const *) b);
}

/* Stored samples are from another time, so a live strip would only call them silent. */
static GPtrArray *
list_streams (EntRecorder *recorder, gboolean *has_download)
{
  GPtrArray *streams = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_live_unref);

  for (guint i = 0; i < ent_recorder_n_devices (recorder); i++) {
    g_autoptr (EntDeviceStatus) status = ent_recorder_status (recorder, i);
    gboolean stored = status->state == ENT_DEVICE_DOWNLOADING || status->state == ENT_DEVICE_DONE;

    *has_download |= stored;
    for (guint s = 0; !stored && s < status->streams->len; s++)
      g_ptr_array_add (streams, ent_live_ref (status->streams->pdata[s]));
  }
  g_ptr_array_sort (streams, compare_streams);
  return streams;
}

static void
refresh (EntSignals *self)
{
  gboolean has_download = FALSE;
  g_autoptr (GPtrArray) streams =
      list_streams (ent_station_recorder (self->station), &has_download);
  gboolean recording = ent_station_is_recording (self->station);
  const EntSettings *ambient = ent_rig_setup (ent_station_rig (self->station))->ambient;
  gboolean started = recording && !self->was_recording;

  self->was_recording = recording;
  if (ent_live_strips_set_streams (self->strips, streams)) {
    gtk_popover_popdown (self->channels);
    gtk_toggle_button_set_active (self->pause_button, FALSE);
  }
  if (has_download != self->has_download) {
    self->has_download = has_download;
    show_strips (self);
  }
  if (started) {
    gtk_toggle_button_set_active (self->pause_button, FALSE);
    show_marks (self);
  }
  ent_fatigue_panel_poll (self->fatigue_panel, streams);
  ent_monitor_poll (self->monitor, streams,
                    (EntRoom){ ent_settings_number (ambient, "temperature_c"),
                               ent_settings_number (ambient, "pressure_hpa") });
}

static double
thread_time_us (void)
{
  struct timespec time;

  clock_gettime (CLOCK_THREAD_CPUTIME_ID, &time);
  return 1e6 * (double) time.tv_sec + (double) time.tv_nsec / 1e3;
}

static gboolean
on_tick (GtkWidget *chart, GdkFrameClock *clock, gpointer data)
{
  EntSignals *self = data;
  gint64 frame = gdk_frame_clock_get_frame_time (clock);
  double worked_us = thread_time_us ();
  double interval = fmax (fmin ((worked_us - self->worked_us) / MOST_LOAD, LONGEST_FRAME_US),
                          FRAME_US_PER_SECOND_SHOWN * window_length (self));

  if ((double) (frame - self->last_frame) >= interval) {
    self->last_frame = frame;
    self->worked_us = worked_us;
    ent_strip_chart_follow (self->live_chart, fmin (ent_now (), self->paused_at),
                            window_length (self), ent_station_origin (self->station));
  }
  return G_SOURCE_CONTINUE;
}

static void
on_chart_map (GtkWidget *chart, EntSignals *self)
{
  self->tick = gtk_widget_add_tick_callback (chart, on_tick, self, NULL);
}

static void
on_chart_unmap (GtkWidget *chart, EntSignals *self)
{
  gtk_widget_remove_tick_callback (chart, self->tick);
}

static void
ent_signals_finalize (GObject *object)
{
  EntSignals *self = ENT_SIGNALS (object);

  g_object_unref (self->monitor);
  g_object_unref (self->strips);
  g_clear_object (&self->station);
  G_OBJECT_CLASS (ent_signals_parent_class)->finalize (object);
}

static void
ent_signals_class_init (EntSignalsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_signals_finalize;
  g_type_ensure (ENT_TYPE_FATIGUE_PANEL);
  g_type_ensure (ENT_TYPE_READOUTS);
  g_type_ensure (ENT_TYPE_STRIP_CHART);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("signals.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntSignals, readouts);
  gtk_widget_class_bind_template_child (widget_class, EntSignals, fatigue_panel);
  gtk_widget_class_bind_template_child (widget_class, EntSignals, fatigue_button);
  gtk_widget_class_bind_template_child (widget_class, EntSignals, remark);
  gtk_widget_class_bind_template_child (widget_class, EntSignals, channels_button);
  gtk_widget_class_bind_template_child (widget_class, EntSignals, channels);
  gtk_widget_class_bind_template_child (widget_class, EntSignals, window_length);
  gtk_widget_class_bind_template_child (widget_class, EntSignals, pause_button);
  gtk_widget_class_bind_template_child (widget_class, EntSignals, plots);
  gtk_widget_class_bind_template_child (widget_class, EntSignals, live_chart);
  gtk_widget_class_bind_template_callback (widget_class, on_channels_show);
  gtk_widget_class_bind_template_callback (widget_class, on_pause_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_chart_map);
  gtk_widget_class_bind_template_callback (widget_class, on_chart_unmap);
}

static void
ent_signals_init (EntSignals *self)
{
  self->strips = ent_live_strips_new ();
  self->monitor = ent_monitor_new ();
  self->paused_at = NAN;
  gtk_widget_init_template (GTK_WIDGET (self));
  ent_navigation_attach (self->live_chart, FALSE);

  for (guint i = 0; i < G_N_ELEMENTS (window_lengths_s); i++)
    if (window_lengths_s[i] == ent_view_choices_length (ent_live_strips_choices (self->strips)))
      gtk_drop_down_set_selected (self->window_length, i);
  ent_listen (self->window_length, "notify::selected", G_CALLBACK (on_length_changed), self);
  ent_listen (self->strips, "changed", G_CALLBACK (show_strips), self);
  ent_listen (self->monitor, "measured", G_CALLBACK (on_measured), self);
  show_strips (self);
}

void
ent_signals_set_station (EntSignals *self, EntStation *station)
{
  self->station = g_object_ref (station);
  ent_fatigue_panel_attach (self->fatigue_panel, station, self->fatigue_button);
  ent_listen (station, "changed", G_CALLBACK (refresh), self);
  ent_listen (station, "marked", G_CALLBACK (show_marks), self);
}

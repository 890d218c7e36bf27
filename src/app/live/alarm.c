/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/alarm.h"

#include <glib/gi18n-lib.h>

#include "acquire/entrain-plugin.h"
#include "app/live/tone.h"
#include "app/live/watch.h"
#include "app/widgets.h"

#define REPEAT_S 10.0

struct _EntAlarm {
  GtkBox parent_instance;
  GtkImage *icon;
  GtkLabel *headline;
  GtkLabel *details;
  GtkToggleButton *mute_button;
  GtkWidget *dismiss_button;
  GtkWidget *acknowledge_button;
  EntWatch *watch;
  char *halt; /* why the recording stopped by itself, until that is dismissed */
  double rang_at;
  gboolean was_recording;
};

G_DEFINE_FINAL_TYPE (EntAlarm, ent_alarm, GTK_TYPE_BOX)

static void
append (GString *text, const char *more)
{
  if (more)
    g_string_append_printf (text, "%s%s", text->len > 0 ? " · " : "", more);
}

/* Good news takes the headline only when there is no bad news. */
static void
show_alerts (EntAlarm *self, const GArray *alerts, gboolean troubled)
{
  g_autoptr (GString) headline = g_string_new (self->halt ? _ ("The recording has stopped") : NULL);
  g_autoptr (GString) details = g_string_new (self->halt);

  for (guint i = 0; i < alerts->len; i++) {
    const EntAlert *alert = &g_array_index (alerts, EntAlert, i);

    append (alert->over && troubled ? details : headline, alert->title);
    append (details, alert->detail);
  }
  ent_label_show (self->headline, headline->str);
  ent_label_show (self->details, details->str);
  gtk_image_set_from_icon_name (self->icon,
                                troubled ? "dialog-warning-symbolic" : "object-select-symbolic");
  ent_widget_set_style (GTK_WIDGET (self), "over", !troubled);
  gtk_widget_set_visible (GTK_WIDGET (self), headline->len > 0);
}

/* Muting never hides the next trouble. */
static void
ring (EntAlarm *self)
{
  gtk_toggle_button_set_active (self->mute_button, FALSE);
  self->rang_at = ent_now ();
  ent_tone_play (GTK_WIDGET (self));
}

static gboolean
has_belt_alerts (const GArray *alerts)
{
  for (guint i = 0; i < alerts->len; i++)
    if (g_array_index (alerts, EntAlert, i).of_belts)
      return TRUE;
  return FALSE;
}

static void
refresh (EntAlarm *self, EntStation *station)
{
  gboolean recording = ent_station_is_recording (station);
  gboolean started = recording && !self->was_recording;
  gboolean fresh = FALSE;
  g_autoptr (GArray) alerts = ent_watch_update (self->watch, station, &fresh);

  self->was_recording = recording;
  if (started)
    g_clear_pointer (&self->halt, g_free);

  gboolean troubled = self->halt || (alerts->len > 0 && !g_array_index (alerts, EntAlert, 0).over);
  gboolean repeats = troubled && (recording || self->halt || has_belt_alerts (alerts));

  show_alerts (self, alerts, troubled);
  gtk_widget_set_visible (GTK_WIDGET (self->mute_button), repeats && !self->halt);
  gtk_widget_set_visible (self->dismiss_button, self->halt != NULL);
  gtk_widget_set_visible (self->acknowledge_button, has_belt_alerts (alerts));
  if (fresh || (started && troubled) ||
      (repeats && ent_now () - self->rang_at > REPEAT_S &&
       !gtk_toggle_button_get_active (self->mute_button)))
    ring (self);
}

static void
on_halted (EntAlarm *self, const char *cause)
{
  g_free (self->halt);
  self->halt = g_strdup (cause);
  ring (self);
}

static void
on_dismiss (EntAlarm *self)
{
  g_clear_pointer (&self->halt, g_free);
}

static void
ent_alarm_finalize (GObject *object)
{
  EntAlarm *self = ENT_ALARM (object);

  ent_watch_free (self->watch);
  g_free (self->halt);
  G_OBJECT_CLASS (ent_alarm_parent_class)->finalize (object);
}

static void
ent_alarm_class_init (EntAlarmClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_alarm_finalize;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_ALERT);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("alarm.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntAlarm, icon);
  gtk_widget_class_bind_template_child (widget_class, EntAlarm, headline);
  gtk_widget_class_bind_template_child (widget_class, EntAlarm, details);
  gtk_widget_class_bind_template_child (widget_class, EntAlarm, mute_button);
  gtk_widget_class_bind_template_child (widget_class, EntAlarm, dismiss_button);
  gtk_widget_class_bind_template_child (widget_class, EntAlarm, acknowledge_button);
  gtk_widget_class_bind_template_callback (widget_class, on_dismiss);
}

static void
ent_alarm_init (EntAlarm *self)
{
  self->watch = ent_watch_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
ent_alarm_set_station (EntAlarm *self, EntStation *station)
{
  ent_listen (station, "changed", G_CALLBACK (refresh), self);
  ent_listen (self->acknowledge_button, "clicked", G_CALLBACK (ent_belts_acknowledge),
              ent_station_belts (station));
  ent_listen (station, "halted", G_CALLBACK (on_halted), self);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/record-controls.h"

#include <glib/gi18n-lib.h>

#include "app/widgets.h"
#include "core/text.h"

#define MOST_HOURS 99

struct _EntRecordControls {
  GtkBox parent_instance;
  GtkWidget *record_button;
  AdwButtonContent *content;
  GtkLabel *elapsed;
  GtkLabel *state;
  GtkLabel *time_left;
  GtkWidget *simulated;
};

G_DEFINE_FINAL_TYPE (EntRecordControls, ent_record_controls, GTK_TYPE_BOX)

/* Coarse, since it is an estimate. NULL if it is unknown. */
static char *
describe_time_left (double seconds)
{
  double minutes = floor (seconds / 60);
  double hours = floor (minutes / 60);

  if (isnan (seconds))
    return NULL;
  if (hours > MOST_HOURS)
    return g_strdup_printf (_ ("Disk: over %d h left"), MOST_HOURS);
  if (hours >= 2)
    return g_strdup_printf (_ ("Disk: %.0f h left"), hours);
  if (minutes >= 2)
    return g_strdup_printf (_ ("Disk: %.0f min left"), minutes);
  return g_strdup_printf (_ ("Disk: %.0f s left"), floor (seconds));
}

static void
refresh (EntRecordControls *self, EntStation *station)
{
  gboolean recording = ent_station_is_recording (station);
  g_autofree char *elapsed = ent_format_duration (ent_now () - ent_station_origin (station));
  g_autofree char *time_left = describe_time_left (ent_station_time_left (station));
  const char *idle = ent_station_is_saving (station) ? _ ("Saving…") : _ ("Not recording");

  adw_button_content_set_label (self->content, recording ? _ ("Stop") : _ ("Record"));
  adw_button_content_set_icon_name (self->content, recording ? "media-playback-stop-symbolic"
                                                             : "media-record-symbolic");
  ent_widget_set_style (self->record_button, "destructive-action", recording);
  ent_widget_set_style (self->record_button, "suggested-action", !recording);
  ent_label_show (self->elapsed, recording ? elapsed : NULL);
  ent_label_show (self->state, recording ? C_ ("under way", "Recording") : idle);
  ent_label_show (self->time_left, time_left);
  gtk_widget_set_visible (self->simulated, ent_station_is_simulated (station));
}

static void
ent_record_controls_class_init (EntRecordControlsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("record-controls.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntRecordControls, record_button);
  gtk_widget_class_bind_template_child (widget_class, EntRecordControls, content);
  gtk_widget_class_bind_template_child (widget_class, EntRecordControls, elapsed);
  gtk_widget_class_bind_template_child (widget_class, EntRecordControls, state);
  gtk_widget_class_bind_template_child (widget_class, EntRecordControls, time_left);
  gtk_widget_class_bind_template_child (widget_class, EntRecordControls, simulated);
}

static void
ent_record_controls_init (EntRecordControls *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
ent_record_controls_set_station (EntRecordControls *self, EntStation *station)
{
  ent_listen (station, "changed", G_CALLBACK (refresh), self);
  refresh (self, station);
}

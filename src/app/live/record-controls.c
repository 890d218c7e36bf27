/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/record-controls.h"

#include <glib/gi18n-lib.h>

#include "app/widgets.h"
#include "core/text.h"

struct _EntRecordControls {
  GtkBox parent_instance;
  GtkWidget *record_button;
  AdwButtonContent *content;
  GtkLabel *elapsed;
  GtkLabel *state;
  GtkWidget *simulated;
};

G_DEFINE_FINAL_TYPE (EntRecordControls, ent_record_controls, GTK_TYPE_BOX)

static void
refresh (EntRecordControls *self, EntStation *station)
{
  gboolean recording = ent_station_is_recording (station);
  g_autofree char *elapsed = ent_format_duration (ent_now () - ent_station_origin (station));
  const char *idle = ent_station_is_saving (station) ? _ ("Saving…") : _ ("Not recording");

  adw_button_content_set_label (self->content, recording ? _ ("Stop") : _ ("Record"));
  adw_button_content_set_icon_name (self->content, recording ? "media-playback-stop-symbolic"
                                                             : "media-record-symbolic");
  ent_widget_set_style (self->record_button, "destructive-action", recording);
  ent_widget_set_style (self->record_button, "suggested-action", !recording);
  ent_label_show (self->elapsed, recording ? elapsed : NULL);
  ent_label_show (self->state, recording ? _ ("Recording") : idle);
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
  g_signal_connect_object (station, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  refresh (self, station);
}

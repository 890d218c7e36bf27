/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/mark-controls.h"

#include <glib/gi18n-lib.h>

#include "acquire/entrain-plugin.h"
#include "app/widgets.h"
#include "core/text.h"

struct _EntMarkControls {
  GtkBox parent_instance;
  GtkButton *trial_button;
  GtkButton *marker_button;
};

G_DEFINE_FINAL_TYPE (EntMarkControls, ent_mark_controls, GTK_TYPE_BOX)

static char *
describe_trial (const EntLogbook *logbook)
{
  const EntMark *open = ent_logbook_open_trial (logbook);

  if (!open)
    return g_strdup_printf (_ ("Start Trial %u"), logbook->trials->len + 1);

  g_autofree char *running = ent_format_duration (ent_now () - open->span.start);
  return g_strdup_printf (_ ("End Trial %u · %s"), logbook->trials->len, running);
}

static void
refresh (EntMarkControls *self, EntStation *station)
{
  const EntLogbook *logbook = ent_station_logbook (station);
  g_autofree char *trial = describe_trial (logbook);
  g_autofree char *marker = g_strdup_printf (_ ("Add Marker %u"), logbook->markers->len + 1);

  gtk_widget_set_visible (GTK_WIDGET (self), ent_station_is_recording (station));
  gtk_button_set_label (self->trial_button, trial);
  gtk_button_set_label (self->marker_button, marker);
  ent_widget_set_style (GTK_WIDGET (self->trial_button), "suggested-action",
                        ent_logbook_open_trial (logbook) != NULL);
}

static void
on_trial_clicked (EntStation *station)
{
  ent_station_toggle_trial (station, ent_now ());
}

static void
on_marker_clicked (EntStation *station)
{
  ent_station_add_marker (station, ent_now ());
}

static void
ent_mark_controls_class_init (EntMarkControlsClass *klass)
{
}

static GtkButton *
add_button (EntMarkControls *self, const char *name, const char *tooltip)
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "name", name, "tooltip-text", tooltip, NULL);

  gtk_widget_add_css_class (button, "numeric");
  gtk_box_append (GTK_BOX (self), button);
  return GTK_BUTTON (button);
}

static void
ent_mark_controls_init (EntMarkControls *self)
{
  g_object_set (self, "spacing", 6, "margin-end", 6, NULL);
  self->trial_button = add_button (self, "trial_button", _ ("Start or end a trial (Space)"));
  self->marker_button = add_button (self, "marker_button", _ ("Mark this moment (M)"));
}

void
ent_mark_controls_set_station (EntMarkControls *self, EntStation *station)
{
  ent_listen (station, "changed", G_CALLBACK (refresh), self);
  ent_listen (self->trial_button, "clicked", G_CALLBACK (on_trial_clicked), station);
  ent_listen (self->marker_button, "clicked", G_CALLBACK (on_marker_clicked), station);
  refresh (self, station);
}

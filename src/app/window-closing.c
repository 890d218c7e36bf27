/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/window-private.h"

#include <glib/gi18n-lib.h>

static gboolean
is_busy (EntWindow *self)
{
  return ent_station_is_recording (self->station) || ent_station_is_saving (self->station) ||
         self->exporting;
}

static void
keep_awake (EntWindow *self, gboolean wanted)
{
  GtkApplication *application = GTK_APPLICATION (g_application_get_default ());

  if (wanted == self->inhibiting)
    return;
  self->inhibiting = wanted;
  if (wanted)
    self->inhibitor =
        gtk_application_inhibit (application, GTK_WINDOW (self),
                                 GTK_APPLICATION_INHIBIT_LOGOUT | GTK_APPLICATION_INHIBIT_SUSPEND |
                                     GTK_APPLICATION_INHIBIT_IDLE,
                                 _ ("A recording is running or being saved"));
  else if (self->inhibitor)
    gtk_application_uninhibit (application, self->inhibitor);
}

void
ent_window_proceed (EntWindow *self)
{
  ent_window_refresh (self);
  keep_awake (self,
              ent_station_is_recording (self->station) || ent_station_is_saving (self->station));
  if (self->closing != ENT_STAYING && !is_busy (self))
    gtk_window_destroy (GTK_WINDOW (self));
}

static void
close_when_saved (EntWindow *self, EntClosing closing)
{
  self->closing = MAX (self->closing, closing);
  if (ent_station_is_recording (self->station))
    ent_station_stop (self->station);
  else
    ent_window_proceed (self);
}

void
ent_window_stay_to_explain (EntWindow *self, gpointer view)
{
  if (self->closing != ENT_CLOSING)
    return;
  self->closing = ENT_STAYING;
  ent_window_show (self, view);
}

static void
on_close_response (EntWindow *self, const char *response)
{
  self->asking = FALSE;
  if (g_str_equal (response, "close"))
    close_when_saved (self, ENT_CLOSING);
}

static void
ask_before_closing (EntWindow *self)
{
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (
      adw_message_dialog_new (GTK_WINDOW (self), _ ("Stop Recording?"),
                              _ ("Closing ends the recording. What has been recorded is saved.")));

  adw_message_dialog_add_responses (dialog, "keep", _ ("_Keep Recording"), "close",
                                    _ ("_Save and Close"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "close", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_default_response (dialog, "keep");
  adw_message_dialog_set_close_response (dialog, "keep");
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_close_response), self,
                           G_CONNECT_SWAPPED);
  /* The recording goes on meanwhile, and so must its controls. */
  gtk_window_set_modal (GTK_WINDOW (dialog), FALSE);
  self->asking = TRUE;
  gtk_window_present (GTK_WINDOW (dialog));
}

gboolean
ent_window_defer_closing (EntWindow *self)
{
  if (!is_busy (self))
    return FALSE;
  if (!ent_station_is_recording (self->station))
    close_when_saved (self, ENT_CLOSING);
  else if (!self->asking)
    ask_before_closing (self);
  return TRUE;
}

void
ent_window_close_unasked (EntWindow *self)
{
  close_when_saved (self, ENT_CLOSING_UNASKED);
}

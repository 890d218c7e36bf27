/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/window.h"

#include <glib/gi18n-lib.h>

#include "app/chooser.h"
#include "app/live/alarm.h"
#include "app/live/mark-controls.h"
#include "app/live/mark-keys.h"
#include "app/live/record-controls.h"
#include "app/live/record-view.h"
#include "app/plot/navigation.h"
#include "app/review/export-dialog.h"
#include "app/review/export.h"
#include "app/review/review-view.h"
#include "app/rig/actions.h"
#include "app/rig/commands.h"
#include "app/sessions/sessions-view.h"
#include "app/widgets.h"
#include "formats/import.h"

typedef enum {
  STAYING,
  CLOSING,         /* once everything is saved; a failure keeps the window open to say so */
  CLOSING_UNASKED, /* nobody is there to read about a failure */
} Closing;

struct _EntWindow {
  AdwApplicationWindow parent_instance;
  AdwViewStack *views;
  AdwViewStackPage *record_page;
  AdwToastOverlay *toasts;
  EntRecordControls *record_controls;
  EntMarkControls *mark_controls;
  EntAlarm *alarm;
  EntRecordView *record_view;
  EntReviewView *review_view;
  EntSessionsView *sessions_view;
  GtkWidget *open_button;
  GtkWidget *export_button;
  AdwBin *urgent_bar;
  EntStation *station;
  Closing closing;
  gboolean inhibiting;
  guint inhibitor; /* 0 if the desktop refused */
  gboolean asking;
  gboolean exporting;
  const char *report_extension;
};

G_DEFINE_FINAL_TYPE (EntWindow, ent_window, ADW_TYPE_APPLICATION_WINDOW)

static gboolean
is_reviewing (EntWindow *self)
{
  return adw_view_stack_get_visible_child (self->views) == GTK_WIDGET (self->review_view);
}

static gboolean
is_at_record (EntWindow *self)
{
  return adw_view_stack_get_visible_child (self->views) == GTK_WIDGET (self->record_view);
}

static void
show_view (EntWindow *self, gpointer view)
{
  adw_view_stack_set_visible_child (self->views, view);
}

static void
enable (EntWindow *self, const char *action, gboolean enabled)
{
  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), action)), enabled);
}

static void
refresh (EntWindow *self)
{
  gboolean recording = ent_station_is_recording (self->station);
  gboolean has_devices = ent_recorder_n_devices (ent_station_recorder (self->station)) > 0;
  gboolean has_document = is_reviewing (self) && ent_review_view_document (self->review_view);

  enable (self, "record", has_devices && self->closing == STAYING);
  enable (self, "export", has_document && !self->exporting);
  enable (self, "export-html", has_document && !self->exporting);
  enable (self, "import-options",
          has_document &&
              !ent_document_recording (ent_review_view_document (self->review_view))->session_id);
  enable (self, "zoom-in", has_document);
  enable (self, "zoom-out", has_document);
  enable (self, "zoom-fit", has_document);
  enable (self, "export-data", has_document);
  /* The header needs the room, and the menu opens files too. */
  gtk_widget_set_visible (self->open_button, !recording);
  gtk_widget_set_visible (self->export_button, has_document);
  gtk_widget_set_visible (GTK_WIDGET (self->record_controls),
                          recording || (has_devices && is_at_record (self)));
  gtk_widget_set_visible (GTK_WIDGET (self->urgent_bar), is_reviewing (self));
  ent_widget_set_style (GTK_WIDGET (self), "recording", recording);
  if (is_at_record (self))
    adw_view_stack_page_set_needs_attention (self->record_page, FALSE);
}

/* Closing */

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

static void
proceed (EntWindow *self)
{
  refresh (self);
  keep_awake (self,
              ent_station_is_recording (self->station) || ent_station_is_saving (self->station));
  if (self->closing != STAYING && !is_busy (self))
    gtk_window_destroy (GTK_WINDOW (self));
}

static void
close_when_saved (EntWindow *self, Closing closing)
{
  self->closing = MAX (self->closing, closing);
  if (ent_station_is_recording (self->station))
    ent_station_stop (self->station);
  else
    proceed (self);
}

static void
stay_to_explain (EntWindow *self, gpointer view)
{
  if (self->closing != CLOSING)
    return;
  self->closing = STAYING;
  show_view (self, view);
}

static void
on_close_response (EntWindow *self, const char *response)
{
  self->asking = FALSE;
  if (g_str_equal (response, "close"))
    close_when_saved (self, CLOSING);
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
  self->asking = TRUE;
  gtk_window_present (GTK_WINDOW (dialog));
}

static gboolean
ent_window_close_request (GtkWindow *window)
{
  EntWindow *self = ENT_WINDOW (window);

  if (!is_busy (self))
    return GTK_WINDOW_CLASS (ent_window_parent_class)->close_request (window);
  if (!ent_station_is_recording (self->station))
    close_when_saved (self, CLOSING);
  else if (!self->asking)
    ask_before_closing (self);
  return GDK_EVENT_STOP;
}

static void
on_station_problem (EntWindow *self)
{
  adw_view_stack_page_set_needs_attention (self->record_page, !is_at_record (self));
}

static void
on_unsaved (EntWindow *self)
{
  on_station_problem (self);
  stay_to_explain (self, self->record_view);
}

/* Files */

static gboolean
on_drop (EntWindow *self, const GValue *value)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new ();

  for (GSList *item = g_value_get_boxed (value); item; item = item->next)
    g_ptr_array_add (files, item->data);
  if (gtk_widget_get_mapped (GTK_WIDGET (self->sessions_view)))
    ent_sessions_view_add (self->sessions_view, (GFile **) files->pdata, (int) files->len);
  else if (files->len > 0)
    ent_window_open (self, (GFile **) files->pdata, (int) files->len);
  return files->len > 0;
}

static void
on_exported (gpointer window, const char *path, const GError *error)
{
  EntWindow *self = window;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    adw_toast_overlay_add_toast (self->toasts, adw_toast_new (_ ("Export cancelled")));
  } else if (error) {
    ent_review_view_report (self->review_view, error->message);
    stay_to_explain (self, self->review_view);
  } else {
    g_autofree char *name = g_filename_display_basename (path);
    g_autofree char *title = g_markup_printf_escaped (_ ("Exported “%s”"), name);

    adw_toast_overlay_add_toast (self->toasts, adw_toast_new (title));
  }
  self->exporting = FALSE;
  proceed (self);
}

static void
export_to (gpointer window, GFile **files, int n_files)
{
  EntWindow *self = window;
  EntDocument *document = ent_review_view_document (self->review_view);
  g_autofree char *path = ent_file_name_with_ending (files[0], self->report_extension);

  if (!document)
    return;
  self->exporting = TRUE;
  adw_toast_overlay_add_toast (self->toasts,
                               g_object_ref (ent_export_start (document, path, on_exported, self)));
  refresh (self);
}

/* Actions */

static void
view_action (GSimpleAction *action, GVariant *name, gpointer window)
{
  adw_view_stack_set_visible_child_name (ENT_WINDOW (window)->views,
                                         g_variant_get_string (name, NULL));
}

static void
record_action (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  EntWindow *self = window;

  show_view (self, self->record_view);
  if (ent_station_is_recording (self->station))
    ent_station_stop (self->station);
  else
    ent_station_start (self->station);
}

static void
open_action (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  ent_choose_recordings (window, ent_station_folder (ENT_WINDOW (window)->station),
                         (EntChosen) ent_window_open);
}

static void
review_action (GSimpleAction *action, GVariant *path, gpointer window)
{
  g_autoptr (GFile) file = g_file_new_for_path (g_variant_get_bytestring (path));

  ent_window_open (window, &file, 1);
}

static void
export_action (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  EntWindow *self = window;

  self->report_extension =
      g_str_equal (g_action_get_name (G_ACTION (action)), "export") ? ".pdf" : ".html";
  ent_choose_report (window, ent_review_view_path (self->review_view), self->report_extension,
                     export_to);
}

static void
export_data_action (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  EntReviewView *view = ENT_WINDOW (window)->review_view;
  EntSpan visible = ent_timeline_span (ent_review_view_timeline (view));

  gtk_window_present (
      GTK_WINDOW (ent_export_dialog_new (window, ent_review_view_document (view), visible)));
}

static void
zoom_action (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  EntTimeline *timeline = ent_review_view_timeline (ENT_WINDOW (window)->review_view);
  const char *name = g_action_get_name (G_ACTION (action));

  if (g_str_equal (name, "zoom-fit"))
    ent_timeline_fit (timeline);
  else
    ent_timeline_zoom (timeline, g_str_equal (name, "zoom-in") ? ENT_ZOOM_STEP : 1 / ENT_ZOOM_STEP,
                       0.5);
}

static void
import_options_action (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  ent_review_view_ask_import (ENT_WINDOW (window)->review_view);
}

static const GActionEntry actions[] = {
  { "view", view_action, "s" },
  { "record", record_action },
  { "open", open_action },
  { "review", review_action, "ay" },
  { "export", export_action },
  { "export-html", export_action },
  { "zoom-in", zoom_action },
  { "zoom-out", zoom_action },
  { "zoom-fit", zoom_action },
  { "import-options", import_options_action },
  { "export-data", export_data_action },
};

static void
ent_window_dispose (GObject *object)
{
  EntWindow *self = ENT_WINDOW (object);

  if (self->station) {
    g_signal_handlers_disconnect_by_data (self->views, self);
    g_signal_handlers_disconnect_by_data (self->station, self);
  }
  g_clear_object (&self->station);
  G_OBJECT_CLASS (ent_window_parent_class)->dispose (object);
}

static void
ent_window_class_init (EntWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = ent_window_dispose;
  GTK_WINDOW_CLASS (klass)->close_request = ent_window_close_request;
  g_type_ensure (ENT_TYPE_ALARM);
  g_type_ensure (ENT_TYPE_MARK_CONTROLS);
  g_type_ensure (ENT_TYPE_RECORD_CONTROLS);
  g_type_ensure (ENT_TYPE_RECORD_VIEW);
  g_type_ensure (ENT_TYPE_REVIEW_VIEW);
  g_type_ensure (ENT_TYPE_SESSIONS_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("window.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntWindow, views);
  gtk_widget_class_bind_template_child (widget_class, EntWindow, record_page);
  gtk_widget_class_bind_template_child (widget_class, EntWindow, toasts);
  gtk_widget_class_bind_template_child (widget_class, EntWindow, record_controls);
  gtk_widget_class_bind_template_child (widget_class, EntWindow, mark_controls);
  gtk_widget_class_bind_template_child (widget_class, EntWindow, alarm);
  gtk_widget_class_bind_template_child (widget_class, EntWindow, record_view);
  gtk_widget_class_bind_template_child (widget_class, EntWindow, review_view);
  gtk_widget_class_bind_template_child (widget_class, EntWindow, sessions_view);
  gtk_widget_class_bind_template_child (widget_class, EntWindow, open_button);
  gtk_widget_class_bind_template_child (widget_class, EntWindow, export_button);
  gtk_widget_class_bind_template_child (widget_class, EntWindow, urgent_bar);
}

static void
ent_window_init (EntWindow *self)
{
  GtkDropTarget *drop = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  gtk_widget_init_template (GTK_WIDGET (self));
  self->station = ent_station_new ();
  ent_rig_actions_install (GTK_APPLICATION_WINDOW (self), self->station);
  ent_record_controls_set_station (self->record_controls, self->station);
  ent_mark_controls_set_station (self->mark_controls, self->station);
  ent_mark_keys_attach (GTK_WINDOW (self), self->station);
  ent_alarm_set_station (self->alarm, self->station);
  ent_record_view_set_station (self->record_view, self->station);
  ent_sessions_view_set_station (self->sessions_view, self->station);
  ent_commands_follow_urgent (GTK_BOX (adw_bin_get_child (self->urgent_bar)),
                              ent_station_rig (self->station));

  g_signal_connect_swapped (self->station, "changed", G_CALLBACK (proceed), self);
  g_signal_connect_swapped (self->station, "warning", G_CALLBACK (on_station_problem), self);
  g_signal_connect_swapped (self->station, "error", G_CALLBACK (on_station_problem), self);
  g_signal_connect_swapped (self->station, "unsaved", G_CALLBACK (on_unsaved), self);
  g_signal_connect_swapped (self->views, "notify::visible-child", G_CALLBACK (refresh), self);
  g_signal_connect_swapped (self->review_view, "changed", G_CALLBACK (refresh), self);
  g_signal_connect_swapped (drop, "drop", G_CALLBACK (on_drop), self);
  gtk_widget_add_controller (GTK_WIDGET (self->toasts), GTK_EVENT_CONTROLLER (drop));
  refresh (self);
}

EntWindow *
ent_window_new (GtkApplication *application)
{
  return g_object_new (ENT_TYPE_WINDOW, "application", application, NULL);
}

EntStation *
ent_window_station (EntWindow *self)
{
  return self->station;
}

void
ent_window_open (EntWindow *self, GFile **files, int n_files)
{
  g_auto (GStrv) paths = g_new0 (char *, n_files + 1);

  if (n_files > 0 && g_file_peek_path (files[0]) &&
      g_file_test (g_file_peek_path (files[0]), G_FILE_TEST_IS_DIR) &&
      !ent_folder_is_recording (g_file_peek_path (files[0]))) {
    show_view (self, self->sessions_view);
    ent_sessions_view_add (self->sessions_view, files, n_files);
    return;
  }
  for (int i = 0; i < n_files; i++)
    paths[i] = ent_file_name (files[i]);
  show_view (self, self->review_view);
  ent_review_view_open (self->review_view, (const char *const *) paths);
}

void
ent_window_close_unasked (EntWindow *self)
{
  close_when_saved (self, CLOSING_UNASKED);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/window-private.h"

#include <glib/gi18n-lib.h>

#include "app/chooser.h"
#include "app/live/mark-keys.h"
#include "app/preferences.h"
#include "app/rig/actions.h"
#include "app/rig/urgent.h"
#include "app/shell/companions.h"
#include "app/widgets.h"
#include "formats/import.h"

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

void
ent_window_show (EntWindow *self, gpointer view)
{
  adw_view_stack_set_visible_child (self->views, view);
}

void
ent_window_refresh (EntWindow *self)
{
  gboolean recording = ent_station_is_recording (self->station);
  gboolean has_devices = ent_recorder_n_devices (ent_station_recorder (self->station)) > 0;
  EntDocument *document = is_reviewing (self) ? ent_review_view_document (self->review_view) : NULL;

  ent_window_enable_actions (self, document);
  /* The header needs the room, and the menu opens files too. */
  gtk_widget_set_visible (self->open_button, !recording);
  gtk_widget_set_visible (self->export_button, document != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->record_controls),
                          recording || (has_devices && is_at_record (self)));
  gtk_widget_set_visible (GTK_WIDGET (self->urgent_bar), !is_at_record (self));
  ent_widget_set_style (GTK_WIDGET (self), "recording", recording);
  if (is_at_record (self))
    adw_view_stack_page_set_needs_attention (self->record_page, FALSE);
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
  ent_window_stay_to_explain (self, self->record_view);
}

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
recall_size (GtkWindow *window)
{
  gtk_window_set_default_size (window, g_settings_get_int (ent_preferences (), "window-width"),
                               g_settings_get_int (ent_preferences (), "window-height"));
  if (g_settings_get_boolean (ent_preferences (), "window-maximized"))
    gtk_window_maximize (window);
}

static void
remember_size (GtkWindow *window)
{
  int width = 0;
  int height = 0;

  gtk_window_get_default_size (window, &width, &height);
  g_settings_set_int (ent_preferences (), "window-width", width);
  g_settings_set_int (ent_preferences (), "window-height", height);
  g_settings_set_boolean (ent_preferences (), "window-maximized", gtk_window_is_maximized (window));
}

static gboolean
ent_window_close_request (GtkWindow *window)
{
  return ent_window_defer_closing (ENT_WINDOW (window)) ||
         GTK_WINDOW_CLASS (ent_window_parent_class)->close_request (window);
}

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

  ent_window_install_actions (self);
  ent_companions_install (self);
  gtk_widget_init_template (GTK_WIDGET (self));
  /* libadwaita 1.2 leaves the arrow of a split button without a name. */
  ent_widget_set_label (gtk_widget_get_last_child (self->export_button), _ ("Other Formats"));
  recall_size (GTK_WINDOW (self));
  self->station = ent_station_new ();
  ent_rig_actions_install (GTK_APPLICATION_WINDOW (self), self->station);
  ent_record_controls_set_station (self->record_controls, self->station);
  ent_mark_controls_set_station (self->mark_controls, self->station);
  ent_mark_keys_attach (GTK_WINDOW (self), self->station);
  ent_alarm_set_station (self->alarm, self->station);
  ent_record_view_set_station (self->record_view, self->station);
  ent_sessions_view_set_station (self->sessions_view, self->station);
  ent_urgent_reach_dialogs (GTK_APPLICATION_WINDOW (self), ent_station_rig (self->station));
  ent_urgent_follow (GTK_BOX (adw_bin_get_child (self->urgent_bar)),
                     ent_station_rig (self->station));

  g_signal_connect_swapped (self->station, "changed", G_CALLBACK (ent_window_proceed), self);
  g_signal_connect_swapped (self->station, "warning", G_CALLBACK (on_station_problem), self);
  g_signal_connect_swapped (self->station, "error", G_CALLBACK (on_station_problem), self);
  g_signal_connect_swapped (self->station, "unsaved", G_CALLBACK (on_unsaved), self);
  g_signal_connect_swapped (self->views, "notify::visible-child", G_CALLBACK (ent_window_refresh),
                            self);
  g_signal_connect_swapped (self->review_view, "changed", G_CALLBACK (ent_window_refresh), self);
  g_signal_connect (self, "unmap", G_CALLBACK (remember_size), NULL);
  g_signal_connect_swapped (drop, "drop", G_CALLBACK (on_drop), self);
  gtk_widget_add_controller (GTK_WIDGET (self->toasts), GTK_EVENT_CONTROLLER (drop));
  ent_window_refresh (self);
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

const char *
ent_window_view (EntWindow *self)
{
  return adw_view_stack_get_visible_child_name (self->views);
}

void
ent_window_open (EntWindow *self, GFile **files, int n_files)
{
  g_auto (GStrv) paths = g_new0 (char *, n_files + 1);

  if (n_files > 0 && g_file_peek_path (files[0]) &&
      g_file_test (g_file_peek_path (files[0]), G_FILE_TEST_IS_DIR) &&
      !ent_folder_is_recording (g_file_peek_path (files[0]))) {
    ent_window_show (self, self->sessions_view);
    ent_sessions_view_add (self->sessions_view, files, n_files);
    return;
  }
  for (int i = 0; i < n_files; i++)
    paths[i] = ent_file_name (files[i]);
  ent_window_show (self, self->review_view);
  ent_review_view_open (self->review_view, (const char *const *) paths);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/window-private.h"

#include <glib/gi18n-lib.h>

#include "app/chooser.h"
#include "app/plot/navigation.h"
#include "app/review/export-dialog.h"
#include "app/review/export.h"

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

  ent_window_show (self, self->record_view);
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
import_options_action (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  ent_review_view_ask_import (ENT_WINDOW (window)->review_view);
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
on_exported (gpointer window, const char *path, const GError *error)
{
  EntWindow *self = window;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    adw_toast_overlay_add_toast (self->toasts, adw_toast_new (_ ("Export cancelled")));
  } else if (error) {
    ent_review_view_report (self->review_view, error->message);
    ent_window_stay_to_explain (self, self->review_view);
  } else {
    g_autofree char *name = g_filename_display_basename (path);
    g_autofree char *title = g_markup_printf_escaped (_ ("Exported “%s”"), name);

    adw_toast_overlay_add_toast (self->toasts, adw_toast_new (title));
  }
  self->exporting = FALSE;
  ent_window_proceed (self);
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
  ent_window_refresh (self);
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

void
ent_window_install_actions (EntWindow *self)
{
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

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
}

static void
enable (EntWindow *self, const char *action, gboolean enabled)
{
  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), action)), enabled);
}

void
ent_window_enable_actions (EntWindow *self, EntDocument *on_show)
{
  gboolean has_devices = ent_recorder_n_devices (ent_station_recorder (self->station)) > 0;
  gboolean has_document = on_show != NULL;

  enable (self, "record", has_devices && self->closing == ENT_STAYING);
  enable (self, "export", has_document && !self->exporting);
  enable (self, "export-html", has_document && !self->exporting);
  enable (self, "export-data", has_document);
  enable (self, "import-options", has_document && !ent_document_recording (on_show)->session_id);
  enable (self, "zoom-in", has_document);
  enable (self, "zoom-out", has_document);
  enable (self, "zoom-fit", has_document);
}

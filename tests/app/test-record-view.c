/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/sessions-folder.h"
#include "app/plot/strip-chart.h"
#include "app/rig/device-dialog.h"
#include "desk.h"
#include "session/reader.h"

static gboolean
all_live (EntWindow *window)
{
  EntRecorder *recorder = ent_station_recorder (ent_window_station (window));
  guint live = 0;

  for (guint i = 0; i < ent_recorder_n_devices (recorder); i++) {
    g_autoptr (EntDeviceStatus) status = ent_recorder_status (recorder, i);

    live += status->state == ENT_DEVICE_LIVE;
  }
  return live > 0 && live == ent_recorder_n_devices (recorder);
}

static gpointer
fill_in_flow_device (EntWindow *window)
{
  desk_act (window, "add-device");
  desk_wait_until (desk_toplevel (ENT_TYPE_DEVICE_DIALOG));

  gpointer dialog = desk_toplevel (ENT_TYPE_DEVICE_DIALOG);
  for (guint i = 0;
       !g_str_has_prefix (gtk_editable_get_text (desk_find (dialog, "name_entry")), "flow"); i++)
    adw_combo_row_set_selected (desk_find (dialog, "module_row"), i);
  gtk_switch_set_active (desk_find (dialog, "simulated_switch"), TRUE);
  return dialog;
}

static void
click (gpointer root, const char *id)
{
  g_signal_emit_by_name (desk_find (root, id), "clicked");
}

static EntWindow *
open_with_flow (const char *folder_name)
{
  EntWindow *window = desk_open_window ();
  g_autofree char *folder = desk_path (folder_name);

  ent_station_set_folder (ent_window_station (window), folder);
  click (fill_in_flow_device (window), "add_button");
  desk_wait_until (all_live (window));
  return window;
}

static void
test_add_and_remove (void)
{
  EntWindow *window = open_with_flow ("unused");
  EntStripChart *chart = desk_find (window, "live_chart");
  gpointer dialog = fill_in_flow_device (window);

  g_assert_cmpstr (gtk_editable_get_text (desk_find (dialog, "name_entry")), ==, "flow-2");
  gtk_editable_set_text (desk_find (dialog, "offset"), "<b>late");
  click (dialog, "add_button");
  desk_wait_until (desk_shows (dialog, "not “<b>late”"));
  gtk_editable_set_text (desk_find (dialog, "offset"), "0.25");
  gtk_editable_set_text (desk_find (dialog, "name_entry"), "flow");
  click (dialog, "add_button");
  g_assert_true (gtk_widget_get_visible (desk_find (dialog, "problem")));
  gtk_editable_set_text (desk_find (dialog, "name_entry"), "mask");
  click (dialog, "add_button");

  desk_wait_until (ent_strip_chart_strips (chart)->len == 2);
  const EntDeviceConfig *mask =
      ent_recorder_config (ent_station_recorder (ent_window_station (window)), 1);
  g_assert_cmpstr (mask->name, ==, "mask");
  g_assert_cmpfloat (ent_settings_number (mask->settings, "offset"), ==, 0.25);
  g_assert_true (desk_shows (window, "Simulated"));

  gtk_widget_activate_action (desk_find (window, "state_box"), "device.remove", NULL);
  g_assert_cmpstr (((EntStrip *) ent_strip_chart_strips (chart)->pdata[0])->source, ==,
                   "mask.flow");
  gtk_widget_activate_action (desk_find (window, "state_box"), "device.remove", NULL);
  g_assert_true (desk_shows (window, "Welcome"));
  desk_close_window (window);
}

static void
test_closing_asks_and_saves (void)
{
  EntWindow *window = open_with_flow ("closing");
  EntStation *station = ent_window_station (window);
  g_autofree char *folder = g_strdup (ent_station_folder (station));

  desk_act (window, "record");
  gtk_window_close (GTK_WINDOW (window));
  desk_wait_until (desk_toplevel (ADW_TYPE_MESSAGE_DIALOG));
  gtk_window_close (desk_toplevel (ADW_TYPE_MESSAGE_DIALOG));
  desk_wait_until (desk_shows (window, "0:02") || ent_now () > ent_station_origin (station) + 3);
  g_assert_true (ent_station_is_recording (station));

  gtk_window_close (GTK_WINDOW (window));
  desk_wait_until (desk_toplevel (ADW_TYPE_MESSAGE_DIALOG));
  adw_message_dialog_response (desk_toplevel (ADW_TYPE_MESSAGE_DIALOG), "close");
  desk_wait_until (!desk_toplevel (ENT_TYPE_WINDOW));

  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  g_autofree char *path = g_build_filename (folder, g_dir_read_name (dir), NULL);
  g_autoptr (EntRecording) session = ent_session_open (path, NULL);
  g_assert_null (g_dir_read_name (dir));
  g_assert_false (session->recovered);
  g_assert_cmpfloat (ent_recording_span (session).end, >, 1);
}

static void
test_unusable_folder (void)
{
  g_autofree char *file = desk_path ("a-file");
  g_assert_true (g_file_set_contents (file, "", 0, NULL));

  EntWindow *window = open_with_flow ("a-file/sessions");
  desk_act (window, "record");
  g_assert_false (ent_station_is_recording (ent_window_station (window)));
  g_assert_true (desk_shows (window, "Nothing is being recorded"));
  g_assert_true (desk_shows (window, "Not a directory"));
  desk_close_window (window);
}

static void
test_sessions_folder (void)
{
  g_autoptr (GDateTime) moment = g_date_time_new_utc (2026, 3, 4, 5, 6, 7);
  g_autofree char *folder = desk_path ("names");
  g_autofree char *first = ent_sessions_folder_new_path (folder, moment, NULL);
  g_autofree char *journal = g_strconcat (first, ".journal", NULL);

  g_assert_true (g_str_has_suffix (first, "/names/2026-03-04_05-06-07.h5"));
  g_assert_true (g_file_set_contents (journal, "", 0, NULL));
  g_autofree char *second = ent_sessions_folder_new_path (folder, moment, NULL);
  g_assert_true (g_str_has_suffix (second, "/names/2026-03-04_05-06-07_2.h5"));

  g_assert_true (ent_sessions_folder_save (folder, NULL));
  g_autofree char *remembered = ent_sessions_folder_load ();
  g_assert_cmpstr (remembered, ==, folder);
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = {
    { "/record/add-and-remove", test_add_and_remove },
    { "/record/closing-asks-and-saves", test_closing_asks_and_saves },
    { "/record/unusable-folder", test_unusable_folder },
    { "/record/sessions-folder", test_sessions_folder },
    { NULL },
  };

  return desk_main (argc, argv, tests);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gstdio.h>

#include "app/rig/calibration-dialog.h"
#include "app/rig/device-dialog.h"
#include "app/rig/form-dialog.h"
#include "app/rig/recovery-row.h"
#include "core/facts.h"
#include "operator.h"
#include "session/reader.h"
#include "transport/local.h"

static EntRig *
rig_of (EntWindow *window)
{
  return ent_station_rig (ent_window_station (window));
}

/* The menu follows what the row shows. */
static gboolean
is_live (EntWindow *window, guint device)
{
  return operator_sees_live (window, device) && desk_shows (window, "No loss");
}

static char *
write_setup (const char *name, const char *devices)
{
  g_autofree char *file_name = g_strconcat (name, ".json", NULL);
  g_autofree char *text =
      g_strdup_printf ("{\"format\": \"entrain-setup\", \"devices\": [%s]}", devices);
  char *path = desk_path (file_name);

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  return path;
}

static void
press (gpointer root, const char *id)
{
  g_assert_true (gtk_widget_is_sensitive (desk_find (root, id)));
  g_signal_emit_by_name (desk_find (root, id), "clicked");
}

static void
type (gpointer root, const char *id, const char *text)
{
  gtk_editable_set_text (desk_find (root, id), text);
}

/* Picks an item of the first device's menu, and returns the dialog that it opens. */
static gpointer
pick (EntWindow *window, const char *action, GType dialog_type)
{
  gtk_widget_activate_action (desk_find (window, "state_box"), action, NULL);
  return desk_toplevel (dialog_type);
}

static char *
only_file (const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  char *path = g_build_filename (folder, g_dir_read_name (dir), NULL);

  g_assert_null (g_dir_read_name (dir));
  return path;
}

static EntRecording *
record_briefly (EntWindow *window)
{
  EntStation *station = ent_window_station (window);

  desk_wait_until (is_live (window, 0));
  desk_act (window, "record");
  desk_wait_until (ent_now () > ent_station_origin (station) + 1);
  g_assert_null (pick (window, "device.settings", ENT_TYPE_DEVICE_DIALOG));
  return operator_collect (window);
}

static double
stream_fact (const EntRecording *session, const char *key)
{
  return ent_facts_number (ent_recording_stream (session, 0)->attributes, key);
}

static void
test_syringe (void)
{
  EntWindow *window =
      operator_open ("syringe", "{\"module\": \"flow\", \"name\": \"leaky\", \"simulated\": true,"
                                " \"settings\": {\"warm-up\": 0, \"sensor-gain\": 0.95667}}");

  desk_wait_until (is_live (window, 0));
  gpointer dialog = pick (window, "device.calibrate", ENT_TYPE_CALIBRATION_DIALOG);
  desk_wait_until (desk_shows (dialog, "Strokes: 2 of 6"));
  g_assert_false (gtk_widget_is_sensitive (desk_find (dialog, "save_button")));
  desk_wait_until (desk_shows (dialog, "Failed: the sensor measured 2.8"));
  press (dialog, "save_button");
  desk_wait_until (desk_shows (window, "Calibrated on"));

  g_autoptr (EntRecording) session = record_briefly (window);
  g_assert_cmpfloat_with_epsilon (stream_fact (session, "calibration_gain"), 1.0453, 0.01);

  press (pick (window, "device.calibrate", ENT_TYPE_CALIBRATION_DIALOG), "forget_button");
  desk_wait_until (is_live (window, 0));
  g_assert_false (desk_shows (window, "Calibrated on"));
  desk_close_window (window);
}

static void
offer_point (gpointer dialog, const char *manometer)
{
  type (dialog, "manometer_entry", manometer);
  press (dialog, "take_button");
  desk_wait_until (gtk_widget_is_sensitive (desk_find (dialog, "take_button")));
}

/* On a busy computer too few readings may come in time. Then it asks for the point again. */
static void
take_point (gpointer dialog, const char *manometer)
{
  do
    offer_point (dialog, manometer);
  while (desk_shows (dialog, "not delivering steadily"));
  g_assert_false (gtk_widget_get_visible (desk_find (dialog, "problem")));
}

static void
test_manometer (void)
{
  EntWindow *window = operator_open (
      "manometer", "{\"module\": \"pressure\", \"simulated\": true,"
                   " \"settings\": {\"sensor-gain\": 0.9, \"sensor-offset\": -5, \"loss\": 3}}");

  desk_wait_until (is_live (window, 0));
  gpointer dialog = pick (window, "device.calibrate", ENT_TYPE_CALIBRATION_DIALOG);
  offer_point (dialog, "0,5");
  g_assert_true (desk_shows (dialog, "decimal point"));
  take_point (dialog, "0");
  take_point (dialog, "50");
  take_point (dialog, "100");
  g_assert_true (desk_shows (dialog, "Failed"));
  press (dialog, "undo_button");
  g_assert_true (desk_shows (dialog, "Points taken: 2"));
  take_point (dialog, "120");
  press (dialog, "save_button");

  g_autoptr (EntRecording) session = record_briefly (window);
  g_assert_cmpfloat_with_epsilon (stream_fact (session, "calibration_gain"), 1 / 0.9, 0.003);
  g_assert_cmpfloat_with_epsilon (stream_fact (session, "calibration_offset"), 5 / 0.9, 0.15);
  desk_close_window (window);
}

static void
enter_subject_and_room (EntWindow *window)
{
  desk_act (window, "conditions");

  gpointer dialog = desk_toplevel (ENT_TYPE_FORM_DIALOG);
  type (dialog, "code", "<b>../x");
  type (dialog, "mass_kg", "-1");
  type (dialog, "temperature_c", "20");
  type (dialog, "pressure_hpa", "1008");
  press (dialog, "apply_button");
  g_assert_true (desk_shows (dialog, "must be between"));
  type (dialog, "mass_kg", "61.5");
  press (dialog, "apply_button");
}

static void
test_labels_subject_and_room (void)
{
  EntWindow *window = operator_open (
      "labels", "{\"module\": \"flow\", \"simulated\": true, \"settings\": {\"warm-up\": 0}}");

  desk_wait_until (is_live (window, 0));
  gpointer dialog = pick (window, "device.labels", ENT_TYPE_FORM_DIALOG);
  type (dialog, "flow", "=nose");
  press (dialog, "apply_button");
  dialog = pick (window, "device.settings", ENT_TYPE_DEVICE_DIALOG);
  type (dialog, "name_entry", "mask");
  press (dialog, "add_button");
  enter_subject_and_room (window);

  g_autoptr (EntRecording) session = record_briefly (window);
  g_autofree char *code = ent_facts_text (session->subject, "code");
  g_assert_cmpstr (code, ==, "<b>../x");
  g_assert_cmpstr (ent_recording_stream (session, 0)->name, ==, "mask.flow");
  g_assert_cmpstr (ent_stream_channel (ent_recording_stream (session, 0), 0)->label, ==, "=nose");
  g_assert_cmpfloat_with_epsilon (stream_fact (session, "calibration_gain"), 1.0052, 1e-4);

  g_autofree char *path = desk_path ("saved.json");
  ent_rig_save (rig_of (window), path);
  g_autoptr (EntSetup) saved = ent_setup_load (path, NULL);
  const EntDeviceConfig *mask = saved->devices->pdata[0];
  g_assert_cmpstr (g_hash_table_lookup (mask->labels, "flow"), ==, "=nose");
  g_assert_null (ent_settings_assigned (mask->settings, "pressure_hpa"));
  g_assert_cmpfloat (ent_settings_number (saved->subject, "mass_kg"), ==, 61.5);
  desk_close_window (window);

  /* The next start remembers them, and the demo does not disturb that. */
  window = desk_open_window ();
  desk_act (window, "demo");
  g_assert_true (desk_shows (window, "virtual"));
  g_action_group_activate_action (G_ACTION_GROUP (window), "preset",
                                  g_variant_new ("(sb)", "metabolic", TRUE));
  g_assert_true (desk_shows (window, "<b>../x · 61.5"));
  desk_close_window (window);
}

static void
test_missing_plugin_and_second_mask (void)
{
  g_autofree char *devices =
      g_strdup_printf ("{\"module\": \"ghost\", \"settings\": {\"kept\": 1}},"
                       "{\"module\": \"flow\", \"settings\": {\"port\": %u}}",
                       ent_tcp_find_free_ports (1));
  g_autofree char *path = write_setup ("missing", devices);
  EntWindow *window = desk_open_window ();

  ent_rig_load (rig_of (window), path);
  g_assert_true (desk_shows (window, "no module “ghost”"));
  desk_wait_until (desk_shows (window, "Waiting for the mask"));
  desk_close_window (window);

  g_autofree char *last = ent_rig_last_setup_path ();
  g_autofree char *text = NULL;
  g_assert_true (g_file_get_contents (last, &text, NULL, NULL));
  g_assert_nonnull (strstr (text, "\"kept\": 1"));

  window = desk_open_window ();
  desk_act (window, "last-setup");
  g_assert_cmpint (ent_rig_find (rig_of (window), "flow"), ==, 0);

  /* Noted in the set-up alone, so that nothing listens on the default port. */
  EntDeviceConfig *first = ent_rig_setup (rig_of (window))->devices->pdata[0];
  ent_settings_reset (first->settings, "port");
  desk_act (window, "add-device");
  gpointer dialog = desk_toplevel (ENT_TYPE_DEVICE_DIALOG);
  for (guint i = 0;
       !g_str_equal (gtk_editable_get_text (desk_find (dialog, "name_entry")), "flow-2"); i++)
    adw_combo_row_set_selected (desk_find (dialog, "module_row"), i);
  g_assert_cmpstr (gtk_editable_get_text (desk_find (dialog, "port")), ==, "30002");
  gtk_window_destroy (dialog);
  desk_close_window (window);
}

static void
test_recovery_at_the_next_start (void)
{
  g_autofree char *setup =
      write_setup ("crash", "{\"module\": \"pressure\", \"name\": \"p\", \"simulated\": true}");
  g_autofree char *path = desk_path ("crash.h5");
  g_autofree char *journal = g_strconcat (path, ".journal", NULL);
  g_autofree char *cli = g_test_build_filename (G_TEST_BUILT, "..", "entrain-cli", NULL);
  g_autoptr (GSubprocess) process =
      g_subprocess_new (G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, cli, "record", "-o", path,
                        "--setup", setup, "--duration", "120", NULL);
  GStatBuf status = { 0 };

  desk_wait_until (g_stat (journal, &status) == 0 && status.st_size > 6000);
  g_subprocess_force_exit (process);
  g_subprocess_wait (process, NULL, NULL);

  EntWindow *window = desk_open_window ();
  desk_wait_until (desk_shows (window, "“crash.h5” was interrupted"));
  press (window, "recover_button");
  desk_wait_until (desk_shows (window, "Recovered “crash.h5”"));
  g_assert_false (g_file_test (journal, G_FILE_TEST_EXISTS));

  g_autoptr (EntRecording) session = ent_session_open (path, NULL);
  g_assert_true (session->recovered);
  g_assert_cmpuint (ent_recording_stream (session, 0)->n_samples, >, 10);
  press (window, "review_button");
  desk_wait_until (desk_shows (desk_find (window, "review_view"), "crash.h5"));
  desk_close_window (window);
}

static void
test_recovery_elsewhere_when_saving_fails (void)
{
  EntWindow *window =
      operator_open ("blocked", "{\"module\": \"pressure\", \"name\": \"p\", \"simulated\": true}");
  EntStation *station = ent_window_station (window);
  g_autofree char *elsewhere = desk_path ("elsewhere");

  desk_wait_until (is_live (window, 0));
  desk_act (window, "record");
  desk_wait_until (ent_now () > ent_station_origin (station) + 1);

  g_autofree char *taken = only_file (ent_station_folder (station));
  *strrchr (taken, '.') = '\0';
  g_assert_true (g_file_set_contents (taken, "precious", -1, NULL));
  desk_act (window, "record");
  desk_wait_until (desk_shows (window, "was interrupted"));
  press (window, "recover_button");
  desk_wait_until (desk_shows (window, "was not recovered"));

  g_mkdir (elsewhere, 0700);
  ent_recovery_row_recover (
      ENT_RECOVERY_ROW (gtk_widget_get_parent (desk_find (window, "review_button"))), elsewhere);
  desk_wait_until (desk_shows (window, "Recovered “"));

  g_autofree char *path = only_file (elsewhere);
  g_autoptr (EntRecording) session = ent_session_open (path, NULL);
  g_assert_cmpuint (ent_recording_stream (session, 0)->n_samples, >, 5);
  desk_close_window (window);
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = {
    { "/rig/syringe", test_syringe },
    { "/rig/manometer", test_manometer },
    { "/rig/labels-subject-and-room", test_labels_subject_and_room },
    { "/rig/missing-plugin-and-second-mask", test_missing_plugin_and_second_mask },
    { "/rig/recovery-at-the-next-start", test_recovery_at_the_next_start },
    { "/rig/recovery-elsewhere", test_recovery_elsewhere_when_saving_fails },
    { NULL },
  };

  return desk_main (argc, argv, tests);
}

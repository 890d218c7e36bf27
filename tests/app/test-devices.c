/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <libserialport.h>

#include "app/plot/strip-chart.h"
#include "app/rig/device-dialog.h"
#include "app/rig/form-dialog.h"
#include "operator.h"

#define LOGGER(settings) "{\"module\": \"logger\", \"settings\": {" settings "}}"

/* These take the place of libserialport's, so that a test can plug a port in. */

static char port_name[] = "/nowhere/ttyUSB7";
static char port_description[] = "Belt <adapter>";
static int plugged_in;

enum sp_return
sp_list_ports (struct sp_port ***list_ptr)
{
  *list_ptr = g_new0 (struct sp_port *, 2);
  (*list_ptr)[0] = g_atomic_int_get (&plugged_in) ? (gpointer) port_name : NULL;
  return SP_OK;
}

void
sp_free_port_list (struct sp_port **ports)
{
  g_free (ports);
}

char *
sp_get_port_name (const struct sp_port *port)
{
  return port_name;
}

char *
sp_get_port_description (const struct sp_port *port)
{
  return port_description;
}

/* Starts with Bluetooth off. NULL if it cannot run here. */
static GSubprocess *
start_bluez (void)
{
  g_autoptr (GSubprocess) mock =
      g_subprocess_new (G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL,
                        "/usr/bin/python3", MOCK_BLUEZ, "off", NULL);
  g_autoptr (GDataInputStream) output =
      mock ? g_data_input_stream_new (g_subprocess_get_stdout_pipe (mock)) : NULL;
  g_autofree char *bus = output ? g_data_input_stream_read_line (output, NULL, NULL, NULL) : NULL;

  if (!bus)
    return NULL;
  desk_use_system_bus (bus);
  return g_steal_pointer (&mock);
}

static GSubprocess *bluez;

static void
switch_bluetooth (const char *line)
{
  g_assert_true (g_output_stream_write_all (g_subprocess_get_stdin_pipe (bluez), line,
                                            strlen (line), NULL, NULL, NULL));
}

static const char *
text_of (gpointer root, const char *id)
{
  return gtk_editable_get_text (desk_find (root, id));
}

static gboolean
is_shown (gpointer root, const char *id)
{
  return desk_find (root, id) && gtk_widget_get_mapped (desk_find (root, id));
}

static void
click (gpointer root, const char *id)
{
  g_signal_emit_by_name (desk_find (root, id), "clicked");
}

/* With NULL, the module stays the one that the dialog starts with. */
static gpointer
open_dialog (EntWindow *window, const char *module)
{
  desk_act (window, "add-device");
  desk_wait_until (desk_toplevel (ENT_TYPE_DEVICE_DIALOG));

  gpointer dialog = desk_toplevel (ENT_TYPE_DEVICE_DIALOG);
  for (guint i = 0; module && !g_str_has_prefix (text_of (dialog, "name_entry"), module); i++)
    adw_combo_row_set_selected (desk_find (dialog, "module_row"), i);
  return dialog;
}

static void
choose (gpointer dialog, const char *list, const char *title)
{
  gpointer rows = adw_bin_get_child (desk_find (dialog, list));
  int index = 0;

  desk_wait_until (desk_shows (rows, title));
  while (!desk_shows (gtk_list_box_get_row_at_index (rows, index), title))
    index++;
  gtk_widget_activate (GTK_WIDGET (gtk_list_box_get_row_at_index (rows, index)));
}

static const EntDeviceConfig *
first_device (EntWindow *window)
{
  return ent_recorder_config (ent_station_recorder (ent_window_station (window)), 0);
}

static void
test_serial_ports (void)
{
  EntWindow *window = desk_open_window ();
  gpointer dialog = open_dialog (window, "belt");

  desk_wait_until (desk_shows (dialog, "No port found"));
  click (dialog, "add_button");
  g_assert_true (desk_shows (dialog, "Choose one from the list"));

  g_atomic_int_set (&plugged_in, TRUE);
  choose (dialog, "candidates", port_description);
  click (dialog, "add_button");
  g_assert_cmpstr (ent_settings_text (first_device (window)->settings, "path"), ==, port_name);

  dialog = open_dialog (window, "belt");
  choose (dialog, "candidates", "In use by “belt”");
  click (dialog, "add_button");
  g_assert_true (desk_shows (dialog, "“belt” uses this already"));
  g_atomic_int_set (&plugged_in, FALSE);
  desk_wait_until (desk_shows (dialog, "No port found"));
  gtk_window_destroy (dialog);
  desk_close_window (window);
}

static void
test_bluetooth_search (void)
{
  if (!bluez) {
    g_test_skip ("The mock of BlueZ needs dbus-daemon and PyGObject");
    return;
  }

  EntWindow *window = desk_open_window ();
  gpointer dialog = open_dialog (window, "heart-rate");

  desk_wait_until (desk_shows (dialog, "switched off"));
  switch_bluetooth ("on\n");
  desk_wait_until (desk_shows (dialog, "Polar H10") && desk_shows (dialog, "-52 dBm"));
  g_assert_false (desk_shows (dialog, "switched off") || desk_shows (dialog, "Headphones"));
  gtk_toggle_button_set_active (desk_find (dialog, "show_others"), TRUE);
  desk_wait_until (desk_shows (dialog, "<b>Headphones</b>"));
  switch_bluetooth ("off\n");
  desk_wait_until (desk_shows (dialog, "switched off") && !desk_shows (dialog, "Polar H10"));
  gtk_window_destroy (dialog);

  switch_bluetooth ("on\n");
  dialog = open_dialog (window, NULL);
  choose (dialog, "recognised", "Polar H10");
  click (dialog, "add_button");
  g_assert_cmpstr (first_device (window)->module->id, ==, "heart-rate");
  g_assert_true (
      g_str_has_prefix (ent_settings_text (first_device (window)->settings, "address"), "C4:"));
  desk_close_window (window);
}

static void
test_two_ways_and_none (void)
{
  EntWindow *window = desk_open_window ();
  gpointer dialog = open_dialog (window, "bitalino");

  gtk_switch_set_active (desk_find (dialog, "simulated_switch"), TRUE);
  g_assert_false (is_shown (dialog, "place_entry"));
  g_assert_false (gtk_widget_is_visible (desk_find (dialog, "pin")));
  gtk_switch_set_active (desk_find (dialog, "simulated_switch"), FALSE);
  g_assert_true (gtk_widget_is_visible (desk_find (dialog, "pin")));

  gtk_editable_set_text (desk_find (dialog, "place_entry"), "C2:00");
  click (dialog, "add_button");
  g_assert_true (desk_shows (dialog, "takes a Bluetooth address"));
  gtk_editable_set_text (desk_find (dialog, "place_entry"), "C2:00:00:00:00:01");
  gtk_toggle_button_set_active (desk_find (dialog, "by_serial"), TRUE);
  g_assert_cmpstr (text_of (dialog, "place_entry"), ==, "");
  g_assert_false (gtk_widget_is_visible (desk_find (dialog, "pin")));
  gtk_editable_set_text (desk_find (dialog, "place_entry"), port_name);
  click (dialog, "add_button");
  g_assert_false (ent_settings_has (first_device (window)->settings, "address"));

  desk_wait_until (desk_find (window, "state_box"));
  gtk_widget_activate_action (desk_find (window, "state_box"), "device.settings", NULL);
  dialog = desk_toplevel (ENT_TYPE_DEVICE_DIALOG);
  g_assert_cmpstr (text_of (dialog, "place_entry"), ==, port_name);
  gtk_window_destroy (dialog);

  dialog = open_dialog (window, "custom");
  g_assert_true (is_shown (dialog, "choose-file"));
  gtk_window_destroy (dialog);
  desk_close_window (window);
}

static void
set_level (EntWindow *window, const char *level, const char *response)
{
  gtk_widget_activate_action (desk_find (window, "state_box"), "device.command", "s", "level");

  gpointer dialog = desk_toplevel (ADW_TYPE_MESSAGE_DIALOG);
  g_assert_true (desk_shows (dialog, "Stand clear of the <b>lever</b>."));
  g_assert_false (adw_message_dialog_get_response_enabled (dialog, "send"));
  gtk_editable_set_text (desk_find (dialog, "argument"), level);
  adw_message_dialog_response (dialog, response);
  gtk_window_destroy (dialog);
}

static void
test_commands (void)
{
  EntWindow *window = operator_open ("commands", LOGGER ("\"streams\": 16"));

  desk_wait_until (desk_shows (window, "At 1 V") && desk_shows (window, "16\u00A0streams"));
  desk_act (window, "record");
  set_level (window, "9", "cancel");
  set_level (window, "4", "send");
  desk_wait_until (desk_shows (window, "At 4 V"));
  click (window, "urgent");
  desk_wait_until (desk_shows (window, "At 0 V"));
  set_level (window, "5", "send");
  desk_wait_until (desk_shows (window, "At 5 V"));
  g_action_group_activate_action (G_ACTION_GROUP (window), "view", g_variant_new_string ("review"));
  desk_wait_until (is_shown (desk_find (window, "urgent_bar"), "urgent"));
  desk_act (window, "urgent");
  g_action_group_activate_action (G_ACTION_GROUP (window), "view", g_variant_new_string ("record"));
  desk_wait_until (desk_shows (window, "At 0 V"));

  g_autoptr (EntRecording) session = operator_collect (window);
  EntStream *stream = ent_recording_stream (session, 0);
  g_autofree double *levels = g_new (double, stream->n_samples);

  g_assert_true (ent_stream_read_channel (stream, 0, 0, stream->n_samples, levels, NULL));
  for (gsize i = 0; i < stream->n_samples; i++)
    g_assert_cmpfloat (levels[i], <=, 5);
  ent_rig_remove (ent_station_rig (ent_window_station (window)), 0);
  g_assert_null (desk_find (window, "urgent"));
  desk_close_window (window);
}

static void
raise_level (EntWindow *window)
{
  ent_rig_command (ent_station_rig (ent_window_station (window)), "logger", "level", "4");
  desk_wait_until (desk_shows (window, "At 4 V"));
}

static void
test_urgent_behind_a_dialog (void)
{
  if (!operator_press ("F12"))
    return;

  EntWindow *window = operator_open ("urgent", LOGGER (""));
  desk_act (window, "conditions");
  gpointer dialog = desk_toplevel (ENT_TYPE_FORM_DIALOG);

  raise_level (window);
  desk_wait_until (gtk_widget_get_width (desk_find (dialog, "urgent")) > 0);
  click (dialog, "urgent");
  desk_wait_until (desk_shows (window, "At 0 V"));

  raise_level (window);
  desk_point (dialog, 200, 200, "key F12");
  desk_wait_until (desk_shows (window, "At 0 V"));
  gtk_window_destroy (dialog);

  raise_level (window);
  gtk_menu_button_popup (desk_find (window, "setups"));
  operator_wait (0.2);
  operator_press ("F12");
  desk_wait_until (desk_shows (window, "At 0 V"));
  desk_close_window (window);
}

static void
test_download (void)
{
  EntWindow *window = desk_open_window ();
  EntStation *station = ent_window_station (window);
  g_autofree char *folder = desk_path ("download");
  g_autoptr (EntDeviceConfig) config = ent_device_config_parse ("logger:stored=150", FALSE, NULL);

  ent_station_set_folder (station, folder);
  g_assert_true (ent_rig_add (ent_station_rig (station), config, NULL));
  desk_wait_until (desk_shows (window, "Press Record to download."));
  operator_hears_tone ();
  desk_act (window, "record");
  desk_wait_until (desk_shows (window, "downloading") && is_shown (window, "progress"));
  desk_wait_until (!ent_station_is_recording (station));

  g_autoptr (EntRecording) session = operator_collect (window);
  g_assert_cmpuint (ent_recording_stream (session, 0)->n_samples, ==, 150);
  g_assert_true (desk_shows (window, "All fetched.") && desk_shows (window, "Stored Samples"));
  g_assert_false (is_shown (window, "alarm") || is_shown (window, "progress"));
  g_assert_false (operator_hears_tone ());
  desk_close_window (window);
}

static void
test_restful_signals (void)
{
  EntWindow *window = operator_open (
      "restful", SIMULATED ("heart-rate", "") "," SIMULATED ("bitalino", "") "," SIMULATED (
                     "sensortile", "") "," SIMULATED ("gas-mask", ""));

  desk_act (window, "record");
  operator_wait (4.5);
  desk_wait_until (desk_shows (window, "beats/min"));

  GPtrArray *strips = ent_strip_chart_strips (desk_find (window, "live_chart"));
  g_assert_cmpuint (strips->len, >, 10);
  for (guint i = 0; i < strips->len; i++)
    g_assert_cmpstr (((EntStrip *) strips->pdata[i])->alert, ==, NULL);

  g_autoptr (EntRecording) session = operator_collect (window);
  g_assert_true (desk_shows (window, "No channel clipped"));

  for (guint i = 4; i-- > 0;) {
    double start = ent_now ();

    ent_rig_remove (ent_station_rig (ent_window_station (window)), i);
    g_test_message ("Removing a Bluetooth device took %.0f ms", 1000 * (ent_now () - start));
  }
  desk_close_window (window);
}

static void
test_read_out_names_its_belt (void)
{
  EntWindow *window = operator_open ("belts", SIMULATED ("belt-hub", "\"ids\": \"1+2\""));

  desk_wait_until (desk_shows (window, " · belt1"));
  desk_close_window (window);
}

static void
set_up (void)
{
  g_autofree char *folders = g_strconcat (g_getenv ("ENTRAIN_PLUGIN_PATH"), ":",
                                          g_getenv ("ENTRAIN_BUILD_DIR"), "/tests/cli", NULL);

  g_setenv ("ENTRAIN_PLUGIN_PATH", folders, TRUE);
  bluez = start_bluez ();
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = {
    { "/devices/serial-ports", test_serial_ports },
    { "/devices/bluetooth-search", test_bluetooth_search },
    { "/devices/two-ways-and-none", test_two_ways_and_none },
    { "/devices/commands", test_commands },
    { "/devices/urgent-behind-a-dialog", test_urgent_behind_a_dialog },
    { "/devices/download", test_download },
    { "/devices/restful-signals", test_restful_signals },
    { "/devices/read-out-names-its-belt", test_read_out_names_its_belt },
    { NULL },
  };

  set_up ();

  int status = desk_main (argc, argv, tests);
  if (bluez) {
    g_output_stream_close (g_subprocess_get_stdin_pipe (bluez), NULL, NULL);
    g_subprocess_wait (bluez, NULL, NULL);
    g_object_unref (bluez);
  }
  return status;
}

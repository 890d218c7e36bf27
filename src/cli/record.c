/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "cli/cli.h"
#include "cli/summary.h"
#include "cli/watch.h"

static const EntSettingSpec options[] = {
  { "duration", ENT_SETTING_NUMBER, N_ ("Stop this long after every device has started to deliver"),
    .unit = "s", .min = 0.001, .max = 1e9 },
  { "wait", ENT_SETTING_NUMBER, N_ ("How long to wait for the devices at the start"), .unit = "s",
    .fallback = "15", .max = 1e9 },
  { NULL },
};

/* A file wins over a preset of the same name. */
static EntSetup *
load_setup (const char *name, GError **error)
{
  for (const EntPreset *preset = ent_setup_presets (); preset->id; preset++)
    if (g_str_equal (preset->id, name) && !g_file_test (name, G_FILE_TEST_IS_REGULAR))
      return ent_setup_load_preset (name, FALSE, error);
  return ent_setup_load (name, error);
}

static EntSetup *
load_demo (const char *preset, GError **error)
{
  EntSetup *setup =
      preset ? ent_setup_load_preset (preset, TRUE, error) : ent_setup_load_demo (error);

  if (setup)
    ent_settings_set (setup->subject, "code", "virtual", NULL);
  return setup;
}

static EntSetup *
assemble_setup (gboolean demo, const char *file, GStrv specs, GError **error)
{
  g_autoptr (EntSetup) setup = demo   ? load_demo (file, error)
                               : file ? load_setup (file, error)
                                      : ent_setup_new ();

  for (guint i = 0; setup && specs && specs[i]; i++) {
    EntDeviceConfig *config = ent_device_config_parse (specs[i], FALSE, error);

    if (!config || !ent_setup_add (setup, config, error))
      return NULL;
  }
  return g_steal_pointer (&setup);
}

static gboolean
start_devices (EntRecorder *recorder, const EntSetup *setup, GError **error)
{
  for (guint i = 0; i < setup->devices->len; i++) {
    g_autoptr (EntDeviceConfig) config = ent_setup_resolve_device (setup, setup->devices->pdata[i]);

    if (!ent_recorder_add (recorder, config, error))
      return FALSE;
  }
  return TRUE;
}

static int
record (const EntSetup *setup, EntSends *sends, const char *path, const EntSettings *settings)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (EntRecorder) recorder = ent_recorder_new ();

  /* The take comes first, so that it gets the very first sample. */
  g_autoptr (EntTake) take = ent_take_start (recorder, setup, path, &error);
  if (!take)
    return ent_cli_fail (error);

  gboolean faultless =
      start_devices (recorder, setup, &error) &&
      ent_cli_watch (recorder, take, sends, ent_settings_number (settings, "duration"),
                     ent_settings_number (settings, "wait"), &error);
  ent_recorder_clear (recorder);
  ent_take_stop (take);
  if (!faultless)
    ent_cli_say ("%s", error->message);

  g_clear_error (&error);
  if (!ent_take_finish (take, &error))
    return ent_cli_fail (error);

  int status = ent_cli_summarise_session (path);
  return faultless && setup->problems->len == 0 ? status : ENT_EXIT_FAILED;
}

int
ent_command_record (GStrv arguments)
{
  g_autofree char *output = NULL;
  g_autofree char *setup_file = NULL;
  g_auto (GStrv) specs = NULL;
  g_auto (GStrv) commands = NULL;
  gboolean demo = FALSE;
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output, _ ("The session to write"), "OUT.h5" },
    { "demo", 0, 0, G_OPTION_ARG_NONE, &demo,
      _ ("Record the coupling rig, or the preset of --setup, simulated") },
    { "setup", 0, 0, G_OPTION_ARG_FILENAME, &setup_file,
      _ ("Record the devices of a set-up file, or of a preset"), _ ("FILE") },
    { "device", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &specs,
      _ ("Record this device; may be repeated"), _ ("MODULE[:KEY=VALUE,…]") },
    { "send", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &commands,
      _ ("Send a command once the device delivers, or so much later; may be repeated"),
      _ ("DEVICE:COMMAND[=ARGUMENT][@SECONDS]") },
    { NULL },
  };
  g_autoptr (EntSettings) settings = ent_settings_new (options);
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) others = ent_cli_parse (
      arguments, NULL,
      _ ("Records devices into one session, until the duration is over or it is interrupted."),
      entries, settings, &error);

  if (!others)
    return ent_cli_fail (error);
  if (!output)
    return ent_cli_misuse (_ ("Name the session to write with -o."));
  if (!demo && !setup_file && !specs)
    return ent_cli_misuse (_ ("Say what to record with --demo, --setup or --device."));
  if (others[0] && !specs)
    return ent_cli_misuse (_ ("Unexpected argument “%s”."), others[0]);

  /* In “--device A B”, B is a device too. */
  if (others[0]) {
    g_autoptr (GStrvBuilder) all = g_strv_builder_new ();

    g_strv_builder_addv (all, (const char **) specs);
    g_strv_builder_addv (all, (const char **) others);
    g_strfreev (specs);
    specs = g_strv_builder_end (all);
  }

  ent_cli_report_module_problems ();
  g_autoptr (EntSetup) setup = assemble_setup (demo, setup_file, specs, &error);
  if (!setup)
    return ent_cli_fail (error);
  for (guint i = 0; i < setup->problems->len; i++)
    ent_cli_say ("%s", (const char *) setup->problems->pdata[i]);
  if (setup->devices->len == 0) {
    ent_cli_say (_ ("The set-up has no device to record."));
    return ENT_EXIT_FAILED;
  }

  g_autoptr (EntSends) sends = ent_sends_new (commands, setup, &error);
  if (!sends)
    return ent_cli_fail (error);
  ent_sends_tell_cautions (sends);

  ent_cli_catch_interrupts ();
  return record (setup, sends, output, settings);
}

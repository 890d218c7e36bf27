/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "acquire/device-config.h"
#include "acquire/simulator.h"
#include "cli/cli.h"

#define POLL_INTERVAL 0.05

static const EntSettingSpec options[] = {
  { "duration", ENT_SETTING_NUMBER, N_ ("Stop after this long"), .unit = "s", .min = 0.001,
    .max = 1e9 },
  { NULL },
};

/* The spec that records the simulator: where it is, and the settings that both ends share. */
static void
print_device_option (const EntDeviceConfig *simulated, EntSimulator *simulator)
{
  g_autoptr (EntDeviceConfig) config = ent_device_config_convert (simulated, FALSE);
  g_autoptr (GString) spec = g_string_new (config->module->id);
  char separator = ':';

  ent_simulator_tell_place (simulator, config->settings);
  if (!g_str_equal (config->name, config->module->id)) {
    g_string_append_printf (spec, ":name=%s", config->name);
    separator = ',';
  }
  for (guint i = 0; i < ent_settings_n_specs (config->settings); i++) {
    const char *key = ent_settings_spec (config->settings, i)->key;

    /* No adapter hears itself. */
    if (g_str_equal (key, "adapter"))
      continue;
    for (const char *const *item = ent_settings_assigned (config->settings, key); item && *item;
         item++) {
      g_string_append_printf (spec, "%c%s=%s", separator, key, *item);
      separator = ',';
    }
  }

  g_autofree char *quoted = g_shell_quote (spec->str);
  gboolean is_plain =
      strspn (spec->str, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "+,-./:=_") == spec->len;
  g_print ("--device %s\n", is_plain ? spec->str : quoted);
}

static EntSimulator *
start_simulator (const char *spec, GError **error)
{
  g_autoptr (EntDeviceConfig) config = ent_device_config_parse (spec, TRUE, error);

  if (!config)
    return NULL;
  if (!config->module->simulate) {
    ent_fail (error, ENT_ERROR_USAGE, _ ("The module %s has no simulator"), config->module->id);
    return NULL;
  }

  EntSimulator *simulator = ent_simulator_start (config->module, config->settings, error);
  if (simulator)
    print_device_option (config, simulator);
  return simulator;
}

int
ent_command_simulate (GStrv arguments)
{
  g_autoptr (EntSettings) settings = ent_settings_new (options);
  g_autoptr (GPtrArray) simulators =
      g_ptr_array_new_with_free_func ((GDestroyNotify) ent_simulator_stop);
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) specs =
      ent_cli_parse (arguments, _ ("MODULE[:KEY=VALUE,…]…"),
                     _ ("Plays devices over their own protocols until it is interrupted.\n"
                        "Prints the option with which “record” reaches each.\n"
                        "“entrain-cli modules MODULE” lists the settings."),
                     NULL, settings, &error);

  if (!specs)
    return ent_cli_fail (error);
  if (!specs[0])
    return ent_cli_misuse (_ ("Name at least one module to simulate."));

  ent_cli_report_module_problems ();
  ent_cli_catch_interrupts ();
  for (guint i = 0; specs[i]; i++) {
    EntSimulator *simulator = start_simulator (specs[i], &error);

    if (!simulator)
      return ent_cli_fail (error);
    g_ptr_array_add (simulators, simulator);
  }

  g_autofree char *listed = g_strjoinv (" ", specs);
  double end = ent_now () + ent_settings_number (settings, "duration");
  ent_cli_say (_ ("Simulating %s. Ctrl+C stops."), listed);
  while (!ent_cli_interrupted () && !(ent_now () >= end))
    ent_sleep_until (ent_now () + POLL_INTERVAL, NULL);
  return ENT_EXIT_DONE;
}

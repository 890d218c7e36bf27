/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/device-config.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "acquire/modules.h"
#include "acquire/simulator.h"

#define LABEL_PREFIX "label."

static const EntSettingSpec host_settings[] = {
  { "offset", ENT_SETTING_NUMBER, N_ ("Time offset"),
    N_ ("Added to every time from this device. A delay inside the device needs a negative offset."),
    "s", "0", -60, 60, .advanced = TRUE },
  { "calibrated", ENT_SETTING_FLAG, N_ ("Use the stored calibration"),
    N_ ("Applies what “calibrate” last stored for a device of this name."), .fallback = "true",
    .advanced = TRUE },
  { NULL },
};

static const EntSettingSpec bluetooth_settings[] = {
  { "adapter", ENT_SETTING_TEXT, N_ ("Bluetooth adapter"),
    N_ ("Such as hci1. If unset, the first one that is switched on."), .advanced = TRUE },
  { "pair", ENT_SETTING_FLAG, N_ ("Pair"),
    N_ ("Pairs with the device first, unless that has been done. Most sensors do not need it."),
    .fallback = "false", .advanced = TRUE },
  { "pin", ENT_SETTING_TEXT, N_ ("PIN"), N_ ("If the device asks for one. Setting it pairs too."),
    .advanced = TRUE },
  { NULL },
};

static EntDeviceConfig *
config_new (const EntModule *module, const char *name, gboolean simulated, EntSettings *settings)
{
  EntDeviceConfig *config = g_new (EntDeviceConfig, 1);

  *config = (EntDeviceConfig){ module, g_strdup (name), simulated, settings,
                               g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free) };
  return config;
}

EntDeviceConfig *
ent_device_config_new (const EntModule *module, gboolean simulated)
{
  EntSettings *settings = ent_settings_new (module->settings);

  for (const EntSettingSpec *spec = module->settings; spec && spec->key; spec++)
    if (spec->type == ENT_SETTING_BLUETOOTH)
      ent_settings_extend (settings, bluetooth_settings);
  ent_settings_extend (settings, host_settings);
  if (simulated) {
    ent_settings_extend (settings, module->simulator_settings);
    ent_settings_extend (settings, ent_simulator_common_settings ());
  }
  return config_new (module, module->id, simulated, settings);
}

EntDeviceConfig *
ent_device_config_copy (const EntDeviceConfig *config)
{
  EntDeviceConfig *copy = config_new (config->module, config->name, config->simulated,
                                      ent_settings_copy (config->settings));
  GHashTableIter iter;
  gpointer channel;
  gpointer label;

  g_hash_table_iter_init (&iter, config->labels);
  while (g_hash_table_iter_next (&iter, &channel, &label))
    g_hash_table_insert (copy->labels, g_strdup (channel), g_strdup (label));
  return copy;
}

EntDeviceConfig *
ent_device_config_convert (const EntDeviceConfig *config, gboolean simulated)
{
  g_autoptr (EntDeviceConfig) blank = ent_device_config_new (config->module, simulated);
  EntDeviceConfig *copy = ent_device_config_copy (config);

  ent_settings_free (copy->settings);
  copy->settings = ent_settings_copy (blank->settings);
  copy->simulated = simulated;
  for (guint i = 0; i < ent_settings_n_specs (copy->settings); i++) {
    const char *key = ent_settings_spec (copy->settings, i)->key;

    for (const char *const *item = ent_settings_assigned (config->settings, key); item && *item;
         item++)
      ent_settings_set (copy->settings, key, *item, NULL);
  }
  return copy;
}

void
ent_device_config_free (EntDeviceConfig *config)
{
  g_free (config->name);
  ent_settings_free (config->settings);
  g_hash_table_unref (config->labels);
  g_free (config);
}

gboolean
ent_device_config_set_name (EntDeviceConfig *config, const char *name, GError **error)
{
  if (!g_utf8_validate (name, -1, NULL) ||
      !g_regex_match_simple ("^[\\p{L}\\p{N}_-]{1,64}$", name, G_REGEX_DOLLAR_ENDONLY, 0))
    return ent_fail (error, ENT_ERROR_USAGE,
                     _ ("A device's name is made of letters, digits, “-” and “_”, unlike “%s”"),
                     name);

  char *copy = g_strdup (name);
  g_free (config->name);
  config->name = copy;
  return TRUE;
}

static gboolean
assign (EntDeviceConfig *config, const char *assignment, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (assignment, "=", 2);

  if (g_strv_length (parts) != 2)
    return ent_fail (error, ENT_ERROR_USAGE,
                     _ ("“%s” is not key=value. Commas separate settings, and lists use “+”."),
                     assignment);

  const char *key = g_strstrip (parts[0]);
  const char *value = g_strstrip (parts[1]);
  if (g_str_equal (key, "name"))
    return ent_device_config_set_name (config, value, error);
  if (!g_str_has_prefix (key, LABEL_PREFIX))
    return ent_settings_set (config->settings, key, value, error);

  g_hash_table_insert (config->labels, g_utf8_make_valid (key + strlen (LABEL_PREFIX), -1),
                       g_utf8_make_valid (value, -1));
  return TRUE;
}

EntDeviceConfig *
ent_device_config_parse (const char *spec, gboolean simulated, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (spec, ":", 2);
  const EntModule *module = ent_module_find (parts[0] ? parts[0] : "", error);

  if (!module)
    return NULL;

  g_autoptr (EntDeviceConfig) config = ent_device_config_new (module, simulated);
  g_auto (GStrv) assignments = g_strsplit (parts[0] && parts[1] ? parts[1] : "", ",", -1);
  for (guint i = 0; assignments[i]; i++) {
    if (*assignments[i] && !assign (config, assignments[i], error)) {
      g_prefix_error (error, "%s: ", module->id);
      return NULL;
    }
  }
  return g_steal_pointer (&config);
}

const char *
ent_device_config_label (const EntDeviceConfig *config, const EntChannel *channel)
{
  g_autofree char *sensor = ent_channel_sensor (channel, NULL);
  const char *label = g_hash_table_lookup (config->labels, channel->name);

  return label ? label : g_hash_table_lookup (config->labels, sensor);
}

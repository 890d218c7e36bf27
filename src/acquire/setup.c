/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/setup.h"

#include <glib/gi18n-lib.h>
#include <json-glib/json-glib.h>

static const EntSettingSpec subject_settings[] = {
  { "code", ENT_SETTING_TEXT, N_ ("Subject code") },
  { "species", ENT_SETTING_TEXT, N_ ("Species") },
  { "sex", ENT_SETTING_CHOICE, N_ ("Sex"), .choices = "female|male|other" },
  { "age_years", ENT_SETTING_NUMBER, N_ ("Age"), .unit = N_ ("years"), .max = 150 },
  { "mass_kg", ENT_SETTING_NUMBER, N_ ("Mass"), .unit = "kg", .min = 0.001, .max = 10000 },
  { "height_cm", ENT_SETTING_NUMBER, N_ ("Height"), .unit = "cm", .min = 1, .max = 600 },
  { NULL },
};

static const EntSettingSpec ambient_settings[] = {
  { "temperature_c", ENT_SETTING_NUMBER, N_ ("Temperature"), .unit = "°C", .min = -40, .max = 60 },
  { "pressure_hpa", ENT_SETTING_NUMBER, N_ ("Air pressure"), .unit = "hPa", .min = 300,
    .max = 1200 },
  { "humidity_percent", ENT_SETTING_NUMBER, N_ ("Humidity"), .unit = "%", .max = 100 },
  { NULL },
};

const EntSettingSpec *
ent_subject_settings (void)
{
  return subject_settings;
}

EntSetup *
ent_setup_new (void)
{
  EntSetup *setup = g_new0 (EntSetup, 1);

  setup->devices = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_device_config_free);
  setup->subject = ent_settings_new (subject_settings);
  setup->ambient = ent_settings_new (ambient_settings);
  setup->problems = g_ptr_array_new_with_free_func (g_free);
  setup->unloaded = g_ptr_array_new_with_free_func ((GDestroyNotify) json_node_unref);
  return setup;
}

void
ent_setup_free (EntSetup *setup)
{
  g_free (setup->title);
  g_ptr_array_unref (setup->devices);
  ent_settings_free (setup->subject);
  ent_settings_free (setup->ambient);
  g_ptr_array_unref (setup->problems);
  g_ptr_array_unref (setup->unloaded);
  g_free (setup);
}

gboolean
ent_setup_add (EntSetup *setup, EntDeviceConfig *config, GError **error)
{
  g_autoptr (EntDeviceConfig) owned = config;

  for (guint i = 0; i < setup->devices->len; i++)
    if (g_str_equal (((EntDeviceConfig *) setup->devices->pdata[i])->name, config->name))
      return ent_fail (error, ENT_ERROR_USAGE,
                       _ ("Two devices are called “%s”. Give one another name."), config->name);
  g_ptr_array_add (setup->devices, g_steal_pointer (&owned));
  return TRUE;
}

EntDeviceConfig *
ent_setup_resolve_device (const EntSetup *setup, const EntDeviceConfig *device)
{
  EntDeviceConfig *config = ent_device_config_copy (device);

  for (const EntSettingSpec *spec = ambient_settings; spec->key; spec++) {
    const char *room = ent_settings_text (setup->ambient, spec->key);

    if (room && !ent_settings_assigned (config->settings, spec->key))
      ent_settings_set (config->settings, spec->key, room, NULL);
  }
  return config;
}

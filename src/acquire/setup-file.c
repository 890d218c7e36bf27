/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "acquire/modules.h"
#include "acquire/setup.h"
#include "core/json.h"

#define SETUP_FORMAT "entrain-setup"
#define SETUP_VERSION 1
#define PRESET_FOLDER "/org/entrain/Entrain/setups/"

/* A misspelt key would otherwise drop its settings without a word. */
static gboolean
check_keys (JsonObject *object, const char *known, GError **error)
{
  g_autoptr (GList) keys = json_object_get_members (object);
  g_auto (GStrv) allowed = g_strsplit (known, ", ", -1);

  for (const GList *link = keys; link; link = link->next)
    if (!g_strv_contains ((const char *const *) allowed, link->data))
      return ent_fail (error, ENT_ERROR_FORMAT, _ ("there is no key \"%s\". The keys are: %s"),
                       (const char *) link->data, known);
  return TRUE;
}

/* `found` becomes NULL if the member is absent. */
static gboolean
optional_object (JsonObject *parent, const char *key, JsonObject **found, GError **error)
{
  *found = ent_json_object (parent, key);
  return *found || !json_object_has_member (parent, key) ||
         ent_fail (error, ENT_ERROR_FORMAT, _ ("\"%s\" must be an object"), key);
}

static gboolean
read_settings (JsonObject *parent, const char *key, EntSettings *settings, GError **error)
{
  JsonObject *object = NULL;

  if (!optional_object (parent, key, &object, error))
    return FALSE;

  g_autoptr (GList) keys = object ? json_object_get_members (object) : NULL;
  for (const GList *link = keys; link; link = link->next)
    if (!ent_json_assign_setting (settings, link->data, json_object_get_member (object, link->data),
                                  error))
      return FALSE;
  return TRUE;
}

static gboolean
read_labels (JsonObject *device, GHashTable *labels, GError **error)
{
  JsonObject *object = NULL;

  if (!optional_object (device, "labels", &object, error))
    return FALSE;

  g_autoptr (GList) channels = object ? json_object_get_members (object) : NULL;
  for (const GList *link = channels; link; link = link->next) {
    const char *channel = link->data;
    const char *label = ent_json_text (object, channel);

    if (!label)
      return ent_fail (error, ENT_ERROR_FORMAT, _ ("the label of %s must be text"), channel);
    g_hash_table_insert (labels, g_strdup (channel), g_utf8_make_valid (label, -1));
  }
  return TRUE;
}

static gboolean
read_device (EntSetup *setup, JsonNode *node, gboolean simulated, GError **error)
{
  JsonObject *device = JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;
  const char *id = device ? ent_json_text (device, "module") : NULL;
  g_autoptr (GError) missing = NULL;

  if (!id)
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("it names no \"module\""));

  /* A plugin that this computer lacks must not keep the other devices from working. */
  const EntModule *module = ent_module_find (id, &missing);
  if (!module) {
    g_ptr_array_add (setup->problems, g_strdup (missing->message));
    g_ptr_array_add (setup->unloaded, json_node_copy (node));
    return TRUE;
  }

  JsonNode *flag = json_object_get_member (device, "simulated");
  if (flag && json_node_get_value_type (flag) != G_TYPE_BOOLEAN)
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("\"simulated\" must be true or false"));

  const char *name = ent_json_text (device, "name");
  g_autoptr (EntDeviceConfig) config =
      ent_device_config_new (module, simulated || (flag && json_node_get_boolean (flag)));
  return check_keys (device, "module, name, simulated, settings, if_simulated, labels", error) &&
         (!name || ent_device_config_set_name (config, name, error)) &&
         read_settings (device, "settings", config->settings, error) &&
         (!config->simulated || read_settings (device, "if_simulated", config->settings, error)) &&
         read_labels (device, config->labels, error) &&
         ent_setup_add (setup, g_steal_pointer (&config), error);
}

static gboolean
read_devices (EntSetup *setup, JsonNode *node, gboolean simulated, GError **error)
{
  if (!node || !JSON_NODE_HOLDS_ARRAY (node))
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("it has no list of \"devices\""));

  JsonArray *devices = json_node_get_array (node);
  for (guint i = 0; i < json_array_get_length (devices); i++) {
    if (!read_device (setup, json_array_get_element (devices, i), simulated, error)) {
      g_prefix_error (error, _ ("device %u: "), i + 1);
      return FALSE;
    }
  }
  return TRUE;
}

static EntSetup *
read_setup (JsonObject *document, const char *name, gboolean simulated, GError **error)
{
  g_autoptr (EntSetup) setup = ent_setup_new ();
  g_autoptr (GError) cause = NULL;

  setup->title = g_strdup (ent_json_text (document, "title"));
  if (check_keys (document, "format, format_version, title, devices, subject, ambient", &cause) &&
      read_devices (setup, json_object_get_member (document, "devices"), simulated, &cause) &&
      read_settings (document, "subject", setup->subject, &cause) &&
      read_settings (document, "ambient", setup->ambient, &cause))
    return g_steal_pointer (&setup);

  ent_fail (error, ENT_ERROR_FORMAT, "%s: %s", name, cause->message);
  return NULL;
}

/* Makes the paths of files absolute. A NULL folder is the current one. */
static void
anchor_files (EntSettings *settings, const char *folder)
{
  for (guint i = 0; i < ent_settings_n_specs (settings); i++) {
    const EntSettingSpec *spec = ent_settings_spec (settings, i);

    if (spec->type == ENT_SETTING_FILE && ent_settings_assigned (settings, spec->key)) {
      g_autofree char *path =
          g_canonicalize_filename (ent_settings_text (settings, spec->key), folder);

      ent_settings_set (settings, spec->key, path, NULL);
    }
  }
}

EntSetup *
ent_setup_load (const char *path, GError **error)
{
  g_autoptr (JsonObject) document =
      ent_json_load_document (path, SETUP_FORMAT, SETUP_VERSION, error);
  EntSetup *setup = document ? read_setup (document, path, FALSE, error) : NULL;
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  g_autofree char *folder = g_path_get_dirname (absolute);

  for (guint i = 0; setup && i < setup->devices->len; i++)
    anchor_files (((EntDeviceConfig *) setup->devices->pdata[i])->settings, folder);
  return setup;
}

const EntPreset *
ent_setup_presets (void)
{
  static const EntPreset presets[] = {
    { "coupling", N_ ("Coupling of breathing and stride") },
    { "metabolic", N_ ("Ventilation and metabolism") },
    { "fatigue", N_ ("Muscle fatigue") },
    { "belt", N_ ("Breathing rhythm from chest belts") },
    { "chest-wall", N_ ("Chest-wall simulator") },
    { "custom", N_ ("Examples of your own devices") },
    { NULL },
  };

  return presets;
}

EntSetup *
ent_setup_load_preset (const char *id, gboolean simulated, GError **error)
{
  g_autofree char *resource = g_strconcat (PRESET_FOLDER, id, ".json", NULL);
  g_autoptr (GBytes) bytes = g_resources_lookup_data (resource, 0, NULL);

  if (!bytes) {
    ent_fail (error, ENT_ERROR_USAGE, _ ("There is no preset “%s”"), id);
    return NULL;
  }

  g_autoptr (JsonObject) document =
      ent_json_parse_document (bytes, id, SETUP_FORMAT, SETUP_VERSION, error);
  EntSetup *setup = document ? read_setup (document, id, simulated, error) : NULL;

  for (const EntPreset *preset = ent_setup_presets (); setup && preset->id; preset++)
    if (g_str_equal (preset->id, id))
      setup->title = g_strdup (_ (preset->title));
  return setup;
}

EntSetup *
ent_setup_load_demo (GError **error)
{
  EntSetup *setup = ent_setup_load_preset ("coupling", TRUE, error);

  if (setup)
    ent_settings_set (setup->subject, "code", "virtual", NULL);
  return setup;
}

static void
write_settings (JsonObject *parent, const char *key, const EntSettings *settings)
{
  JsonObject *object = json_object_new ();

  ent_json_store_settings (object, settings);
  json_object_set_object_member (parent, key, object);
}

static JsonObject *
write_device (const EntDeviceConfig *config)
{
  g_autoptr (GList) channels =
      g_list_sort (g_hash_table_get_keys (config->labels), (GCompareFunc) g_strcmp0);
  g_autoptr (EntSettings) settings = ent_settings_copy (config->settings);
  JsonObject *device = json_object_new ();
  JsonObject *labels = json_object_new ();

  anchor_files (settings, NULL);
  json_object_set_string_member (device, "module", config->module->id);
  json_object_set_string_member (device, "name", config->name);
  json_object_set_boolean_member (device, "simulated", config->simulated);
  write_settings (device, "settings", settings);
  for (const GList *link = channels; link; link = link->next)
    json_object_set_string_member (labels, link->data,
                                   g_hash_table_lookup (config->labels, link->data));
  json_object_set_object_member (device, "labels", labels);
  return device;
}

gboolean
ent_setup_save (const EntSetup *setup, const char *path, GError **error)
{
  g_autoptr (JsonObject) document = ent_json_new_document (SETUP_FORMAT, SETUP_VERSION);
  JsonArray *devices = json_array_new ();

  if (setup->title)
    json_object_set_string_member (document, "title", setup->title);
  for (guint i = 0; i < setup->devices->len; i++)
    json_array_add_object_element (devices, write_device (setup->devices->pdata[i]));
  for (guint i = 0; i < setup->unloaded->len; i++)
    json_array_add_element (devices, json_node_copy (setup->unloaded->pdata[i]));
  json_object_set_array_member (document, "devices", devices);
  write_settings (document, "subject", setup->subject);
  write_settings (document, "ambient", setup->ambient);
  return ent_json_save_document (document, path, error);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/modules.h"

#include <glib/gi18n-lib.h>

#include "acquire/device-config.h"
#include "cli/cli.h"
#include "core/json.h"

static JsonObject *
setting_to_json (const EntModule *module, const EntSettingSpec *spec)
{
  JsonObject *object = json_object_new ();

  json_object_set_string_member (object, "key", spec->key);
  json_object_set_string_member (object, "type", ent_setting_type_name (spec->type));
  json_object_set_string_member (object, "label", ent_module_translate (module, spec->label));
  json_object_set_string_member (object, "help", ent_module_translate (module, spec->help));
  json_object_set_string_member (object, "unit", spec->unit);
  json_object_set_string_member (object, "default", spec->fallback);
  if (spec->min != 0 || spec->max != 0) {
    json_object_set_double_member (object, "min", spec->min);
    json_object_set_double_member (object, "max", spec->max);
  }
  if (spec->choices) {
    g_auto (GStrv) choices = g_strsplit (spec->choices, "|", -1);

    json_object_set_array_member (object, spec->type == ENT_SETTING_CHOICE ? "choices" : "known_by",
                                  ent_json_texts ((const char *const *) choices, -1));
  }
  return object;
}

static JsonArray *
commands_to_json (const EntModule *module)
{
  JsonArray *array = json_array_new ();

  for (const EntCommandSpec *command = module->commands; command && command->id; command++) {
    JsonObject *object = json_object_new ();

    json_object_set_string_member (object, "id", command->id);
    json_object_set_string_member (object, "label", ent_module_translate (module, command->label));
    json_object_set_string_member (object, "argument",
                                   ent_module_translate (module, command->argument));
    json_object_set_string_member (object, "caution",
                                   ent_module_translate (module, command->caution));
    json_object_set_boolean_member (object, "urgent", command->urgent);
    json_array_add_object_element (array, object);
  }
  return array;
}

static JsonObject *
module_to_json (const EntModule *module)
{
  g_autoptr (EntDeviceConfig) real = ent_device_config_new (module, FALSE);
  g_autoptr (EntDeviceConfig) simulated = ent_device_config_new (module, module->simulate != NULL);
  JsonObject *object = json_object_new ();
  JsonArray *settings = json_array_new ();
  JsonArray *simulator_settings = json_array_new ();

  for (guint i = 0; i < ent_settings_n_specs (simulated->settings); i++)
    json_array_add_object_element (
        i < ent_settings_n_specs (real->settings) ? settings : simulator_settings,
        setting_to_json (module, ent_settings_spec (simulated->settings, i)));
  json_object_set_string_member (object, "id", module->id);
  json_object_set_string_member (object, "title", ent_module_translate (module, module->title));
  json_object_set_string_member (object, "summary", ent_module_translate (module, module->summary));
  json_object_set_boolean_member (object, "has_simulator", module->simulate != NULL);
  json_object_set_array_member (object, "settings", settings);
  json_object_set_array_member (object, "simulator_settings", simulator_settings);
  json_object_set_array_member (object, "commands", commands_to_json (module));
  return object;
}

static void
print_json (const GPtrArray *modules)
{
  g_autoptr (JsonObject) root = json_object_new ();
  JsonArray *list = json_array_new ();

  for (guint i = 0; i < modules->len; i++)
    json_array_add_object_element (list, module_to_json (modules->pdata[i]));
  json_object_set_array_member (root, "modules", list);
  json_object_set_array_member (root, "warnings", ent_json_texts (ent_module_problems (), -1));

  g_autofree char *text = ent_json_to_text (root, FALSE);
  g_print ("%s\n", text);
}

static void
print_setting (const EntModule *module, const EntSettingSpec *spec)
{
  g_autoptr (GString) line = g_string_new (NULL);

  g_string_printf (line, "  %-16s %s", spec->key, ent_module_translate (module, spec->label));
  if (spec->unit)
    g_string_append_printf (line, " [%s]", spec->unit);
  if (spec->type == ENT_SETTING_SERIAL || spec->type == ENT_SETTING_BLUETOOTH)
    g_string_append (line, _ (": one that “entrain-cli scan” lists"));
  else if (spec->type == ENT_SETTING_FILE)
    g_string_append (line, _ (": the name of a file"));
  else if (spec->choices)
    g_string_append_printf (line, ": %s", spec->choices);
  else if (spec->min != 0 || spec->max != 0)
    g_string_append_printf (line, _ (": %.10g to %.10g"), spec->min, spec->max);
  if (spec->fallback)
    g_string_append_printf (line, _ (" (default: %s)"), spec->fallback);
  g_print ("%s\n", line->str);
}

static void
print_commands (const EntModule *module, gboolean in_full)
{
  for (const EntCommandSpec *command = module->commands; command && command->id; command++) {
    g_autofree char *usage = g_strconcat (command->id, command->argument ? "=…" : "", NULL);

    if (command == module->commands)
      g_print ("%s\n", _ ("Its commands, for “record --send”:"));
    g_print ("  %-16s %s", usage, ent_module_translate (module, command->label));
    if (command->argument)
      g_print (": %s", ent_module_translate (module, command->argument));
    g_print ("\n");
    if (in_full && command->caution)
      g_print ("  %-16s %s\n", "", ent_module_translate (module, command->caution));
  }
}

static void
print_module (const EntModule *module, gboolean in_full)
{
  g_autoptr (EntDeviceConfig) real = ent_device_config_new (module, FALSE);
  g_autoptr (EntDeviceConfig) shown = ent_device_config_new (module, in_full && module->simulate);

  g_print ("%s: %s\n", module->id, ent_module_translate (module, module->title));
  if (module->summary)
    g_print ("%s\n", ent_module_translate (module, module->summary));
  for (guint i = 0; i < ent_settings_n_specs (shown->settings); i++) {
    const EntSettingSpec *spec = ent_settings_spec (shown->settings, i);

    if (i == ent_settings_n_specs (real->settings))
      g_print ("%s\n", _ ("Its simulator also takes:"));
    print_setting (module, spec);
    if (in_full && spec->help)
      g_print ("  %-16s %s\n", "", ent_module_translate (module, spec->help));
  }
  print_commands (module, in_full);
  g_print ("\n");
}

int
ent_command_modules (GStrv arguments)
{
  gboolean json = FALSE;
  const GOptionEntry entries[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &json, _ ("Print JSON") },
    { NULL },
  };
  g_autoptr (GPtrArray) modules = g_ptr_array_new ();
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) ids =
      ent_cli_parse (arguments, _ ("[MODULE…]"),
                     _ ("Lists the device modules. A module that is named is explained in full."),
                     entries, NULL, &error);

  if (!ids)
    return ent_cli_fail (error);
  ent_cli_report_module_problems ();

  for (const EntModule *const *module = ent_modules (); !ids[0] && *module; module++)
    g_ptr_array_add (modules, (gpointer) *module);
  for (guint i = 0; ids[i]; i++) {
    g_ptr_array_add (modules, (gpointer) ent_module_find (ids[i], &error));
    if (error)
      return ent_cli_fail (error);
  }

  if (json)
    print_json (modules);
  for (guint i = 0; !json && i < modules->len; i++)
    print_module (modules->pdata[i], ids[0] != NULL);
  return ENT_EXIT_DONE;
}

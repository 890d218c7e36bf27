/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "acquire/matching.h"
#include "cli/cli.h"
#include "core/json.h"

#define POLL_INTERVAL 0.05

static const EntSettingSpec options[] = {
  { "duration", ENT_SETTING_NUMBER, N_ ("How long to listen for Bluetooth devices"), .unit = "s",
    .fallback = "5", .max = 3600 },
  { NULL },
};

static GPtrArray *
scan_bluetooth (double duration, GError **error)
{
  g_autoptr (EntScan) scan = ent_scan_start (NULL, error);
  double end = ent_now () + duration;

  if (!scan)
    return NULL;
  ent_cli_say (_ ("Listening for Bluetooth devices for %g s…"), duration);
  while (!ent_cli_interrupted () && ent_now () < end)
    ent_sleep_until (ent_now () + POLL_INTERVAL, NULL);
  return ent_scan_list (scan, error);
}

static GStrv
matching_ids (const EntFound *found, EntSettingType type)
{
  g_autoptr (GPtrArray) modules = ent_modules_matching (found, type);
  GStrv ids = g_new0 (char *, modules->len + 1);

  for (guint i = 0; i < modules->len; i++)
    ids[i] = g_strdup (((const EntModule *) modules->pdata[i])->id);
  return ids;
}

static JsonObject *
found_to_json (const EntFound *found, EntSettingType type)
{
  g_auto (GStrv) modules = matching_ids (found, type);
  g_autofree char *id = g_utf8_make_valid (found->id, -1);
  const char *const none[] = { NULL };
  JsonObject *object = json_object_new ();

  json_object_set_string_member (object, type == ENT_SETTING_SERIAL ? "path" : "address", id);
  json_object_set_string_member (object, "name", *found->name ? found->name : NULL);
  if (type == ENT_SETTING_BLUETOOTH) {
    if (found->signal != 0)
      json_object_set_int_member (object, "signal_dbm", found->signal);
    else
      json_object_set_null_member (object, "signal_dbm");
    json_object_set_array_member (
        object, "services",
        ent_json_texts (found->services ? (const char *const *) found->services : none, -1));
  }
  json_object_set_array_member (object, "modules",
                                ent_json_texts ((const char *const *) modules, -1));
  return object;
}

static JsonArray *
list_to_json (const GPtrArray *list, EntSettingType type)
{
  JsonArray *array = json_array_new ();

  for (guint i = 0; i < list->len; i++)
    json_array_add_object_element (array, found_to_json (list->pdata[i], type));
  return array;
}

static void
print_json (const GPtrArray *ports, const GPtrArray *devices, const GError *error)
{
  g_autoptr (JsonObject) root = json_object_new ();
  const char *const warnings[] = { error ? error->message : NULL, NULL };

  json_object_set_array_member (root, "serial", list_to_json (ports, ENT_SETTING_SERIAL));
  if (devices)
    json_object_set_array_member (root, "bluetooth", list_to_json (devices, ENT_SETTING_BLUETOOTH));
  else
    json_object_set_null_member (root, "bluetooth");
  json_object_set_array_member (root, "warnings", ent_json_texts (warnings, -1));

  g_autofree char *text = ent_json_to_text (root, FALSE);
  g_print ("%s\n", text);
}

static void
print_found (const EntFound *found, EntSettingType type)
{
  g_auto (GStrv) modules = matching_ids (found, type);
  g_autofree char *listed = g_strjoinv (", ", modules);
  g_autoptr (GString) line = g_string_new (NULL);

  g_string_printf (line, "  %s", found->id);
  if (found->signal != 0)
    g_string_append_printf (line, "  %4d dBm", found->signal);
  else if (type == ENT_SETTING_BLUETOOTH)
    g_string_append_printf (line, "  %8s", _ ("silent"));
  if (*found->name)
    g_string_append_printf (line, "  %s", found->name);
  if (*listed)
    g_string_append_printf (line, "  → %s", listed);
  g_print ("%s\n", line->str);
}

static void
print_list (const char *heading, const GPtrArray *list, EntSettingType type)
{
  g_print ("%s\n", heading);
  if (list->len == 0)
    g_print ("  %s\n", _ ("None found"));
  for (guint i = 0; i < list->len; i++)
    print_found (list->pdata[i], type);
}

int
ent_command_scan (GStrv arguments)
{
  gboolean json = FALSE;
  const GOptionEntry entries[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &json, _ ("Print JSON") },
    { NULL },
  };
  g_autoptr (EntSettings) settings = ent_settings_new (options);
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) others = ent_cli_parse (
      arguments, NULL,
      _ ("Lists the serial ports and Bluetooth devices, with the modules that know them."), entries,
      settings, &error);

  if (!others)
    return ent_cli_fail (error);
  if (others[0])
    return ent_cli_misuse (_ ("Unexpected argument “%s”."), others[0]);
  ent_cli_report_module_problems ();
  ent_cli_catch_interrupts ();

  g_autoptr (GPtrArray) devices =
      scan_bluetooth (ent_settings_number (settings, "duration"), &error);
  g_autoptr (GPtrArray) ports = ent_serial_list ();

  if (json) {
    print_json (ports, devices, error);
  } else {
    print_list (_ ("Serial ports:"), ports, ENT_SETTING_SERIAL);
    if (devices)
      print_list (_ ("Bluetooth devices:"), devices, ENT_SETTING_BLUETOOTH);
  }
  if (error)
    ent_cli_say (_ ("Cannot look for Bluetooth devices. %s"), error->message);
  return ENT_EXIT_DONE;
}

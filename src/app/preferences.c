/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "config.h"

#include "app/preferences.h"

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "core/program.h"

static GSettingsSchema *
find_schema (GError **error)
{
  g_autofree char *folder = ent_program_folder ("data/schemas", ENT_SCHEMA_DIR);
  GSettingsSchemaSource *own =
      g_settings_schema_source_new_from_directory (folder, NULL, TRUE, NULL);
  GSettingsSchemaSource *source = own ? own : g_settings_schema_source_get_default ();
  GSettingsSchema *schema =
      source ? g_settings_schema_source_lookup (source, ENT_APP_ID, TRUE) : NULL;

  g_clear_pointer (&own, g_settings_schema_source_unref);
  if (!schema)
    ent_fail (error, ENT_ERROR_FAILED,
              _ ("The settings schema is missing from %s. Install Entrain again."), folder);
  return schema;
}

gboolean
ent_preferences_check (GError **error)
{
  g_autoptr (GSettingsSchema) schema = find_schema (error);

  return schema != NULL;
}

GSettings *
ent_preferences (void)
{
  static GSettings *preferences;

  if (!preferences) {
    g_autoptr (GSettingsSchema) schema = find_schema (NULL);

    preferences = g_settings_new_full (schema, NULL, NULL);
  }
  return preferences;
}

char *
ent_preferences_folder (const char *key)
{
  g_autofree char *uri = g_settings_get_string (ent_preferences (), key);

  return g_filename_from_uri (uri, NULL, NULL);
}

gboolean
ent_preferences_set_folder (const char *key, const char *folder, GError **error)
{
  /* Unlike a path, a URI is always valid text. */
  g_autofree char *uri = folder ? g_filename_to_uri (folder, NULL, error) : g_strdup ("");

  if (!uri)
    return FALSE;
  return g_settings_set_string (ent_preferences (), key, uri) ||
         ent_fail (error, ENT_ERROR_STORAGE, _ ("The settings cannot be written."));
}

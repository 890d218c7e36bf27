/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/notes.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "core/error.h"
#include "core/files.h"
#include "core/json.h"

#define NOTES_FORMAT "entrain-analysis"
#define NOTES_VERSION 1

static gboolean
has_notes (const EntRecording *recording)
{
  return recording->session_id && recording->path;
}

static char *
path_beside (const EntRecording *recording)
{
  gsize stem = strlen (recording->path) - (g_str_has_suffix (recording->path, ".h5") ? 3 : 0);

  return g_strdup_printf ("%.*s.analysis.json", (int) stem, recording->path);
}

static char *
path_in_user_folder (const EntRecording *recording)
{
  g_autofree char *id = g_uri_escape_string (recording->session_id, NULL, FALSE);

  return g_strdup_printf ("%s/entrain/notes/%s.analysis.json", g_get_user_data_dir (), id);
}

/* Once there are notes in the user's folder, they are the newer ones. */
static char *
current_path (const EntRecording *recording)
{
  g_autofree char *own = path_in_user_folder (recording);

  return g_file_test (own, G_FILE_TEST_EXISTS) ? g_steal_pointer (&own) : path_beside (recording);
}

static JsonObject *
load (const EntRecording *recording, const char *path, GError **error)
{
  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    return ent_json_new_document (NOTES_FORMAT, NOTES_VERSION);

  g_autoptr (JsonObject) notes = ent_json_load_document (path, NOTES_FORMAT, NOTES_VERSION, error);
  const char *id = notes ? ent_json_text (notes, "session_id") : NULL;
  if (id && !g_str_equal (id, recording->session_id)) {
    ent_fail (error, ENT_ERROR_FORMAT, _ ("%s belongs to another session. Move it away."), path);
    return NULL;
  }
  return g_steal_pointer (&notes);
}

gboolean
ent_notes_load_options (const EntRecording *recording, EntSettings *options, GError **error)
{
  if (!has_notes (recording))
    return TRUE;

  g_autofree char *path = current_path (recording);
  g_autoptr (JsonObject) notes = load (recording, path, error);
  if (!notes)
    return FALSE;

  JsonObject *saved = ent_json_object (notes, "options");
  for (guint i = 0; saved && i < ent_settings_n_specs (options); i++) {
    const char *key = ent_settings_spec (options, i)->key;
    JsonNode *value = json_object_get_member (saved, key);
    g_autoptr (GError) cause = NULL;

    if (value && !ent_settings_assigned (options, key) &&
        !ent_json_assign_setting (options, key, value, &cause))
      return ent_fail (error, ENT_ERROR_FORMAT, "%s: %s", path, cause->message);
  }
  return TRUE;
}

gboolean
ent_notes_save_options (const EntRecording *recording, const EntSettings *options, GError **error)
{
  if (!has_notes (recording))
    return TRUE;

  g_autofree char *path = current_path (recording);
  g_autoptr (JsonObject) notes = load (recording, path, error);
  if (!notes)
    return FALSE;

  json_object_set_string_member (notes, "session_id", recording->session_id);
  if (!ent_json_object (notes, "options"))
    json_object_set_object_member (notes, "options", json_object_new ());
  ent_json_store_settings (ent_json_object (notes, "options"), options);

  g_autofree char *folder = g_path_get_dirname (path);
  if (g_access (folder, W_OK) == 0)
    return ent_json_save_document (notes, path, error);

  g_autofree char *own = path_in_user_folder (recording);
  return ent_file_make_folder_for (own, error) && ent_json_save_document (notes, own, error);
}

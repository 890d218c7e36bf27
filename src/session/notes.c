/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/notes.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "core/error.h"
#include "core/files.h"
#include "core/sandbox.h"
#include "session/edits-json.h"

#define NOTES_FORMAT "entrain-analysis"
#define NOTES_VERSION 1

static EntNotes *
notes_new (const EntSettings *options, EntEdits *edits, char *view)
{
  EntNotes *notes = g_new (EntNotes, 1);

  *notes = (EntNotes){ ent_settings_copy (options), edits, view };
  return notes;
}

EntNotes *
ent_notes_new (const EntRecording *recording, const EntSettings *options)
{
  return notes_new (options, ent_edits_new (recording), NULL);
}

EntNotes *
ent_notes_copy (const EntNotes *notes)
{
  return notes_new (notes->options, ent_edits_copy (notes->edits), g_strdup (notes->view));
}

void
ent_notes_free (EntNotes *notes)
{
  ent_settings_free (notes->options);
  ent_edits_free (notes->edits);
  g_free (notes->view);
  g_free (notes);
}

static char *
path_beside (const EntRecording *recording)
{
  gboolean is_session = recording->session_id && g_str_has_suffix (recording->path, ".h5");
  gsize stem = strlen (recording->path) - (is_session ? strlen (".h5") : 0);

  return g_strdup_printf ("%.*s.analysis.json", (int) stem, recording->path);
}

/* A lone file goes by its path, or its notes would hide those beside it when its folder is opened.
 */
static char *
path_in_user_folder (const EntRecording *recording)
{
  g_autofree char *path = g_canonicalize_filename (recording->path, NULL);
  g_autofree char *id = recording->session_id && !ent_sandbox_is_lone (path)
                            ? g_uri_escape_string (recording->session_id, NULL, FALSE)
                            : g_compute_checksum_for_string (G_CHECKSUM_SHA256, path, -1);

  return g_strdup_printf ("%s/entrain/notes/%s.analysis.json", g_get_user_data_dir (), id);
}

/* Once there are notes in the user's folder, they are the newer ones. */
char *
ent_notes_path (const EntRecording *recording)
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
  if (id && g_strcmp0 (id, recording->session_id) != 0) {
    ent_fail (error, ENT_ERROR_FORMAT, _ ("%s belongs to another session. Move it away."), path);
    return NULL;
  }
  return g_steal_pointer (&notes);
}

static gboolean
read_notes (EntNotes *notes, JsonObject *file, const char *path, GError **error)
{
  g_autoptr (GError) cause = NULL;

  notes->view = g_strdup (ent_json_text (file, "view"));
  return (ent_json_fill_settings (file, "options", notes->options, &cause) &&
          ent_edits_read (notes->edits, file, &cause)) ||
         ent_fail (error, ENT_ERROR_FORMAT, "%s: %s", path, cause->message);
}

EntNotes *
ent_notes_load (const EntRecording *recording, const EntSettings *options, GError **error)
{
  g_autoptr (EntNotes) notes = ent_notes_new (recording, options);

  if (!recording->path)
    return g_steal_pointer (&notes);

  g_autofree char *path = ent_notes_path (recording);
  g_autoptr (JsonObject) file = load (recording, path, error);
  return file && read_notes (notes, file, path, error) ? g_steal_pointer (&notes) : NULL;
}

static gboolean
is_sound (const EntNotes *notes, const EntRecording *recording, JsonObject *file, const char *path,
          GError **error)
{
  g_autoptr (EntNotes) saved = ent_notes_new (recording, notes->options);

  for (guint i = 0; i < ent_settings_n_specs (saved->options); i++)
    ent_settings_reset (saved->options, ent_settings_spec (saved->options, i)->key);
  return read_notes (saved, file, path, error);
}

gboolean
ent_notes_save (const EntNotes *notes, const EntRecording *recording, GError **error)
{
  if (!recording->path)
    return TRUE;

  g_autofree char *path = ent_notes_path (recording);
  g_autoptr (JsonObject) file = load (recording, path, error);
  if (!file || !is_sound (notes, recording, file, path, error))
    return FALSE;

  if (recording->session_id)
    json_object_set_string_member (file, "session_id", recording->session_id);
  ent_json_update_settings (file, "options", notes->options);
  ent_edits_write (notes->edits, file);
  if (notes->view)
    json_object_set_string_member (file, "view", notes->view);
  else
    json_object_remove_member (file, "view");

  g_autofree char *folder = g_path_get_dirname (path);
  if (g_access (folder, W_OK) == 0 && ent_sandbox_check_folder (path, NULL))
    return ent_json_save_document (file, path, error);

  g_autofree char *own = path_in_user_folder (recording);
  return ent_file_make_folder_for (own, error) && ent_json_save_document (file, own, error);
}

char *
ent_notes_set_aside (const EntRecording *recording, GError **error)
{
  g_autofree char *path = ent_notes_path (recording);
  g_autofree char *aside = g_strconcat (path, ".damaged", NULL);

  for (guint number = 2; !ent_file_check_absent (aside, NULL); number++) {
    g_free (aside);
    aside = g_strdup_printf ("%s.damaged-%u", path, number);
  }
  return ent_file_publish (path, aside, error) ? g_steal_pointer (&aside) : NULL;
}

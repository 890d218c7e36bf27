/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/sessions-folder.h"

#include <errno.h>
#include <glib/gi18n-lib.h>

#include "core/error.h"

#define GROUP "record"
#define KEY "sessions-folder"

static char *
preferences_path (void)
{
  return g_build_filename (g_get_user_config_dir (), "entrain", "window.ini", NULL);
}

static GKeyFile *
load_preferences (void)
{
  g_autofree char *path = preferences_path ();
  GKeyFile *preferences = g_key_file_new ();

  g_key_file_load_from_file (preferences, path, G_KEY_FILE_KEEP_COMMENTS, NULL);
  return preferences;
}

static gboolean
make_folder (const char *folder, GError **error)
{
  if (g_mkdir_with_parents (folder, 0777) == 0)
    return TRUE;

  const char *cause = g_strerror (errno);
  g_autofree char *name = g_filename_display_name (folder);
  return ent_fail (error, ENT_ERROR_STORAGE, _ ("The folder %s cannot be made: %s"), name, cause);
}

char *
ent_sessions_folder_load (void)
{
  g_autoptr (GKeyFile) preferences = load_preferences ();
  g_autofree char *uri = g_key_file_get_string (preferences, GROUP, KEY, NULL);
  char *chosen = uri ? g_filename_from_uri (uri, NULL, NULL) : NULL;
  const char *documents = g_get_user_special_dir (G_USER_DIRECTORY_DOCUMENTS);

  if (chosen)
    return chosen;
  return g_build_filename (documents ? documents : g_get_home_dir (), "Entrain", NULL);
}

gboolean
ent_sessions_folder_save (const char *folder, GError **error)
{
  g_autoptr (GKeyFile) preferences = load_preferences ();
  g_autofree char *path = preferences_path ();
  g_autofree char *parent = g_path_get_dirname (path);
  /* Unlike a path, a URI is always valid text. */
  g_autofree char *uri = g_filename_to_uri (folder, NULL, error);

  if (!uri || !make_folder (parent, error))
    return FALSE;
  g_key_file_set_string (preferences, GROUP, KEY, uri);
  return g_key_file_save_to_file (preferences, path, error);
}

static gboolean
is_taken (const char *folder, const char *stem)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  g_autofree char *prefix = g_strconcat (stem, ".", NULL);
  const char *name = NULL;

  while (dir && (name = g_dir_read_name (dir)))
    if (g_str_has_prefix (name, prefix))
      return TRUE;
  return FALSE;
}

char *
ent_sessions_folder_new_path (const char *folder, GDateTime *moment, GError **error)
{
  g_autofree char *time = g_date_time_format (moment, "%Y-%m-%d_%H-%M-%S");
  g_autoptr (GString) name = g_string_new (time);

  if (!make_folder (folder, error))
    return NULL;
  for (guint number = 2; is_taken (folder, name->str); number++)
    g_string_printf (name, "%s_%u", time, number);
  return g_build_filename (folder, g_string_append (name, ".h5")->str, NULL);
}

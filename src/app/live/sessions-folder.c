/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/sessions-folder.h"

#include <errno.h>
#include <glib/gi18n-lib.h>

#include "app/preferences.h"
#include "core/error.h"
#include "core/sandbox.h"

#define KEY "sessions-folder"

/* Earlier versions kept the choice in a file of their own. */
static char *
read_old_choice (void)
{
  g_autofree char *path =
      g_build_filename (g_get_user_config_dir (), "entrain", "window.ini", NULL);
  g_autoptr (GKeyFile) file = g_key_file_new ();

  g_key_file_load_from_file (file, path, G_KEY_FILE_NONE, NULL);

  g_autofree char *uri = g_key_file_get_string (file, "record", KEY, NULL);
  return uri ? g_filename_from_uri (uri, NULL, NULL) : NULL;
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
  char *chosen = ent_preferences_folder (KEY);
  const char *documents = g_get_user_special_dir (G_USER_DIRECTORY_DOCUMENTS);

  if (!chosen)
    chosen = read_old_choice ();
  if (chosen)
    return chosen;

  g_autofree char *usual =
      g_build_filename (documents ? documents : g_get_home_dir (), "Entrain", NULL);
  if (ent_sandbox_is_fleeting (usual))
    return g_build_filename (g_get_user_data_dir (), "entrain", "sessions", NULL);
  return g_steal_pointer (&usual);
}

gboolean
ent_sessions_folder_save (const char *folder, GError **error)
{
  return ent_preferences_set_folder (KEY, folder, error);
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

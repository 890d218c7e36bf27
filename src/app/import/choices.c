/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/import/choices.h"

#include <glib/gstdio.h>

#include "core/files.h"
#include "formats/import.h"

#define GROUP "import"

static char *
choices_path (const char *const *paths)
{
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA256);

  for (; *paths; paths++) {
    g_autofree char *path = g_canonicalize_filename (*paths, NULL);
    GStatBuf status = { 0 };

    g_stat (path, &status);

    gint64 version[] = { status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec };
    g_checksum_update (sum, (const guchar *) path, -1);
    g_checksum_update (sum, (const guchar *) version, sizeof version);
  }
  return g_strdup_printf ("%s/entrain/imports/%.32s.ini", g_get_user_data_dir (),
                          g_checksum_get_string (sum));
}

gboolean
ent_import_choices_recall (const char *const *paths, EntSettings *options)
{
  g_autofree char *path = choices_path (paths);
  g_autoptr (GKeyFile) file = g_key_file_new ();

  if (!g_key_file_load_from_file (file, path, G_KEY_FILE_NONE, NULL))
    return FALSE;
  for (const EntSettingSpec *spec = ent_import_options (); spec->key; spec++) {
    g_auto (GStrv) items = g_key_file_get_string_list (file, GROUP, spec->key, NULL, NULL);

    for (guint i = 0; items && items[i]; i++)
      ent_settings_set (options, spec->key, items[i], NULL);
  }
  return TRUE;
}

gboolean
ent_import_choices_keep (const char *const *paths, const EntSettings *options, GError **error)
{
  g_autofree char *path = choices_path (paths);
  g_autoptr (GKeyFile) file = g_key_file_new ();

  g_key_file_set_integer (file, GROUP, "version", 1);
  for (const EntSettingSpec *spec = ent_import_options (); spec->key; spec++) {
    const char *const *items = ent_settings_assigned (options, spec->key);

    if (items)
      g_key_file_set_string_list (file, GROUP, spec->key, items, g_strv_length ((GStrv) items));
  }
  return ent_file_make_folder_for (path, error) && g_key_file_save_to_file (file, path, error);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "export/staging.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "core/files.h"
#include "core/sandbox.h"
#include "export/job.h"
#include "formats/folders.h"
#include "report/output.h"

static gboolean
makes_folder (const EntStaging *staging)
{
  return staging->format == ENT_EXPORT_CSV_STREAMS || staging->format == ENT_EXPORT_RIG_FOLDER;
}

static GPtrArray *
list_folder (const char *folder)
{
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);

  for (const char *name = NULL; dir && (name = g_dir_read_name (dir));)
    g_ptr_array_add (paths, g_build_filename (folder, name, NULL));
  return paths;
}

static void
remove_folder (const char *folder)
{
  g_autoptr (GPtrArray) paths = list_folder (folder);

  for (guint i = 0; i < paths->len; i++)
    g_unlink (paths->pdata[i]);
  g_rmdir (folder);
}

static gboolean
is_described (const char *path)
{
  g_autoptr (JsonObject) description = ent_exported_describe (path);

  return description != NULL;
}

static gboolean
holds_only_an_export (const char *folder)
{
  g_autoptr (GPtrArray) paths = list_folder (folder);

  for (guint i = 0; i < paths->len; i++) {
    const char *path = paths->pdata[i];

    if (!g_file_test (path, G_FILE_TEST_IS_REGULAR) ||
        !is_described (g_str_has_suffix (path, "/" ENT_DESCRIPTION_NAME) ? folder : path))
      return FALSE;
  }
  return TRUE;
}

static gboolean
keep (const char *path, GError **error)
{
  return ent_output_refuse (error, ENT_ERROR_STORAGE, path,
                            _ ("Something of that name exists and is not an unchanged earlier "
                               "export, so it is kept. Choose another name."));
}

static gboolean
check_place (const EntStaging *staging, GError **error)
{
  g_autofree char *description = g_strconcat (staging->path, ENT_DESCRIPTION_SUFFIX, NULL);
  const char *path = staging->path;
  GStatBuf status;

  if (staging->format == ENT_EXPORT_EDF)
    return ent_output_check (path, ENT_EDF_MARK, error);
  if (!makes_folder (staging) &&
      !ent_output_check (description, "\"" ENT_DESCRIPTION_FORMAT "\"", error))
    return FALSE;
  if (g_lstat (path, &status) != 0)
    return ent_output_check (path, "", error);
  if (g_access (path, R_OK | W_OK) != 0)
    return keep (path, error);
  if (makes_folder (staging))
    return (S_ISDIR (status.st_mode) && holds_only_an_export (path)) || keep (path, error);
  return (S_ISREG (status.st_mode) && (status.st_size == 0 || is_described (path))) ||
         keep (path, error);
}

static gboolean
is_same_file (const char *a, const char *b)
{
  GStatBuf first;
  GStatBuf second;

  return g_stat (a, &first) == 0 && g_stat (b, &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

static gboolean
check_not_source (const char *path, const char *source, GError **error)
{
  g_autofree char *folder = source ? g_path_get_dirname (source) : NULL;

  return !source || !(is_same_file (path, source) || is_same_file (path, folder)) ||
         ent_output_refuse (error, ENT_ERROR_STORAGE, path,
                            _ ("It holds the recording that is being exported. Choose another "
                               "name."));
}

static char *
make_hidden_folder (const char *beside, GError **error)
{
  g_autofree char *parent = g_path_get_dirname (beside);
  g_autofree char *folder = g_build_filename (parent, ".entrain-export-XXXXXX", NULL);

  if (g_mkdtemp_full (folder, 0777))
    return g_steal_pointer (&folder);
  ent_fail_to_write (error, beside);
  return NULL;
}

gboolean
ent_staging_open (EntStaging *staging, const char *path, EntExportFormat format, const char *source,
                  GError **error)
{
  staging->path = g_canonicalize_filename (path, NULL);
  staging->name = g_path_get_basename (staging->path);
  staging->format = format;
  return ent_sandbox_check_folder (staging->path, error) &&
         check_not_source (staging->path, source, error) && check_place (staging, error) &&
         (staging->folder = make_hidden_folder (staging->path, error));
}

/* An earlier export is only removed once the new one is in its place. */
static gboolean
publish_folder (const EntStaging *staging, GError **error)
{
  g_autofree char *aside = make_hidden_folder (staging->path, error);

  if (!aside)
    return FALSE;

  gboolean replacing = g_rename (staging->path, aside) == 0;
  gboolean published = ent_file_publish (staging->folder, staging->path, error);
  if (published || !replacing)
    remove_folder (aside);
  else
    g_rename (aside, staging->path);
  return published;
}

static gboolean
publish_file (const EntStaging *staging, const char *suffix, GError **error)
{
  g_autofree char *from = g_strconcat (staging->folder, "/", staging->name, suffix, NULL);
  g_autofree char *to = g_strconcat (staging->path, suffix, NULL);

  if (g_rename (from, to) != 0)
    return ent_fail_to_write (error, to);
  ent_file_sync_folder (to);
  return TRUE;
}

gboolean
ent_staging_publish (EntStaging *staging, GError **error)
{
  /* Again, as writing may have taken long. */
  if (!check_place (staging, error))
    return FALSE;
  if (makes_folder (staging))
    return publish_folder (staging, error);
  return publish_file (staging, "", error) &&
         (staging->format == ENT_EXPORT_EDF ||
          publish_file (staging, ENT_DESCRIPTION_SUFFIX, error));
}

void
ent_staging_clear (EntStaging *staging)
{
  if (staging->folder)
    remove_folder (staging->folder);
  g_clear_pointer (&staging->folder, g_free);
  g_clear_pointer (&staging->path, g_free);
  g_clear_pointer (&staging->name, g_free);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "report/output.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "core/sandbox.h"
#include "core/text.h"

gboolean
ent_output_refuse (GError **error, EntError code, const char *path, const char *reason)
{
  g_autofree char *name = ent_printable (path);

  return ent_fail (error, code, _ ("Cannot write “%s”. %s"), name, reason);
}

gboolean
ent_output_has_extension (const char *path, const char *extension)
{
  const char *dot = strrchr (path, '.');

  return dot && g_ascii_strcasecmp (dot, extension) == 0;
}

/* An empty file is as good as none: some file dialogs make one. */
static gboolean
is_replaceable (const char *path, const char *mark)
{
  g_autoptr (GMappedFile) file =
      g_file_test (path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new (path, FALSE, NULL) : NULL;

  if (!file)
    return FALSE;

  gsize length = g_mapped_file_get_length (file);
  return length == 0 || memmem (g_mapped_file_get_contents (file), length, mark, strlen (mark));
}

static const char *
find_obstacle (const char *path, const char *mark)
{
  g_autofree char *folder = g_path_get_dirname (path);
  GStatBuf status;

  if (!g_file_test (folder, G_FILE_TEST_IS_DIR))
    return _ ("Its folder does not exist. Create the folder or choose another.");
  if (g_access (folder, W_OK | X_OK) != 0)
    return _ ("Its folder is read-only. Choose another folder.");
  if (g_lstat (path, &status) != 0)
    return errno == ENAMETOOLONG ? _ ("The name is too long. Choose a shorter one.") : NULL;
  if (!is_replaceable (path, mark))
    return _ ("Something of that name exists and is not an earlier export of this kind, so it is "
              "kept. Choose another name.");
  if (g_access (path, W_OK) != 0)
    return _ ("The file exists and is read-only. Choose another name.");
  return NULL;
}

gboolean
ent_output_check (const char *path, const char *mark, GError **error)
{
  const char *obstacle = find_obstacle (path, mark);

  return ent_sandbox_check_file (path, error) &&
         (!obstacle || ent_output_refuse (error, ENT_ERROR_STORAGE, path, obstacle));
}

gboolean
ent_output_write (const char *path, const char *mark, GBytes *bytes, GError **error)
{
  g_autoptr (GError) failure = NULL;

  if (!ent_output_check (path, mark, error))
    return FALSE;
  if (g_file_set_contents_full (path, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes),
                                G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE, 0666,
                                &failure))
    return TRUE;
  return ent_output_refuse (error, ENT_ERROR_STORAGE, path,
                            g_error_matches (failure, G_FILE_ERROR, G_FILE_ERROR_NOSPC)
                                ? _ ("The disk is full. Free some space or choose another disk.")
                                : failure->message);
}

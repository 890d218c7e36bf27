/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "core/error.h"
#include "core/text.h"
#include "report/pdf.h"
#include "report/report.h"

typedef struct {
  const char *extension;
  const char *signature; /* how its files begin */
  GBytes *(*render) (const EntResult *const *results, gsize n_results, GError **error);
} Format;

static const Format formats[] = {
  { ".pdf", "%PDF-", ent_pdf_render },
};

static gboolean
refuse (GError **error, EntError code, const char *path, const char *reason)
{
  g_autofree char *name = ent_printable (path);

  return ent_fail (error, code, _ ("Cannot write the report “%s”. %s"), name, reason);
}

static const Format *
find_format (const char *path)
{
  const char *extension = strrchr (path, '.');

  for (gsize i = 0; extension && i < G_N_ELEMENTS (formats); i++)
    if (g_ascii_strcasecmp (extension, formats[i].extension) == 0)
      return &formats[i];
  return NULL;
}

static gboolean
holds_format (const char *path, const Format *format)
{
  char start[32] = { 0 };
  FILE *file = g_file_test (path, G_FILE_TEST_IS_REGULAR) ? g_fopen (path, "rbe") : NULL;

  if (!file)
    return FALSE;

  gsize length = fread (start, 1, sizeof start - 1, file);
  fclose (file);
  return length == 0 || g_str_has_prefix (start, format->signature);
}

/* Why the file cannot be written, or NULL if nothing is known to stand in the way. */
static const char *
find_obstacle (const char *path, const Format *format)
{
  g_autofree char *folder = g_path_get_dirname (path);
  GStatBuf status;

  if (!g_file_test (folder, G_FILE_TEST_IS_DIR))
    return _ ("Its folder does not exist. Create the folder or choose another.");
  if (g_access (folder, W_OK | X_OK) != 0)
    return _ ("Its folder is read-only. Choose another folder.");
  if (g_lstat (path, &status) != 0)
    return errno == ENAMETOOLONG ? _ ("The name is too long. Choose a shorter one.") : NULL;
  if (!holds_format (path, format))
    return _ (
        "Something of that name exists and is not a report, so it is kept. Choose another name.");
  if (g_access (path, W_OK) != 0)
    return _ ("The file exists and is read-only. Choose another name.");
  return NULL;
}

gboolean
ent_report_check_path (const char *path, GError **error)
{
  const Format *format = find_format (path);

  if (!format)
    return refuse (error, ENT_ERROR_USAGE, path,
                   _ ("Reports are written as PDF only. Give a name that ends in .pdf."));

  const char *obstacle = find_obstacle (path, format);
  return !obstacle || refuse (error, ENT_ERROR_STORAGE, path, obstacle);
}

gboolean
ent_report_write (const EntResult *const *results, gsize n_results, const char *path,
                  GError **error)
{
  g_autoptr (GError) failure = NULL;

  if (!ent_report_check_path (path, error))
    return FALSE;
  if (n_results == 0)
    return refuse (error, ENT_ERROR_INPUT, path, _ ("There is no result to put in it."));

  g_autoptr (GBytes) bytes = find_format (path)->render (results, n_results, error);
  if (!bytes)
    return FALSE;
  if (g_file_set_contents_full (path, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes),
                                G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE, 0666,
                                &failure))
    return TRUE;
  return refuse (error, ENT_ERROR_STORAGE, path,
                 g_error_matches (failure, G_FILE_ERROR, G_FILE_ERROR_NOSPC)
                     ? _ ("The disk is full. Free some space or choose another disk.")
                     : failure->message);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/zip.h"

#include <archive.h>
#include <archive_entry.h>
#include <glib/gi18n-lib.h>

#include "core/error.h"

#define MAX_MEMBERS 10000
/* Real workbooks unpack to between 3 and 30 times their size. */
#define MAX_EXPANSION 200
#define ALWAYS_ALLOWED 10000000
#define MAX_UNPACKED 2000000000

typedef struct {
  EntZip *zip;
  struct archive *archive;
} Member;

static gboolean
fail_as_damaged (GError **error)
{
  return ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("The workbook is damaged, cut off or locked with a password. Export it "
                      "again."));
}

static gssize
read_member (gpointer source, char *buffer, gsize size, GError **error)
{
  const Member *member = source;
  EntZip *zip = member->zip;
  gsize limit = CLAMP (zip->import->size * MAX_EXPANSION, ALWAYS_ALLOWED, MAX_UNPACKED);

  if (g_cancellable_set_error_if_cancelled (zip->import->cancellable, error))
    return -1;

  gssize got = archive_read_data (member->archive, buffer, size);
  if (got < 0) {
    fail_as_damaged (error);
    return -1;
  }
  zip->unpacked += got;
  if (zip->unpacked <= limit)
    return got;
  ent_fail (error, ENT_ERROR_FORMAT,
            _ ("The workbook unpacks to more than %d times its size, or to more than 2 GB. Save "
               "the sheet as CSV."),
            MAX_EXPANSION);
  return -1;
}

static gboolean
find_member (struct archive *archive, const char *path, const char *wanted, GError **error)
{
  struct archive_entry *entry = NULL;

  if (archive_read_support_format_zip_seekable (archive) != ARCHIVE_OK ||
      archive_read_open_filename (archive, path, 1 << 16) != ARCHIVE_OK)
    return fail_as_damaged (error);
  for (int i = 0; i < MAX_MEMBERS; i++) {
    int status = archive_read_next_header (archive, &entry);

    if (status == ARCHIVE_EOF) {
      g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                   _ ("A part of the workbook is missing. Export it again."));
      return FALSE;
    }
    if (status < ARCHIVE_WARN)
      return fail_as_damaged (error);

    const char *name = archive_entry_pathname (entry);
    if (name && g_ascii_strcasecmp (name + (*name == '/'), wanted) == 0)
      return TRUE;
  }
  return ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("The workbook has more than %d parts. Save the sheet as CSV."), MAX_MEMBERS);
}

gboolean
ent_zip_parse (EntZip *zip, const char *member, const EntXmlHandler *handler, gpointer data,
               GError **error)
{
  Member source = { zip, archive_read_new () };
  gboolean parsed = find_member (source.archive, zip->import->path, member, error) &&
                    ent_xml_parse (read_member, &source, handler, data, error);

  archive_read_free (source.archive);
  return parsed;
}

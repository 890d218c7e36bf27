/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/scratch-file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "core/error.h"
#include "core/files.h"

struct _EntScratchFile {
  int fd;
  char *folder; /* for messages */
};

static int
create_in (const char *folder)
{
  g_autofree char *path = g_build_filename (folder, "entrain-XXXXXX", NULL);
  struct statfs disk;

  if (statfs (folder, &disk) != 0 || disk.f_type == TMPFS_MAGIC || disk.f_type == RAMFS_MAGIC)
    return -1;

  int fd = g_mkstemp_full (path, O_RDWR | O_CLOEXEC, 0600);
  if (fd >= 0)
    g_unlink (path);
  return fd;
}

EntScratchFile *
ent_scratch_file_new (void)
{
  const char *const folders[] = { g_getenv ("TMPDIR"), "/var/tmp", g_get_user_cache_dir () };

  for (gsize i = 0; i < G_N_ELEMENTS (folders); i++) {
    int fd = folders[i] ? create_in (folders[i]) : -1;

    if (fd >= 0) {
      EntScratchFile *file = g_new (EntScratchFile, 1);

      *file = (EntScratchFile){ fd, g_filename_display_name (folders[i]) };
      return file;
    }
  }
  return NULL;
}

void
ent_scratch_file_free (EntScratchFile *file)
{
  close (file->fd);
  g_free (file->folder);
  g_free (file);
}

gboolean
ent_scratch_file_write (EntScratchFile *file, goffset offset, gconstpointer bytes, gsize size,
                        GError **error)
{
  if (ent_file_write_at (file->fd, bytes, size, offset) == size)
    return TRUE;

  const char *cause = g_strerror (errno);
  return ent_fail (error, ENT_ERROR_STORAGE,
                   _ ("A large file needs working space in %s, which cannot be written: %s. "
                      "Free some space there, or set TMPDIR to a folder on another disk."),
                   file->folder, cause);
}

gboolean
ent_scratch_file_read (const EntScratchFile *file, goffset offset, gpointer bytes, gsize size,
                       GError **error)
{
  if (ent_file_read_at (file->fd, bytes, size, offset))
    return TRUE;

  const char *cause = g_strerror (errno);
  return ent_fail (error, ENT_ERROR_FAILED, _ ("The working space in %s cannot be read: %s."),
                   file->folder, cause);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/files.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "core/error.h"

gboolean
ent_fail_to_write (GError **error, const char *path)
{
  const char *cause = g_strerror (errno);

  return ent_fail (error, ENT_ERROR_STORAGE, _ ("Cannot write %s: %s"), path, cause);
}

gboolean
ent_file_check_absent (const char *path, GError **error)
{
  struct stat status;

  return lstat (path, &status) != 0 ||
         ent_fail (error, ENT_ERROR_STORAGE,
                   _ ("%s already exists, and Entrain never overwrites it. Choose another name."),
                   path);
}

gsize
ent_file_write_at (int fd, const void *bytes, gsize size, guint64 offset)
{
  gsize done = 0;

  while (done < size) {
    gssize count = pwrite (fd, (const char *) bytes + done, size - done, (off_t) (offset + done));

    if (count == 0)
      errno = EIO;
    if (count > 0)
      done += count;
    else if (errno != EINTR)
      break;
  }
  return done;
}

gboolean
ent_file_read_at (int fd, void *bytes, gsize size, guint64 offset)
{
  for (gsize done = 0; done < size;) {
    gssize count = pread (fd, (char *) bytes + done, size - done, (off_t) (offset + done));

    if (count == 0)
      errno = EIO;
    if (count > 0)
      done += count;
    else if (errno != EINTR)
      return FALSE;
  }
  return TRUE;
}

/* It waits for nothing, so a failure of the disk is left for the sync to report. */
void
ent_file_start_sync (int fd, guint64 start, guint64 end)
{
  if (start < end)
    sync_file_range (fd, (off_t) start, (off_t) (end - start), SYNC_FILE_RANGE_WRITE);
}

static gboolean
sync_path (const char *path)
{
  int fd = open (path, O_RDONLY | O_CLOEXEC);

  if (fd < 0)
    return FALSE;

  gboolean synced = fsync (fd) == 0;
  int cause = errno;
  close (fd);
  errno = cause;
  return synced;
}

void
ent_file_sync_folder (const char *path)
{
  g_autofree char *folder = g_path_get_dirname (path);

  /* Some file systems cannot sync a folder, and nothing more can be done on those. */
  sync_path (folder);
}

gboolean
ent_file_publish (const char *temporary, const char *path, GError **error)
{
  if (!sync_path (temporary))
    return ent_fail_to_write (error, path);

  /* Network file systems lack RENAME_NOREPLACE; there a check comes first. */
  if (renameat2 (AT_FDCWD, temporary, AT_FDCWD, path, RENAME_NOREPLACE) != 0) {
    if (!ent_file_check_absent (path, error))
      return FALSE;
    if (rename (temporary, path) != 0)
      return ent_fail_to_write (error, path);
  }
  ent_file_sync_folder (path);
  return TRUE;
}

double
ent_file_free_space (const char *path)
{
  g_autofree char *folder = g_path_get_dirname (path);
  struct statvfs disk;

  if (statvfs (folder, &disk) != 0 || disk.f_blocks == 0)
    return INFINITY;
  return (double) disk.f_bavail * (double) disk.f_frsize;
}

gboolean
ent_file_make_folder_for (const char *path, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);

  return g_mkdir_with_parents (folder, 0700) == 0 || ent_fail_to_write (error, path);
}

int
ent_compare_paths (gconstpointer a, gconstpointer b)
{
  return g_strcmp0 (*(const char *const *) a, *(const char *const *) b);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fuzz.h"

#include <glib/gstdio.h>
#include <unistd.h>

#include "core/files.h"

static char *home;
static gboolean has_files;

/* Nothing here has to outlast a power cut, and waiting for the disk would take most of the time. */
int
fsync (int fd)
{
  return 0;
}

int
fdatasync (int fildes)
{
  return 0;
}

static void
empty_folder (const char *path)
{
  g_autoptr (GDir) dir = g_dir_open (path, 0, NULL);

  for (const char *name; dir && (name = g_dir_read_name (dir));) {
    g_autofree char *child = g_build_filename (path, name, NULL);

    if (g_unlink (child) != 0) {
      empty_folder (child);
      g_rmdir (child);
    }
  }
}

static void
remove_home (void)
{
  empty_folder (home);
  g_rmdir (home);
}

void
fuzz_init (void)
{
  /* GIO leaks the modules that it looks at, so it is shown none. */
  static const char *const variables[] = { "GIO_MODULE_DIR", "XDG_CACHE_HOME", "XDG_CONFIG_HOME",
                                           "XDG_DATA_HOME", "XDG_STATE_HOME" };

  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  home = g_dir_make_tmp ("entrain-fuzz-XXXXXX", NULL);
  g_assert_nonnull (home);
  g_assert_cmpint (atexit (remove_home), ==, 0);
  for (gsize i = 0; i < G_N_ELEMENTS (variables); i++)
    g_setenv (variables[i], home, TRUE);
}

gboolean
fuzz_run (const FuzzTarget *target, FuzzBytes input)
{
  gboolean taken = target->run (target, input);

  if (has_files)
    empty_folder (home);
  has_files = FALSE;
  return taken;
}

FuzzBytes
fuzz_cut (FuzzBytes *bytes, const char *separator)
{
  const guint8 *found = memmem (bytes->data, bytes->size, separator, strlen (separator));
  FuzzBytes front = { bytes->data, found ? (gsize) (found - bytes->data) : bytes->size };
  gsize taken = front.size + (found ? strlen (separator) : 0);

  *bytes = (FuzzBytes){ bytes->data + taken, bytes->size - taken };
  return front;
}

char *
fuzz_cut_text (FuzzBytes *bytes, const char *separator)
{
  FuzzBytes front = fuzz_cut (bytes, separator);

  return g_strndup ((const char *) front.data, front.size);
}

char *
fuzz_path (const char *name)
{
  has_files = TRUE;
  return g_build_filename (home, name, NULL);
}

char *
fuzz_write (const char *name, FuzzBytes contents)
{
  char *path = fuzz_path (name);

  g_assert_true (ent_file_make_folder_for (path, NULL));
  g_assert_true (g_file_set_contents_full (path, (const char *) contents.data,
                                           (gssize) contents.size, G_FILE_SET_CONTENTS_NONE, 0600,
                                           NULL));
  return path;
}

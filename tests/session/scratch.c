/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "scratch.h"

#include <ftw.h>
#include <stdio.h>

static int
remove_entry (const char *path, const struct stat *status, int type, struct FTW *place)
{
  return remove (path);
}

int
scratch_run_tests (void)
{
  g_autofree char *root = g_dir_make_tmp ("entrain-test-XXXXXX", NULL);

  g_setenv ("XDG_DATA_HOME", root, TRUE);

  int status = g_test_run ();
  nftw (root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
  return status;
}

char *
scratch_path (const char *name)
{
  g_autofree char *folder = g_build_filename (g_getenv ("XDG_DATA_HOME"), g_test_get_path (), NULL);

  g_mkdir_with_parents (folder, 0700);
  return g_build_filename (folder, name, NULL);
}

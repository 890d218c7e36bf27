/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* A path in the test's own folder, which GLib removes. Needs G_TEST_OPTION_ISOLATE_DIRS. */
static inline char *
scratch_path (const char *name)
{
  g_mkdir_with_parents (g_get_user_cache_dir (), 0700);
  return g_build_filename (g_get_user_cache_dir (), name, NULL);
}

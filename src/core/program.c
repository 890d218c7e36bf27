/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "config.h"

#include "core/program.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

void
ent_program_init (void)
{
  g_autofree char *translations = ent_program_folder ("po", ENT_LOCALE_DIR);

  setlocale (LC_ALL, "");
  setlocale (LC_NUMERIC, "C");
  bindtextdomain (GETTEXT_PACKAGE, translations);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
}

char *
ent_program_folder (const char *uninstalled, const char *installed)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname (program ? program : "/");
  g_autofree char *build_marker = g_build_filename (folder, "build.ninja", NULL);
  g_autofree char *prefix = g_canonicalize_filename (ENT_BIN_TO_PREFIX, folder);

  if (g_file_test (build_marker, G_FILE_TEST_EXISTS))
    return g_build_filename (folder, uninstalled, NULL);
  return g_canonicalize_filename (installed, prefix);
}

const char *
ent_program_version (void)
{
  return "Entrain " ENT_VERSION;
}

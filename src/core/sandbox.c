/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "config.h"

#include "core/sandbox.h"

#include <glib/gi18n-lib.h>
#include <linux/magic.h>
#include <sys/vfs.h>

#include "core/error.h"

gboolean
ent_sandbox_is_active (void)
{
  return g_getenv ("FLATPAK_ID") != NULL;
}

gboolean
ent_sandbox_is_fleeting (const char *path)
{
  if (!ent_sandbox_is_active ())
    return FALSE;

  g_autofree char *existing = g_canonicalize_filename (path, NULL);
  struct statfs disk;

  while (statfs (existing, &disk) != 0) {
    char *slash = strrchr (existing, '/');

    if (g_str_equal (existing, "/"))
      return FALSE;
    slash[slash == existing] = '\0';
  }
  return disk.f_type == TMPFS_MAGIC;
}

/* The document portal shows each picked file or folder as doc/ID/NAME. */
gboolean
ent_sandbox_is_lone (const char *path)
{
  if (!ent_sandbox_is_active ())
    return FALSE;

  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  g_autofree char *above = g_canonicalize_filename ("../..", absolute);
  g_autofree char *portal = g_build_filename (g_get_user_runtime_dir (), "doc", NULL);

  return g_str_equal (above, portal) || g_str_equal (above, "/run/flatpak/doc");
}

static gboolean
refuse (const char *path, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);

  return ent_fail (error, ENT_ERROR_STORAGE,
                   _ ("Cannot write %s: its folder is outside Entrain’s sandbox. Use the sessions "
                      "folder, or allow another with “%s”."),
                   name, "flatpak override --user --filesystem=… " ENT_APP_ID);
}

gboolean
ent_sandbox_check_file (const char *path, GError **error)
{
  return !ent_sandbox_is_fleeting (path) || refuse (path, error);
}

gboolean
ent_sandbox_check_folder (const char *path, GError **error)
{
  return ent_sandbox_is_lone (path) ? refuse (path, error) : ent_sandbox_check_file (path, error);
}

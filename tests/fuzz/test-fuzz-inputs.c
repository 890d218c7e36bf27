/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Replays the seeds, which must still be taken, and the inputs that once showed a fault. */

#include "fuzz.h"

static guint
replay (const FuzzTarget *target, const char *collection, gboolean must_take)
{
  g_autofree char *folder = g_build_filename (FUZZ_SOURCE_DIR, collection, target->name, NULL);
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  guint count = 0;

  for (const char *name; dir && (name = g_dir_read_name (dir)); count++) {
    g_autofree char *path = g_build_filename (folder, name, NULL);
    g_autofree char *contents = NULL;
    gsize size;

    g_test_message ("%s", path);
    g_assert_true (g_file_get_contents (path, &contents, &size, NULL));
    if (!fuzz_run (target, (FuzzBytes){ (const guint8 *) contents, size }) && must_take)
      g_test_fail_printf ("%s no longer gets through its parser", path);
  }
  return count;
}

static void
test_target (gconstpointer target)
{
  g_assert_cmpuint (replay (target, "seeds", TRUE), >, 0);
  replay (target, "findings", FALSE);
}

int
main (int argc, char **argv)
{
  fuzz_init ();
  g_test_init (&argc, &argv, NULL);
  for (const FuzzTarget *target = fuzz_targets; target->name; target++) {
    g_autofree char *path = g_strconcat ("/fuzz/", target->name, NULL);

    g_test_add_data_func (path, target, test_target);
  }
  return g_test_run ();
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gstdio.h>
#include <stdint.h>

#include "core/files.h"
#include "session/catalogue.h"
#include "session/interrupted.h"
#include "session/journal-format.h"

typedef struct {
  GPtrArray *files;
  GPtrArray *folders;
  GHashTable *visited; /* links can lead in a circle */
} Search;

gboolean
ent_catalogue_is_journal (const char *path)
{
  return g_str_has_suffix (path, ENT_JOURNAL_SUFFIX);
}

static gboolean
is_wanted (const char *path, const char *folder)
{
  if (!ent_catalogue_is_journal (path))
    return g_str_has_suffix (path, ".h5") || g_str_has_suffix (path, ".hdf5");

  g_auto (GStrv) interrupted = ent_interrupted_list (folder);
  return g_strv_contains ((const char *const *) interrupted, path);
}

static void
search_folder (Search *search, const char *folder, GQueue *pending)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  GStatBuf status;

  if (g_stat (folder, &status) != 0 ||
      !g_hash_table_add (search->visited, g_strdup_printf ("%ju:%ju", (uintmax_t) status.st_dev,
                                                           (uintmax_t) status.st_ino)))
    return;
  if (search->folders)
    g_ptr_array_add (search->folders, g_strdup (folder));
  for (const char *name; dir && (name = g_dir_read_name (dir));) {
    g_autofree char *path = g_build_filename (folder, name, NULL);

    if (*name == '.' || g_stat (path, &status) != 0)
      continue;
    if (S_ISDIR (status.st_mode))
      g_queue_push_tail (pending, g_steal_pointer (&path));
    else if (S_ISREG (status.st_mode) && is_wanted (path, folder))
      g_ptr_array_add (search->files, g_steal_pointer (&path));
  }
}

GPtrArray *
ent_catalogue_find (const char *const *roots, GPtrArray *folders)
{
  g_autoptr (GHashTable) visited = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Search search = { g_ptr_array_new_with_free_func (g_free), folders, visited };
  GQueue pending = G_QUEUE_INIT;

  for (; *roots; roots++) {
    char *root = g_canonicalize_filename (*roots, NULL);

    if (g_file_test (root, G_FILE_TEST_IS_DIR))
      g_queue_push_tail (&pending, root);
    else
      g_ptr_array_add (search.files, root);
  }
  while (pending.length > 0) {
    g_autofree char *folder = g_queue_pop_head (&pending);

    search_folder (&search, folder, &pending);
  }
  g_ptr_array_sort (search.files, ent_compare_paths);
  for (guint i = search.files->len; i > 1; i--)
    if (g_str_equal (search.files->pdata[i - 1], search.files->pdata[i - 2]))
      g_ptr_array_remove_index (search.files, i - 1);
  return search.files;
}

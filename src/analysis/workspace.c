/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/workspace.h"

struct _EntWorkspace {
  EntRecording *recording;
  GMutex lock;        /* over what follows; never held while something is made */
  GHashTable *cache;  /* key without versions → Entry */
  GHashTable *making; /* such keys, so that two threads never do the same work */
  GCond made;
  guint n_runs;
  GPtrArray *replaced; /* of Entry, which a run may still be reading */
};

typedef struct {
  char *key;
  gpointer value;
  GDestroyNotify destroy;
} Entry;

static void
entry_free (gpointer data)
{
  Entry *entry = data;

  entry->destroy (entry->value);
  g_free (entry->key);
  g_free (entry);
}

EntWorkspace *
ent_workspace_new (EntRecording *recording)
{
  EntWorkspace *workspace = g_atomic_rc_box_new0 (EntWorkspace);

  workspace->recording = ent_recording_ref (recording);
  workspace->cache = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, entry_free);
  workspace->replaced = g_ptr_array_new_with_free_func (entry_free);
  workspace->making = g_hash_table_new (g_str_hash, g_str_equal);
  g_mutex_init (&workspace->lock);
  g_cond_init (&workspace->made);
  return workspace;
}

EntWorkspace *
ent_workspace_ref (EntWorkspace *workspace)
{
  return g_atomic_rc_box_acquire (workspace);
}

static void
workspace_clear (gpointer data)
{
  EntWorkspace *workspace = data;

  g_hash_table_unref (workspace->cache);
  g_ptr_array_unref (workspace->replaced);
  g_hash_table_unref (workspace->making);
  g_mutex_clear (&workspace->lock);
  g_cond_clear (&workspace->made);
  ent_recording_unref (workspace->recording);
}

void
ent_workspace_unref (EntWorkspace *workspace)
{
  g_atomic_rc_box_release_full (workspace, workspace_clear);
}

EntRecording *
ent_workspace_recording (const EntWorkspace *workspace)
{
  return workspace->recording;
}

void
ent_workspace_enter (EntWorkspace *workspace)
{
  g_mutex_lock (&workspace->lock);
  workspace->n_runs++;
  g_mutex_unlock (&workspace->lock);
}

void
ent_workspace_leave (EntWorkspace *workspace)
{
  g_mutex_lock (&workspace->lock);
  if (--workspace->n_runs == 0)
    g_ptr_array_set_size (workspace->replaced, 0);
  g_mutex_unlock (&workspace->lock);
}

guint
ent_workspace_size (EntWorkspace *workspace)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&workspace->lock);

  return g_hash_table_size (workspace->cache) + workspace->replaced->len;
}

static char *
without_versions (const char *key)
{
  GString *slot = g_string_new (NULL);
  gboolean in_version = FALSE;

  for (; *key; key++) {
    in_version = *key == '{' || (in_version && *key != '}');
    if (!in_version)
      g_string_append_c (slot, *key);
  }
  return g_string_free (slot, FALSE);
}

static void
store (EntWorkspace *workspace, const char *slot, const Entry *entry)
{
  g_autofree gpointer old_slot = NULL;
  gpointer old = NULL;

  if (g_hash_table_steal_extended (workspace->cache, slot, &old_slot, &old))
    g_ptr_array_add (workspace->replaced, old);
  g_hash_table_insert (workspace->cache, g_strdup (slot), g_memdup2 (entry, sizeof *entry));
}

gconstpointer
ent_workspace_fetch (const EntJob *job, const char *key, EntMakeFunc make, gconstpointer input,
                     GDestroyNotify destroy, GError **error)
{
  EntWorkspace *workspace = job->workspace;
  g_autofree char *slot = without_versions (key);
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&workspace->lock);

  while (g_hash_table_contains (workspace->making, slot))
    g_cond_wait (&workspace->made, &workspace->lock);

  const Entry *known = g_hash_table_lookup (workspace->cache, slot);

  if (known && g_str_equal (known->key, key))
    return known->value;
  if (g_cancellable_set_error_if_cancelled (job->cancellable, error))
    return NULL;

  g_hash_table_add (workspace->making, slot);
  g_mutex_unlock (&workspace->lock);
  gpointer value = make (job, input, error);
  g_mutex_lock (&workspace->lock);
  g_hash_table_remove (workspace->making, slot);
  g_cond_broadcast (&workspace->made);

  if (value)
    store (workspace, slot, &(Entry){ g_strdup (key), value, destroy });
  return value;
}

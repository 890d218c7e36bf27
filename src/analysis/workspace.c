/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/workspace.h"

struct _EntWorkspace {
  EntRecording *recording;
  GRecMutex lock;    /* held while making, so that two threads never do the same work */
  GHashTable *cache; /* key → Entry */
};

typedef struct {
  gpointer value;
  GDestroyNotify destroy;
} Entry;

static void
entry_free (gpointer data)
{
  Entry *entry = data;

  entry->destroy (entry->value);
  g_free (entry);
}

EntWorkspace *
ent_workspace_new (EntRecording *recording)
{
  EntWorkspace *workspace = g_atomic_rc_box_new0 (EntWorkspace);

  workspace->recording = ent_recording_ref (recording);
  workspace->cache = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, entry_free);
  g_rec_mutex_init (&workspace->lock);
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
  g_rec_mutex_clear (&workspace->lock);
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

gconstpointer
ent_workspace_fetch (const EntJob *job, const char *key, EntMakeFunc make, gconstpointer input,
                     GDestroyNotify destroy, GError **error)
{
  EntWorkspace *workspace = job->workspace;
  g_autoptr (GRecMutexLocker) locker G_GNUC_UNUSED = g_rec_mutex_locker_new (&workspace->lock);
  const Entry *known = g_hash_table_lookup (workspace->cache, key);

  if (known)
    return known->value;
  if (g_cancellable_set_error_if_cancelled (job->cancellable, error))
    return NULL;

  Entry made = { make (job, input, error), destroy };

  if (made.value)
    g_hash_table_insert (workspace->cache, g_strdup (key), g_memdup2 (&made, sizeof made));
  return made.value;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/parallel.h"

typedef struct {
  EntParallelTask task;
  gpointer data;
  GMutex lock; /* over what follows */
  gsize next;
  gsize end; /* the count, or else the lowest index that failed */
  guint n_workers;
  GError *error;
} Loop;

gboolean
ent_runs_plain (void)
{
  return g_strcmp0 (g_getenv ("ENTRAIN_PLAIN"), "1") == 0;
}

guint
ent_parallel_n_workers (void)
{
  return ent_runs_plain () ? 1 : MIN (g_get_num_processors (), ENT_MOST_WORKERS);
}

static gpointer
work (gpointer data)
{
  Loop *loop = data;

  g_mutex_lock (&loop->lock);
  guint worker = loop->n_workers++;

  while (loop->next < loop->end) {
    gsize index = loop->next++;
    g_autoptr (GError) error = NULL;

    g_mutex_unlock (&loop->lock);
    gboolean done = loop->task (index, worker, loop->data, &error);
    g_mutex_lock (&loop->lock);

    if (!done && index < loop->end) {
      loop->end = index;
      g_clear_error (&loop->error);
      loop->error = g_steal_pointer (&error);
    }
  }
  g_mutex_unlock (&loop->lock);
  return NULL;
}

gboolean
ent_parallel_for (gsize count, EntParallelTask task, gpointer data, GError **error)
{
  Loop loop = { task, data, .end = count };
  guint n_workers = ent_parallel_n_workers ();
  GThread *threads[ENT_MOST_WORKERS] = { NULL };

  g_mutex_init (&loop.lock);
  for (guint i = 1; i < MIN (count, n_workers); i++)
    threads[i] = g_thread_try_new ("worker", work, &loop, NULL);
  work (&loop);
  for (guint i = 1; i < n_workers; i++)
    if (threads[i])
      g_thread_join (threads[i]);
  g_mutex_clear (&loop.lock);

  if (loop.error)
    g_propagate_error (error, loop.error);
  return loop.end == count;
}

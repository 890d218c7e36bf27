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

/* The threads that all loops have started, beside their callers' own. */
static int n_extra_threads;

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

static void
work (Loop *loop)
{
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
}

static gpointer
run_extra_thread (gpointer loop)
{
  work (loop);
  g_atomic_int_add (&n_extra_threads, -1);
  return NULL;
}

/* NULL if every processor is taken. */
static GThread *
start_extra_thread (Loop *loop, guint n_workers)
{
  GThread *thread = NULL;

  if (g_atomic_int_add (&n_extra_threads, 1) + 1 < (int) n_workers)
    thread = g_thread_try_new ("worker", run_extra_thread, loop, NULL);
  if (!thread)
    g_atomic_int_add (&n_extra_threads, -1);
  return thread;
}

gboolean
ent_parallel_for (gsize count, EntParallelTask task, gpointer data, GError **error)
{
  Loop loop = { task, data, .end = count };
  guint n_workers = ent_parallel_n_workers ();
  GThread *threads[ENT_MOST_WORKERS] = { NULL };

  g_mutex_init (&loop.lock);
  for (guint i = 1; i < MIN (count, n_workers); i++)
    threads[i] = start_extra_thread (&loop, n_workers);
  work (&loop);
  for (guint i = 1; i < n_workers; i++)
    if (threads[i])
      g_thread_join (threads[i]);
  g_mutex_clear (&loop.lock);

  if (loop.error)
    g_propagate_error (error, loop.error);
  return loop.end == count;
}

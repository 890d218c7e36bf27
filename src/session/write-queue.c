/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/write-queue.h"

#include <unistd.h>

#include "core/files.h"

#define N_JOBS 16
#define WRITE_BACK_SIZE (4 << 20)

typedef struct {
  guint8 *buffer;
  gsize size; /* 0 ends the thread */
  guint64 offset;
} Job;

struct _EntWriteQueue {
  int fd;
  GThread *thread;
  Job jobs[N_JOBS];
  GAsyncQueue *waiting;
  GAsyncQueue *spare;
  gboolean failed; /* the thread's, until it has ended */
};

static gpointer
run_jobs (gpointer data)
{
  EntWriteQueue *queue = data;

  for (Job *job; (job = g_async_queue_pop (queue->waiting))->size > 0;) {
    guint64 end = job->offset + job->size;

    queue->failed = queue->failed ||
                    ent_file_write_at (queue->fd, job->buffer, job->size, job->offset) < job->size;
    g_async_queue_push (queue->spare, job);
    if (end % WRITE_BACK_SIZE == 0)
      ent_file_start_sync (queue->fd, end - WRITE_BACK_SIZE, end);
  }
  return NULL;
}

EntWriteQueue *
ent_write_queue_new (int fd)
{
  EntWriteQueue *queue = g_new0 (EntWriteQueue, 1);

  queue->fd = fd;
  queue->waiting = g_async_queue_new ();
  queue->spare = g_async_queue_new ();
  for (guint i = 0; i < N_JOBS; i++) {
    queue->jobs[i].buffer = g_malloc (ENT_WRITE_BUFFER_SIZE);
    g_async_queue_push (queue->spare, &queue->jobs[i]);
  }
  queue->thread = g_thread_new ("writer", run_jobs, queue);
  return queue;
}

guint8 *
ent_write_queue_exchange (EntWriteQueue *queue, guint8 *buffer, gsize size, guint64 offset)
{
  g_return_val_if_fail (queue->thread && size > 0, buffer);

  Job *job = g_async_queue_pop (queue->spare);
  guint8 *spare = job->buffer;

  *job = (Job){ buffer, size, offset };
  g_async_queue_push (queue->waiting, job);
  return spare;
}

static void
end_thread (EntWriteQueue *queue)
{
  static Job last;

  g_async_queue_push (queue->waiting, &last);
  g_clear_pointer (&queue->thread, g_thread_join);
}

gboolean
ent_write_queue_finish (EntWriteQueue *queue)
{
  end_thread (queue);
  return !queue->failed && fsync (queue->fd) == 0;
}

void
ent_write_queue_free (EntWriteQueue *queue)
{
  end_thread (queue);
  for (guint i = 0; i < N_JOBS; i++)
    g_free (queue->jobs[i].buffer);
  g_async_queue_unref (queue->waiting);
  g_async_queue_unref (queue->spare);
  g_free (queue);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/loop-thread.h"

struct _EntLoopThread {
  GMainContext *context;
  GThread *thread;
  gboolean quitting;
};

typedef struct {
  void (*function) (gpointer data);
  gpointer data;
  GAsyncQueue *done;
} Call;

static gpointer
serve (gpointer data)
{
  EntLoopThread *loop = data;

  g_main_context_push_thread_default (loop->context);
  /* GDBus frees things from idle sources, so those get to run before the end. */
  while (!loop->quitting || g_main_context_pending (loop->context))
    g_main_context_iteration (loop->context, !loop->quitting);
  g_main_context_pop_thread_default (loop->context);
  return NULL;
}

EntLoopThread *
ent_loop_thread_new (void)
{
  EntLoopThread *loop = g_new0 (EntLoopThread, 1);

  loop->context = g_main_context_new ();
  loop->thread = g_thread_new ("bluetooth", serve, loop);
  return loop;
}

static gboolean
make_call (gpointer data)
{
  Call *call = data;
  g_autoptr (GAsyncQueue) done = g_async_queue_ref (call->done);

  call->function (call->data);
  g_async_queue_push (done, call);
  return G_SOURCE_REMOVE;
}

void
ent_loop_thread_call (EntLoopThread *loop, void (*function) (gpointer data), gpointer data)
{
  g_autoptr (GAsyncQueue) done = g_async_queue_new ();
  g_autoptr (GSource) source = g_idle_source_new ();
  Call call = { function, data, done };

  g_source_set_priority (source, G_PRIORITY_DEFAULT);
  g_source_set_callback (source, make_call, &call, NULL);
  g_source_attach (source, loop->context);
  g_async_queue_pop (done);
}

static void
quit (gpointer data)
{
  ((EntLoopThread *) data)->quitting = TRUE;
}

void
ent_loop_thread_free (EntLoopThread *loop)
{
  ent_loop_thread_call (loop, quit, loop);
  g_thread_join (loop->thread);
  g_main_context_unref (loop->context);
  g_free (loop);
}

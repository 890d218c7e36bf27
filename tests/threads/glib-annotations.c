/* SPDX-License-Identifier: GPL-3.0-or-later */

/* GLib is not built with ThreadSanitizer, and its locks, queues and reference counts use futexes
 * and atomics that it cannot see. These stand in front of GLib's functions, and tell it what order
 * each one really imposes. GLib's other locks and its threads are POSIX ones, which it knows. */

#include <dlfcn.h>
#include <gio/gio.h>

/* NOLINTBEGIN(bugprone-reserved-identifier) */
void __tsan_acquire (void *address);
void __tsan_release (void *address);
/* NOLINTEND(bugprone-reserved-identifier) */
void AnnotateIgnoreWritesBegin (const char *file, int line);
void AnnotateIgnoreWritesEnd (const char *file, int line);

#define EXPORTED __attribute__ ((visibility ("default")))

/* Relaxed, or looking a function up would itself put threads in order. */
#define REAL(name)                                                                                 \
  ({                                                                                               \
    static typeof (&(name)) known;                                                                 \
    typeof (&(name)) found = __atomic_load_n (&known, __ATOMIC_RELAXED);                           \
    if (!found) {                                                                                  \
      found = (typeof (&(name))) dlsym (RTLD_NEXT, #name);                                         \
      __atomic_store_n (&known, found, __ATOMIC_RELAXED);                                          \
    }                                                                                              \
    found;                                                                                         \
  })

EXPORTED void
g_mutex_lock (GMutex *mutex)
{
  REAL (g_mutex_lock) (mutex);
  __tsan_acquire (mutex);
}

EXPORTED gboolean
g_mutex_trylock (GMutex *mutex)
{
  gboolean locked = REAL (g_mutex_trylock) (mutex);

  if (locked)
    __tsan_acquire (mutex);
  return locked;
}

EXPORTED void
g_mutex_unlock (GMutex *mutex)
{
  __tsan_release (mutex);
  REAL (g_mutex_unlock) (mutex);
}

EXPORTED void
g_cond_wait (GCond *cond, GMutex *mutex)
{
  __tsan_release (mutex);
  REAL (g_cond_wait) (cond, mutex);
  __tsan_acquire (mutex);
}

EXPORTED gboolean
g_cond_wait_until (GCond *cond, GMutex *mutex, gint64 end_time)
{
  __tsan_release (mutex);
  gboolean signalled = REAL (g_cond_wait_until) (cond, mutex, end_time);
  __tsan_acquire (mutex);
  return signalled;
}

/* Once */

typedef struct {
  GOnce *once;
  GThreadFunc func;
  gpointer argument;
} OnceCall;

static gpointer
call_once (gpointer data)
{
  const OnceCall *call = data;
  gpointer result = call->func (call->argument);

  __tsan_release ((void *) &call->once->status);
  return result;
}

EXPORTED gpointer
g_once_impl (GOnce *once, GThreadFunc func, gpointer arg)
{
  gpointer result = REAL (g_once_impl) (once, call_once, &(OnceCall){ once, func, arg });

  __tsan_acquire ((void *) &once->status);
  return result;
}

#undef g_once_init_enter
#undef g_once_init_leave

EXPORTED gboolean
g_once_init_enter (volatile void *location)
{
  gboolean is_first = REAL (g_once_init_enter) (location);

  __tsan_acquire ((void *) location);
  return is_first;
}

EXPORTED void
g_once_init_leave (volatile void *location, gsize result)
{
  __tsan_release ((void *) location);
  REAL (g_once_init_leave) (location, result);
}

/* Queues order the two threads that handle an item, and no others. */

static gpointer
receive (gpointer item)
{
  if (item)
    __tsan_acquire (item);
  return item;
}

EXPORTED void
g_async_queue_push (GAsyncQueue *queue, gpointer data)
{
  __tsan_release (data);
  /* GLib's own link in the list is freed inside the pop, before that can be annotated. */
  AnnotateIgnoreWritesBegin (__FILE__, __LINE__);
  REAL (g_async_queue_push) (queue, data);
  AnnotateIgnoreWritesEnd (__FILE__, __LINE__);
}

EXPORTED gpointer
g_async_queue_pop (GAsyncQueue *queue)
{
  return receive (REAL (g_async_queue_pop) (queue));
}

EXPORTED gpointer
g_async_queue_try_pop (GAsyncQueue *queue)
{
  return receive (REAL (g_async_queue_try_pop) (queue));
}

EXPORTED gpointer
g_async_queue_timeout_pop (GAsyncQueue *queue, guint64 timeout)
{
  return receive (REAL (g_async_queue_timeout_pop) (queue, timeout));
}

/* Reference counts: whoever lets go last comes after all the others. */

static _Thread_local GDestroyNotify pending_clear;

static void
clear_box (gpointer box)
{
  __tsan_acquire (box);
  if (pending_clear)
    pending_clear (box);
}

EXPORTED void
g_atomic_rc_box_release_full (gpointer mem_block, GDestroyNotify clear_func)
{
  pending_clear = clear_func;
  __tsan_release (mem_block);
  REAL (g_atomic_rc_box_release_full) (mem_block, clear_box);
}

EXPORTED gboolean
g_atomic_ref_count_dec (gatomicrefcount *arc)
{
  __tsan_release (arc);
  gboolean was_last = REAL (g_atomic_ref_count_dec) (arc);
  if (was_last)
    __tsan_acquire (arc);
  return was_last;
}

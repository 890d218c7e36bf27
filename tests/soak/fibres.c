/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The checked _longjmp() refuses to change stacks. */
#undef _FORTIFY_SOURCE

#include "fibres.h"

#include <math.h>
#include <setjmp.h>
#include <ucontext.h>

#include "transport/link.h"

#define MOST_FIBRES 64
#define STACK_SIZE (512 << 10)
/* Looking at the clock takes time, or a loop that awaits a moment might never reach it. */
#define GLANCE_S 1e-7

struct _Fibre {
  ucontext_t context;
  jmp_buf place;
  gboolean has_place;
  char *stack;
  GThreadFunc func;
  gpointer argument;
  gpointer data;
  guint index;
  gboolean finished;
  Fibre *joiner;
};

static Fibre fibres[MOST_FIBRES];
static double deadlines[MOST_FIBRES];
static guint n_fibres = 1;
static Fibre *running = fibres;
static double now = 1000;

double
ent_now (void)
{
  return now += GLANCE_S;
}

Fibre *
fibre_self (void)
{
  return running;
}

void
fibre_set_data (gpointer data)
{
  running->data = data;
}

gpointer
fibre_data (void)
{
  return running->data;
}

static void
switch_to (Fibre *next)
{
  Fibre *previous = running;

  running = next;
  if (next == previous)
    return;
#ifdef __SANITIZE_ADDRESS__
  swapcontext (&previous->context, &next->context);
#else
  /* swapcontext() makes a system call, which would be a third of all the work. */
  previous->has_place = TRUE;
  if (_setjmp (previous->place) != 0)
    return;
  if (next->has_place)
    _longjmp (next->place, 1);
  setcontext (&next->context);
#endif
}

void
fibre_wait (double deadline)
{
  guint next = 0;

  deadlines[running->index] = deadline;
  for (guint i = 1; i < n_fibres; i++)
    if (deadlines[i] < deadlines[next])
      next = i;
  if (isinf (deadlines[next]))
    g_error ("Every fibre waits for another");
  now = fmax (now, deadlines[next]);
  switch_to (&fibres[next]);
}

void
fibre_wake (Fibre *fibre)
{
  if (fibre && !fibre->finished)
    deadlines[fibre->index] = fmin (deadlines[fibre->index], now);
}

gboolean
ent_sleep_until (double time, GCancellable *cancellable)
{
  while (now < time && !g_cancellable_is_cancelled (cancellable))
    fibre_wait (time);
  return !g_cancellable_is_cancelled (cancellable);
}

static void
run_fibre (void)
{
  running->func (running->argument);
  running->finished = TRUE;
  fibre_wake (running->joiner);
  fibre_wait (INFINITY);
}

/* The linker's --wrap sends the library's calls here. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
typeof (g_thread_new) __real_g_thread_new, __wrap_g_thread_new;
typeof (g_thread_join) __real_g_thread_join, __wrap_g_thread_join;
typeof (g_main_context_push_thread_default) __wrap_g_main_context_push_thread_default,
    __wrap_g_main_context_pop_thread_default;

/* A fibre runs at once, so a simulator is ready before anybody waits for that. */
GThread *
__wrap_g_thread_new (const char *name, GThreadFunc func, gpointer argument)
{
  if (!g_str_equal (name, "device") && !g_str_equal (name, "simulator"))
    return __real_g_thread_new (name, func, argument);
  g_assert (n_fibres < MOST_FIBRES);

  Fibre *fibre = &fibres[n_fibres];
  *fibre = (Fibre){ .stack = g_malloc (STACK_SIZE), func, argument, running->data, n_fibres++ };
  getcontext (&fibre->context);
  fibre->context.uc_stack = (stack_t){ .ss_sp = fibre->stack, .ss_size = STACK_SIZE };
  makecontext (&fibre->context, run_fibre, 0);
  /* Or AddressSanitizer would wipe its record of the whole stack at each switch. */
  fibre->context.uc_stack = (stack_t){ 0 };
  deadlines[running->index] = now;
  switch_to (fibre);
  return (GThread *) fibre;
}

gpointer
__wrap_g_thread_join (GThread *thread)
{
  Fibre *fibre = (Fibre *) thread;

  if ((guintptr) thread - (guintptr) fibres >= sizeof fibres)
    return __real_g_thread_join (thread);

  /* This is how they learn of a cancellation. */
  for (guint i = 0; i < n_fibres; i++)
    fibre_wake (&fibres[i]);
  fibre->joiner = running;
  while (!fibre->finished)
    fibre_wait (INFINITY);
  g_clear_pointer (&fibre->stack, g_free);
  return NULL;
}

/* Fibres would share one stack of these, and no driver needs its own here. */
void
__wrap_g_main_context_push_thread_default (GMainContext *context)
{
}

void
__wrap_g_main_context_pop_thread_default (GMainContext *context)
{
}
/* NOLINTEND(bugprone-reserved-identifier) */

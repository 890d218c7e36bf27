/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <errno.h>
#include <math.h>
#include <time.h>

#include "transport/link-private.h"

/* Longer waits are made in steps, so that any deadline fits a timespec. */
#define LONGEST_POLL_S 3600.0

double
ent_now (void)
{
  struct timespec now;

  clock_gettime (CLOCK_MONOTONIC, &now);
  return (double) now.tv_sec + (double) now.tv_nsec * 1e-9;
}

/* ppoll, because g_poll rounds to milliseconds, which is as much as all timing may be off. */
static gboolean
poll_until (struct pollfd *fds, gsize n_fds, double deadline)
{
  do {
    double left = fmin (fmax (deadline - ent_now (), 0), LONGEST_POLL_S);
    struct timespec wait = { (time_t) left, (long) ((left - floor (left)) * 1e9) };
    int n_ready = ppoll (fds, n_fds, &wait, NULL);

    if (n_ready > 0 || (n_ready < 0 && errno != EINTR))
      return n_ready > 0;
  } while (ent_now () < deadline);
  return FALSE;
}

gboolean
ent_wait_for_fd (int fd, short events, double deadline, GCancellable *cancellable)
{
  GPollFD wakeup = { .fd = -1 };
  gboolean has_wakeup = g_cancellable_make_pollfd (cancellable, &wakeup);
  struct pollfd fds[] = { { fd, events, 0 }, { wakeup.fd, POLLIN, 0 } };

  poll_until (fds, G_N_ELEMENTS (fds), deadline);
  if (has_wakeup)
    g_cancellable_release_fd (cancellable);
  return fds[0].revents != 0;
}

void
ent_wait_for_links (EntLink *const *links, gsize n_links, double deadline)
{
  g_autofree struct pollfd *fds = g_new (struct pollfd, 2 * n_links);

  for (gsize i = 0; i < n_links; i++) {
    fds[2 * i] = (struct pollfd){ links[i]->fd, POLLIN, 0 };
    fds[2 * i + 1] = (struct pollfd){ links[i]->wakeup.fd, POLLIN, 0 };
  }
  poll_until (fds, 2 * n_links, deadline);
}

gboolean
ent_sleep_until (double time, GCancellable *cancellable)
{
  if (ent_now () < time)
    ent_wait_for_fd (-1, 0, time, cancellable);
  return !g_cancellable_is_cancelled (cancellable);
}

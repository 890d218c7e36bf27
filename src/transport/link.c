/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>
#include <sys/ioctl.h>

#include "transport/link-private.h"

void
ent_link_init (EntLink *link, const EntLinkClass *class, int fd, const char *peer,
               GCancellable *cancellable)
{
  *link = (EntLink){
    .class = class,
    .fd = fd,
    .peer = g_strdup (peer),
    .cancellable = cancellable ? g_object_ref (cancellable) : NULL,
    .wakeup = { .fd = -1 },
    .left_to_read = -1,
  };
  g_cancellable_make_pollfd (cancellable, &link->wakeup);
}

void
ent_link_name_ends (EntLink *link, const char *name, gboolean is_simulator)
{
  link->near_name = g_strdup (is_simulator ? name : "driver");
  link->far_name = g_strdup (is_simulator ? "driver" : name);
}

gsize
ent_link_count_unread (EntLink *link)
{
  int count = 0;

  return ioctl (link->fd, FIONREAD, &count) == 0 ? count : 0;
}

/* Fixes what is still to be read the first time that it says yes, so a busy peer cannot put off
 * the end. */
static gboolean
is_cancelled (EntLink *link)
{
  if (link->left_to_read < 0 && g_cancellable_is_cancelled (link->cancellable))
    link->left_to_read = (gssize) link->class->unread (link);
  return link->left_to_read >= 0;
}

static gssize
read_leftovers (EntLink *link, guint8 *buffer, gsize size, GError **error)
{
  gsize wanted = MIN (size, (gsize) link->left_to_read);
  gssize n_read = wanted ? link->class->receive (link, buffer, wanted, NULL) : 0;

  if (n_read > 0) {
    link->left_to_read -= n_read;
    return n_read;
  }
  link->left_to_read = 0;
  g_cancellable_set_error_if_cancelled (link->cancellable, error);
  return -1;
}

gssize
ent_link_read (EntLink *link, guint8 *buffer, gsize size, double timeout, double *arrival,
               GError **error)
{
  double deadline = ent_now () + timeout;

  g_return_val_if_fail (size > 0, 0);

  for (;;) {
    gssize n_read = is_cancelled (link) ? read_leftovers (link, buffer, size, error)
                                        : link->class->receive (link, buffer, size, error);
    double now = ent_now ();

    if (arrival)
      *arrival = n_read > 0 && link->arrival > 0 ? link->arrival : now;
    if (n_read != 0 || now >= deadline)
      return n_read;
    ent_wait_for_links (&link, 1, deadline);
  }
}

gboolean
ent_link_write (EntLink *link, const void *bytes, gsize size, GError **error)
{
  for (gsize done = 0; done < size;) {
    gssize n_sent = link->class->send (link, (const guint8 *) bytes + done, size - done, error);

    if (n_sent < 0)
      return FALSE;
    if (n_sent == 0) {
      if (g_cancellable_set_error_if_cancelled (link->cancellable, error))
        return FALSE;
      ent_wait_for_fd (link->fd, POLLOUT, INFINITY, link->cancellable);
    }
    done += n_sent;
  }
  return TRUE;
}

gboolean
ent_link_wait (EntLink *const *links, gsize n_links, double timeout, GError **error)
{
  GCancellable *cancelled = NULL;

  ent_wait_for_links (links, n_links, ent_now () + timeout);
  for (gsize i = 0; i < n_links; i++) {
    if (!is_cancelled (links[i]))
      continue;
    if (links[i]->left_to_read > 0)
      return TRUE;
    cancelled = links[i]->cancellable;
  }
  return !g_cancellable_set_error_if_cancelled (cancelled, error);
}

void
ent_link_ignore_cancellation (EntLink *link)
{
  if (link->wakeup.fd >= 0)
    g_cancellable_release_fd (link->cancellable);
  g_clear_object (&link->cancellable);
  link->wakeup.fd = -1;
  link->left_to_read = -1;
}

const char *
ent_link_peer (EntLink *link)
{
  return link->peer;
}

void
ent_link_close (EntLink *link)
{
  link->class->close (link);
  ent_link_ignore_cancellation (link);
  g_clear_object (&link->mark);
  g_free (link->near_name);
  g_free (link->far_name);
  g_free (link->peer);
  g_free (link);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <poll.h>

#include "transport/link.h"

/* What a kind of link supplies. None of these may block: link.c does all the waiting. */
typedef struct {
  /* Both return the bytes moved, 0 if they would have to wait, or -1 with a message for the user.
   */
  gssize (*receive) (EntLink *link, guint8 *buffer, gsize size, GError **error);
  gssize (*send) (EntLink *link, const guint8 *bytes, gsize size, GError **error);
  /* How many bytes have arrived and are unread. */
  gsize (*unread) (EntLink *link);
  void (*close) (EntLink *link);
} EntLinkClass;

/* The first member of each kind's own struct, which ent_link_close() frees. */
struct _EntLink {
  const EntLinkClass *class;
  int fd; /* polls readable when `receive` has something to say */
  char *peer;
  GCancellable *cancellable;
  GPollFD wakeup;
  double arrival;      /* of what `receive` last gave, if the kind knows it; else 0 */
  gssize left_to_read; /* what had arrived at cancellation; -1 before */

  /* For links within this computer, else NULL: what each end is called. The ends swap the two. */
  char *near_name;
  char *far_name;
  GSocket *mark;
};

void ent_link_init (EntLink *link, const EntLinkClass *class, int fd, const char *peer,
                    GCancellable *cancellable);

/* For a link that is known by one name at both of its ends. */
void ent_link_name_ends (EntLink *link, const char *name, gboolean is_simulator);

/* An `unread` for any kind whose descriptor is the terminal or the socket itself. */
gsize ent_link_count_unread (EntLink *link);

/* Both also return on cancellation. The first tells whether `fd` is ready. */
gboolean ent_wait_for_fd (int fd, short events, double deadline, GCancellable *cancellable);
void ent_wait_for_links (EntLink *const *links, gsize n_links, double deadline);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "core/api.h"

G_BEGIN_DECLS

/* Seconds on the system's monotonic clock, which stamps every read. */
ENT_API double ent_now (void);

/* Returns FALSE at once when cancelled. */
ENT_API gboolean ent_sleep_until (double time, GCancellable *cancellable);

/* A two-way connection to a device, whatever carries it. Calls block, and one thread uses it.
 * They fail with G_IO_ERROR_CANCELLED once the cancellable that it was opened with is cancelled,
 * but reads first hand over what had arrived by then, so that stopping loses nothing.
 * Time-outs are in seconds, and may be INFINITY. Messages name the peer and the cause. */
typedef struct _EntLink EntLink;

/* Waits for bytes and returns how many it read, or 0 at the time-out. `arrival`, unless NULL,
 * becomes the moment of the read. Returns -1 on failure, with G_IO_ERROR_CONNECTION_CLOSED when
 * the peer has hung up. */
ENT_API gssize ent_link_read (EntLink *link, guint8 *buffer, gsize size, double timeout,
                              double *arrival, GError **error);

/* Writes everything. Short messages still go out after cancellation, so that a driver can say
 * goodbye. */
ENT_API gboolean ent_link_write (EntLink *link, const void *bytes, gsize size, GError **error);

/* Waits until one of the links can be read, or for the time-out. Then read each with time-out 0. */
ENT_API gboolean ent_link_wait (EntLink *const *links, gsize n_links, double timeout,
                                GError **error);

/* Lets reads go on after cancellation, for a device that must be talked into a safe state. The
 * driver then watches its cancellable itself, and uses short time-outs. */
ENT_API void ent_link_ignore_cancellation (EntLink *link);

/* "127.0.0.1:50040" */
ENT_API const char *ent_link_peer (EntLink *link);

ENT_API void ent_link_close (EntLink *link);

ENT_API EntLink *ent_tcp_connect (const char *host, guint16 port, double timeout,
                                  GCancellable *cancellable, GError **error);

typedef struct _EntListener EntListener;

/* Fails with ENT_ERROR_SETUP if the port is in use or the address is not this computer's. */
ENT_API EntListener *ent_tcp_listen (const char *address, guint16 port, GCancellable *cancellable,
                                     GError **error);

/* Fails with G_IO_ERROR_TIMED_OUT if nobody has connected in time. */
ENT_API EntLink *ent_listener_accept (EntListener *listener, double timeout, GError **error);
ENT_API void ent_listener_close (EntListener *listener);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntLink, ent_link_close)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntListener, ent_listener_close)

G_END_DECLS

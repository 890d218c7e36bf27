/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "transport/link.h"

/* What only links within this computer can do. */

/* A simulator speaks exactly the device's protocol, so it says what it is beside the link: the mark
 * is visible at the other end, in any process, for as long as this end stays open. */
void ent_link_mark_simulated (EntLink *link);
gboolean ent_link_peer_is_simulated (EntLink *link);

/* The socket through which a Bluetooth simulator is reached with no radio. `kind` is "le" or
 * "classic". Calling gives NULL if no simulator has the address. */
GSocket *ent_local_listen (const char *kind, const char *address, GError **error);
GSocket *ent_local_call (const char *kind, const char *address);

/* Takes a name for as long as `claim` lives. Returns FALSE if any process has it already. */
gboolean ent_local_claim (const char *name, GSocket **claim);

/* The first of `count` consecutive loopback ports that are free now, or 0. */
guint16 ent_tcp_find_free_ports (guint count);

/* The IPv4 addresses of this computer on the networks that are up, loopback included. */
GStrv ent_local_addresses (void);

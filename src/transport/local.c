/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/local.h"

#include <gio/gunixsocketaddress.h>
#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "transport/link-private.h"

/* Linux lends ports from 32768 up to outgoing connections, and devices default to 30000 and up. */
#define FIRST_SPARE_PORT 10000
#define LAST_SPARE_PORT 29999
#define PORT_ATTEMPTS 100

/* The mark is an abstract Unix socket, which goes when its owner does, even in a crash. */
static GSocketAddress *
mark_address (const char *simulator_end, const char *driver_end)
{
  g_autofree char *name = g_strdup_printf ("entrain-simulator/%s/%s", simulator_end, driver_end);

  return g_unix_socket_address_new_with_type (name, -1, G_UNIX_SOCKET_ADDRESS_ABSTRACT);
}

static GSocket *
mark_socket_new (void)
{
  return g_socket_new (G_SOCKET_FAMILY_UNIX, G_SOCKET_TYPE_DATAGRAM, G_SOCKET_PROTOCOL_DEFAULT,
                       NULL);
}

void
ent_link_mark_simulated (EntLink *link)
{
  g_autoptr (GSocketAddress) address = NULL;

  if (link->mark || !link->near_name)
    return;
  address = mark_address (link->near_name, link->far_name);
  link->mark = mark_socket_new ();
  if (link->mark)
    g_socket_bind (link->mark, address, FALSE, NULL);
}

gboolean
ent_link_peer_is_simulated (EntLink *link)
{
  g_autoptr (GSocketAddress) address = NULL;
  g_autoptr (GSocket) probe = NULL;

  if (!link->near_name)
    return FALSE;
  address = mark_address (link->far_name, link->near_name);
  probe = mark_socket_new ();
  return probe && g_socket_connect (probe, address, NULL, NULL);
}

static GSocket *
simulator_socket (const char *kind, const char *address, GSocketAddress **place, GError **error)
{
  g_autofree char *upper = g_ascii_strup (address, -1);

  *place = mark_address (kind, upper);
  return g_socket_new (G_SOCKET_FAMILY_UNIX, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_DEFAULT,
                       error);
}

GSocket *
ent_local_listen (const char *kind, const char *address, GError **error)
{
  g_autoptr (GSocketAddress) place = NULL;
  g_autoptr (GSocket) socket = simulator_socket (kind, address, &place, error);

  if (!socket || (g_socket_bind (socket, place, FALSE, NULL) && g_socket_listen (socket, NULL)))
    return g_steal_pointer (&socket);
  ent_fail (error, ENT_ERROR_SETUP,
            _ ("Another simulator has the address %s. Choose another address."), address);
  return NULL;
}

GSocket *
ent_local_call (const char *kind, const char *address)
{
  g_autoptr (GSocketAddress) place = NULL;
  g_autoptr (GSocket) socket = simulator_socket (kind, address, &place, NULL);

  return socket && g_socket_connect (socket, place, NULL, NULL) ? g_steal_pointer (&socket) : NULL;
}

gboolean
ent_local_claim (const char *name, GSocket **claim)
{
  g_autofree char *full = g_strconcat ("entrain-claim/", name, NULL);
  g_autoptr (GSocketAddress) address =
      g_unix_socket_address_new_with_type (full, -1, G_UNIX_SOCKET_ADDRESS_ABSTRACT);
  g_autoptr (GError) error = NULL;

  *claim = mark_socket_new ();
  return !*claim || g_socket_bind (*claim, address, FALSE, &error) ||
         error->code != G_IO_ERROR_ADDRESS_IN_USE;
}

static gboolean
are_free (guint first, guint count)
{
  for (guint port = first; port < first + count; port++) {
    g_autoptr (EntListener) listener = ent_tcp_listen ("127.0.0.1", port, NULL, NULL);

    if (!listener)
      return FALSE;
  }
  return TRUE;
}

guint16
ent_tcp_find_free_ports (guint count)
{
  g_return_val_if_fail (count > 0 && count < LAST_SPARE_PORT - FIRST_SPARE_PORT, 0);

  for (guint attempt = 0; attempt < PORT_ATTEMPTS; attempt++) {
    guint first = g_random_int_range (FIRST_SPARE_PORT, LAST_SPARE_PORT - (int) count + 1);

    if (are_free (first, count))
      return first;
  }
  return 0;
}

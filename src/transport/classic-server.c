/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/bluetooth.h"
#include "transport/classic.h"
#include "transport/local.h"

#define POLL_US 20000
/* Not the serial profile's own, which a driver on this computer needs. The record offers that. */
#define SIMULATOR_PROFILE "e7a1a100-5e71-4a15-9d0e-3c6f1b2a7001"
#define RECORD                                                                                     \
  "<record><attribute id='0x0001'><sequence><uuid value='0x1101'/></sequence></attribute>"         \
  "<attribute id='0x0004'><sequence><sequence><uuid value='0x0100'/></sequence>"                   \
  "<sequence><uuid value='0x0003'/><uint8 value='0x01'/></sequence></sequence></attribute>"        \
  "<attribute id='0x0005'><sequence><uuid value='0x1002'/></sequence></attribute></record>"

typedef struct {
  EntPeripheral peripheral;
  GCancellable *cancellable;
  GSocket *listener; /* without an adapter */
  EntBluez *bluez;   /* with one */
  EntProfile profile;
} Server;

static GSocket *
await_socket (Server *server, GError **error)
{
  GSocket *socket = NULL;

  if (server->listener)
    return g_socket_accept (server->listener, server->cancellable, error);
  while (!socket && !g_cancellable_set_error_if_cancelled (server->cancellable, error))
    socket = g_async_queue_timeout_pop (server->profile.sockets, POLL_US);
  return socket;
}

static EntLink *
server_accept (EntPeripheral *peripheral, GError **error)
{
  Server *server = (Server *) peripheral;
  GSocket *socket = await_socket (server, error);

  return socket
             ? ent_classic_link_new (socket, peripheral->address, TRUE, NULL, server->cancellable)
             : NULL;
}

static void
server_free (EntPeripheral *peripheral)
{
  Server *server = (Server *) peripheral;

  g_clear_object (&server->listener);
  g_clear_pointer (&server->bluez, ent_bluez_close);
  ent_profile_clear (&server->profile);
  g_clear_object (&server->cancellable);
  g_free (peripheral->address);
  g_free (server);
}

static gboolean
listen_locally (Server *server, const char *address, GError **error)
{
  server->peripheral.address = g_ascii_strup (address, -1);
  server->listener = ent_local_listen ("classic", address, error);
  return server->listener != NULL;
}

static gboolean
go_on_air (Server *server, const char *name, const char *wanted, GError **error)
{
  server->bluez = ent_bluez_open (NULL, server->cancellable, error);
  if (!server->bluez)
    return FALSE;

  g_autofree char *adapter =
      ent_bluez_choose_adapter (server->bluez, wanted, &server->peripheral.address, error);
  ent_profile_init (&server->profile, server->bluez);
  return adapter &&
         ent_profile_register (
             &server->profile, server->bluez, SIMULATOR_PROFILE,
             g_variant_new_parsed ("{'Name': <%s>, 'Role': <'server'>, 'Channel': <uint16 1>, "
                                   "'RequireAuthentication': <false>, "
                                   "'RequireAuthorization': <false>, 'ServiceRecord': <%s>}",
                                   name, RECORD),
             error) &&
         ent_bluez_call (server->bluez, adapter, DBUS_PROPERTIES, "Set",
                         g_variant_new_parsed ("(%s, 'Discoverable', <true>)", BLUEZ_ADAPTER),
                         BLUEZ_CALL_TIMEOUT_S, error);
}

EntPeripheral *
ent_classic_peripheral_new (const char *name, const char *adapter, const char *address,
                            GCancellable *cancellable, GError **error)
{
  Server *server = g_new0 (Server, 1);

  server->peripheral = (EntPeripheral){ NULL, server_accept, server_free };
  server->cancellable = cancellable ? g_object_ref (cancellable) : NULL;
  if (adapter ? go_on_air (server, name, adapter, error) : listen_locally (server, address, error))
    return &server->peripheral;
  server_free (&server->peripheral);
  return NULL;
}

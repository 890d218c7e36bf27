/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/ble-server.h"

#include "transport/bluez-device.h"

#define POLL_S 0.005
#define IDLE_POLL_S 0.03

typedef struct {
  EntBleLink ble;
  EntBleServer *server;
  GDBusConnection *bus;
} ServerLink;

void
ent_ble_server_connect (EntBleServer *server, GDBusConnection *bus)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&server->mutex);

  if (server->inbox)
    return;
  server->inbox = ent_inbox_new ();
  server->is_linked = FALSE;
  g_set_object (&server->bus, bus);
}

void
ent_ble_server_disconnect (EntBleServer *server)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&server->mutex);
  GPtrArray *characteristics = ent_gatt_table_characteristics (server->table);

  if (server->inbox && server->is_linked)
    ent_inbox_end (server->inbox);
  else if (server->inbox)
    ent_inbox_free (server->inbox);
  server->inbox = NULL;
  g_clear_object (&server->bus);
  for (guint i = 0; i < characteristics->len; i++)
    g_atomic_int_set (&((EntCharacteristic *) characteristics->pdata[i])->subscribed, FALSE);
}

static void
on_use (gpointer data, const EntCharacteristic *used, GVariant *written, GDBusConnection *bus)
{
  EntBleServer *server = data;

  ent_ble_server_connect (server, bus);

  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&server->mutex);
  if (written && server->inbox)
    ent_inbox_put (server->inbox, used->uuid, written);
}

static gboolean
server_send (EntBleLink *ble, EntCharacteristic *from, const guint8 *bytes, gsize size,
             GError **error)
{
  ServerLink *link = (ServerLink *) ble;

  if (ent_inbox_has_ended (ble->inbox))
    return ent_bluetooth_fail_dropped (ble->link.peer, error);
  ent_gatt_table_send (link->server->table, link->bus, from, bytes, size);
  return TRUE;
}

static gboolean
server_listen (EntBleLink *ble, EntCharacteristic *to, GError **error)
{
  while (!g_atomic_int_get (&to->subscribed)) {
    if (ent_inbox_has_ended (ble->inbox))
      return ent_bluetooth_fail_dropped (ble->link.peer, error);
    if (!ent_sleep_until (ent_now () + POLL_S, ble->link.cancellable))
      return !g_cancellable_set_error_if_cancelled (ble->link.cancellable, error);
  }
  return TRUE;
}

static void
server_close (EntBleLink *ble)
{
  ServerLink *link = (ServerLink *) ble;
  EntBleServer *server = link->server;

  g_dbus_connection_flush_sync (link->bus, NULL, NULL);
  if (!ent_inbox_has_ended (ble->inbox))
    server->hang_up (server->carrier);

  g_mutex_lock (&server->mutex);
  if (server->inbox == ble->inbox)
    server->inbox = NULL;
  g_mutex_unlock (&server->mutex);
  g_object_unref (link->bus);
}

static const EntBleEnd server_end = { TRUE, server_send, server_listen, server_close };

static EntLink *
take_driver (EntBleServer *server)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&server->mutex);

  if (!server->inbox)
    return NULL;

  ServerLink *link = g_new (ServerLink, 1);
  ent_ble_link_init (&link->ble, &server_end, server->peripheral.address, server->inbox,
                     ent_gatt_table_characteristics (server->table), server->cancellable);
  link->server = server;
  link->bus = g_object_ref (server->bus);
  server->is_linked = TRUE;
  return &link->ble.link;
}

static EntLink *
server_accept (EntPeripheral *peripheral, GError **error)
{
  EntBleServer *server = (EntBleServer *) peripheral;

  while (!g_cancellable_set_error_if_cancelled (server->cancellable, error)) {
    EntLink *link = take_driver (server);

    if (link)
      return link;
    ent_sleep_until (ent_now () + IDLE_POLL_S, server->cancellable);
  }
  return NULL;
}

static void
server_free (EntPeripheral *peripheral)
{
  EntBleServer *server = (EntBleServer *) peripheral;

  server->free_carrier (server->carrier);
  ent_ble_server_disconnect (server);
  ent_gatt_table_free (server->table);
  g_mutex_clear (&server->mutex);
  g_clear_object (&server->cancellable);
  g_free (peripheral->address);
  g_free (server);
}

EntPeripheral *
ent_ble_peripheral_new (const EntPeripheralSpec *spec, const char *adapter, const char *address,
                        GCancellable *cancellable, GError **error)
{
  EntBleServer *server = g_new0 (EntBleServer, 1);

  server->peripheral = (EntPeripheral){ NULL, server_accept, server_free };
  server->table = ent_gatt_table_new (spec, on_use, server);
  server->cancellable = cancellable ? g_object_ref (cancellable) : NULL;
  g_mutex_init (&server->mutex);
  if (adapter ? ent_ble_server_go_on_air (server, spec->name, adapter, error)
              : ent_ble_server_stand_in (server, address, error))
    return &server->peripheral;
  server_free (&server->peripheral);
  return NULL;
}

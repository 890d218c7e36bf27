/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "transport/ble-server.h"

/* The simulator answers in BlueZ's place, on a socket of its own, as an adapter with one device. */
typedef struct {
  EntBleServer *server;
  EntLoopThread *loop;
  EntExport *device;
  GDBusServer *listener;
  GDBusConnection *driver; /* or NULL */
} StandIn;

static GVariant *
describe_device (const char *address, gboolean connected)
{
  return g_variant_new_parsed (
      "{'Address': <%s>, 'Paired': <true>, 'Connected': <%b>, 'ServicesResolved': <%b>}", address,
      connected, connected);
}

static void
set_connected (StandIn *self, gboolean connected)
{
  g_variant_unref (self->device->properties);
  self->device->properties =
      g_variant_ref_sink (describe_device (self->server->peripheral.address, connected));
}

static void
drop_driver (gpointer data)
{
  StandIn *self = data;
  g_autoptr (GDBusConnection) driver = g_steal_pointer (&self->driver);

  if (!driver)
    return;
  g_signal_handlers_disconnect_by_data (driver, self);
  g_dbus_connection_close_sync (driver, NULL, NULL);
  set_connected (self, FALSE);
  ent_ble_server_disconnect (self->server);
}

static void
on_device_call (EntExport *device, const char *method, GVariant *arguments,
                GDBusMethodInvocation *call)
{
  StandIn *self = device->data;

  if (g_str_equal (method, "Connect") &&
      g_dbus_method_invocation_get_connection (call) == self->driver) {
    set_connected (self, TRUE);
    ent_ble_server_connect (self->server, self->driver);
  }
  g_dbus_method_invocation_return_value (call, NULL);
}

static gboolean
on_driver (StandIn *self, GDBusConnection *driver)
{
  drop_driver (self);
  self->driver = g_object_ref (driver);
  g_signal_connect_swapped (driver, "closed", G_CALLBACK (drop_driver), self);
  ent_gatt_table_export (self->server->table, driver);
  return TRUE;
}

static void
start_listening (gpointer data)
{
  StandIn *self = data;
  g_autofree char *bus = ent_bluez_simulator_bus (self->server->peripheral.address);
  g_autofree char *guid = g_dbus_generate_guid ();

  self->listener = g_dbus_server_new_sync (
      bus, G_DBUS_SERVER_FLAGS_AUTHENTICATION_REQUIRE_SAME_USER, guid, NULL, NULL, NULL);
  if (!self->listener)
    return;
  g_signal_connect_swapped (self->listener, "new-connection", G_CALLBACK (on_driver), self);
  g_dbus_server_start (self->listener);
}

static void
stop_listening (gpointer data)
{
  StandIn *self = data;

  drop_driver (self);
  if (!self->listener)
    return;
  g_signal_handlers_disconnect_by_data (self->listener, self);
  g_dbus_server_stop (self->listener);
  g_clear_object (&self->listener);
}

static void
hang_up (gpointer data)
{
  ent_loop_thread_call (((StandIn *) data)->loop, drop_driver, data);
}

static void
stand_in_free (gpointer data)
{
  StandIn *self = data;

  ent_loop_thread_call (self->loop, stop_listening, self);
  ent_loop_thread_free (self->loop);
  g_free (self);
}

gboolean
ent_ble_server_stand_in (EntBleServer *server, const char *address, GError **error)
{
  StandIn *self = g_new0 (StandIn, 1);

  server->peripheral.address = g_ascii_strup (address, -1);
  server->carrier = self;
  server->hang_up = hang_up;
  server->free_carrier = stand_in_free;

  self->server = server;
  self->loop = ent_loop_thread_new ();
  ent_gatt_table_add (server->table, GATT_ADAPTER_PATH, BLUEZ_ADAPTER,
                      g_variant_new_parsed ("{'Powered': <true>}"));
  self->device = ent_gatt_table_add (server->table, GATT_DEVICE_PATH, BLUEZ_DEVICE,
                                     describe_device (server->peripheral.address, FALSE));
  self->device->handle = on_device_call;
  self->device->data = self;
  ent_loop_thread_call (self->loop, start_listening, self);
  return self->listener ||
         ent_fail (error, ENT_ERROR_SETUP,
                   _ ("Another simulator has the address %s. Choose another address."), address);
}

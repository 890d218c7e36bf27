/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/ble-server.h"
#include "transport/local.h"

#define SERVER_FLAGS                                                                               \
  (G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_SERVER |                                                 \
   G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_REQUIRE_SAME_USER |                                      \
   G_DBUS_CONNECTION_FLAGS_DELAY_MESSAGE_PROCESSING)

/* The simulator answers in BlueZ's place, on a socket of its own, as an adapter with one device. */
typedef struct {
  EntBleServer *server;
  EntLoopThread *loop;
  EntExport *device;
  GSocket *listener;
  GSource *callers;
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

/* GDBusServer would report a closed connection in the program's main context, not in this one. */
static gboolean
on_caller (GSocket *listener, GIOCondition condition, gpointer data)
{
  StandIn *self = data;
  g_autoptr (GSocket) socket = g_socket_accept (listener, NULL, NULL);
  g_autoptr (GSocketConnection) stream =
      socket ? g_socket_connection_factory_create_connection (socket) : NULL;
  g_autofree char *guid = g_dbus_generate_guid ();
  GDBusConnection *driver =
      stream ? g_dbus_connection_new_sync (G_IO_STREAM (stream), guid, SERVER_FLAGS, NULL,
                                           self->server->cancellable, NULL)
             : NULL;

  if (driver) {
    drop_driver (self);
    self->driver = driver;
    g_signal_connect_swapped (driver, "closed", G_CALLBACK (drop_driver), self);
    ent_gatt_table_export (self->server->table, driver);
    g_dbus_connection_start_message_processing (driver);
  }
  return G_SOURCE_CONTINUE;
}

static void
start_listening (gpointer data)
{
  StandIn *self = data;

  self->callers = g_socket_create_source (self->listener, G_IO_IN, NULL);
  g_source_set_callback (self->callers, G_SOURCE_FUNC (on_caller), self, NULL);
  g_source_attach (self->callers, g_main_context_get_thread_default ());
}

static void
stop_listening (gpointer data)
{
  StandIn *self = data;

  drop_driver (self);
  if (self->callers)
    g_source_destroy (self->callers);
  g_clear_pointer (&self->callers, g_source_unref);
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
  self->listener = ent_local_listen ("le", address, error);
  if (self->listener)
    ent_loop_thread_call (self->loop, start_listening, self);
  return self->listener != NULL;
}

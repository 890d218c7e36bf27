/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "transport/ble-private.h"
#include "transport/bluez-device.h"

#define CONNECT_ATTEMPTS 3
#define CONNECT_RETRY_S 0.3
#define RESOLVE_TIMEOUT_S 20.0
#define RESOLVE_POLL_S 0.05
#define BUSY_RETRY_S 0.01
#define GOODBYE_TIMEOUT_S 1.0
#define ATT_HEADER_SIZE 3

typedef struct {
  EntBleLink ble;
  EntBluezDevice *device;
} Client;

static EntCharacteristic *
characteristic_at (Client *client, const char *path)
{
  for (guint i = 0; i < client->ble.characteristics->len; i++) {
    EntCharacteristic *characteristic = client->ble.characteristics->pdata[i];

    if (g_str_equal (characteristic->path, path))
      return characteristic;
  }
  return NULL;
}

static void
on_changed (gpointer data, const char *path, const char *interface, GVariant *changes)
{
  Client *client = data;
  EntCharacteristic *source = characteristic_at (client, path);
  g_autoptr (GVariant) value = g_variant_lookup_value (changes, "Value", G_VARIANT_TYPE_BYTESTRING);
  gboolean connected = TRUE;

  if (source && value && g_atomic_int_get (&source->subscribed))
    ent_inbox_put (client->ble.inbox, source->uuid, value);
  if (g_str_equal (path, client->device->path) &&
      g_variant_lookup (changes, "Connected", "b", &connected) && !connected)
    ent_inbox_end (client->ble.inbox);
}

static void
on_gone (gpointer data, const char *path)
{
  Client *client = data;
  EntCharacteristic *characteristic = path ? characteristic_at (client, path) : NULL;

  if (!path || g_str_equal (path, client->device->path) ||
      (characteristic && g_atomic_int_get (&characteristic->subscribed)))
    ent_inbox_end (client->ble.inbox);
}

static gboolean
explain_access (Client *client, const EntCharacteristic *characteristic, const GError *cause,
                GError **error)
{
  const char *address = client->device->address;
  g_autofree char *reason = ent_bluez_reason (cause);

  if (g_cancellable_set_error_if_cancelled (client->ble.link.cancellable, error))
    return FALSE;
  if (!ent_bluez_device_is (client->device, "Connected"))
    return ent_bluetooth_fail_dropped (address, error);
  /* BlueZ shows the services that it remembers until it learns of new ones. */
  if (ent_bluez_found_nothing (cause))
    return ent_fail (error, ENT_ERROR_FAILED,
                     _ ("%s has changed its services, so Entrain connects to it again."), address);
  if (ent_bluez_failed_with (cause, "NotAuthorized") || strstr (reason, "Not paired"))
    return ent_fail (error, ENT_ERROR_SETUP,
                     _ ("%s must be paired first. Switch “pair” on, and set “pin” if it has one."),
                     address);
  return ent_fail (error, ENT_ERROR_PROTOCOL,
                   _ ("%s refused access to its characteristic %s (%s). Check that it is the right "
                      "kind of device, and switch it off and on again."),
                   address, characteristic->uuid, reason);
}

/* It is not cancelled, so that a driver can say goodbye. */
static gboolean
write_value (Client *client, const EntCharacteristic *to, const guint8 *bytes, gsize size,
             GError **error)
{
  EntBluez *bluez = client->device->bluez;
  double timeout =
      g_cancellable_is_cancelled (bluez->cancellable) ? GOODBYE_TIMEOUT_S : BLUEZ_CALL_TIMEOUT_S;
  GVariant *arguments = g_variant_new_parsed (
      "(%@ay, {'type': <%s>})", g_variant_new_fixed_array (G_VARIANT_TYPE_BYTE, bytes, size, 1),
      ent_characteristic_can (to, "write") ? "request" : "command");
  g_autoptr (GVariant) reply = g_dbus_connection_call_sync (
      bluez->bus, bluez->owner, to->path, BLUEZ_CHARACTERISTIC, "WriteValue", arguments, NULL,
      G_DBUS_CALL_FLAGS_NONE, (int) (1000 * timeout), NULL, error);

  return reply != NULL;
}

static gboolean
client_send (EntBleLink *ble, EntCharacteristic *to, const guint8 *bytes, gsize size,
             GError **error)
{
  double deadline = ent_now () + BLUEZ_CALL_TIMEOUT_S;

  for (;;) {
    g_autoptr (GError) cause = NULL;

    if (write_value ((Client *) ble, to, bytes, size, &cause))
      return TRUE;
    if (!ent_bluez_failed_with (cause, "InProgress") || ent_now () > deadline ||
        !ent_sleep_until (ent_now () + BUSY_RETRY_S, ble->link.cancellable))
      return explain_access ((Client *) ble, to, cause, error);
  }
}

/* Not AcquireNotify, which drops packets when its socket is full and refuses indications. */
static gboolean
client_listen (EntBleLink *ble, EntCharacteristic *to, GError **error)
{
  Client *client = (Client *) ble;
  g_autoptr (GError) cause = NULL;

  if (g_atomic_int_get (&to->subscribed))
    return TRUE;
  g_atomic_int_set (&to->subscribed, TRUE);
  if (ent_bluez_call (client->device->bluez, to->path, BLUEZ_CHARACTERISTIC, "StartNotify", NULL,
                      BLUEZ_CALL_TIMEOUT_S, &cause))
    return TRUE;
  g_atomic_int_set (&to->subscribed, FALSE);
  return explain_access (client, to, cause, error);
}

/* BlueZ takes 2 s over it, which nobody need wait for. */
static void
hang_up (EntBluezDevice *device)
{
  ent_bluez_tell (device->bluez, device->path, BLUEZ_DEVICE, "Disconnect");
  ent_bluez_device_free (device);
}

static void
client_close (EntBleLink *ble)
{
  if (ent_inbox_has_ended (ble->inbox))
    ent_bluez_device_free (((Client *) ble)->device);
  else
    hang_up (((Client *) ble)->device);
}

static const EntBleEnd client_end = { FALSE, client_send, client_listen, client_close };

GBytes *
ent_ble_fetch (EntLink *link, const char *uuid, GError **error)
{
  Client *client = (Client *) ent_ble_link (link);
  const EntCharacteristic *from = ent_ble_find (&client->ble, uuid, error);
  g_autoptr (GError) cause = NULL;

  g_assert (client->ble.end == &client_end);
  if (!from)
    return NULL;

  g_autoptr (GVariant) reply =
      ent_bluez_ask (client->device->bluez, from->path, BLUEZ_CHARACTERISTIC, "ReadValue",
                     g_variant_new ("(a{sv})", NULL), "(ay)", &cause);
  if (!reply) {
    explain_access (client, from, cause, error);
    return NULL;
  }

  g_autoptr (GVariant) value = g_variant_get_child_value (reply, 0);
  return g_variant_get_data_as_bytes (value);
}

static gboolean
connect_afresh (EntBluezDevice *device, GError **error)
{
  EntBluez *bluez = device->bluez;

  /* A link left over from before would carry on with its old credits and its old stream. */
  if (ent_bluez_device_is (device, "Connected")) {
    ent_bluez_call (bluez, device->path, BLUEZ_DEVICE, "Disconnect", NULL, BLUEZ_CALL_TIMEOUT_S,
                    NULL);
    /* BlueZ answers before the old link is cleared away, and a new attempt would be lost with it.
     */
    ent_sleep_until (ent_now () + CONNECT_RETRY_S, bluez->cancellable);
  }

  for (guint attempt = 1;; attempt++) {
    g_autoptr (GError) cause = NULL;

    if (ent_bluez_call (bluez, device->path, BLUEZ_DEVICE, "Connect", NULL, BLUEZ_CONNECT_TIMEOUT_S,
                        &cause) ||
        ent_bluez_failed_with (cause, "AlreadyConnected"))
      return TRUE;

    gboolean passing =
        ent_bluez_failed_with (cause, "InProgress") || strstr (cause->message, "abort");
    if (!passing || attempt == CONNECT_ATTEMPTS ||
        !ent_sleep_until (ent_now () + CONNECT_RETRY_S, bluez->cancellable))
      return ent_bluez_device_explain (device, cause, error);
  }
}

static gboolean
await_services (EntBluezDevice *device, GError **error)
{
  double deadline = ent_now () + RESOLVE_TIMEOUT_S;

  while (!ent_bluez_device_is (device, "ServicesResolved"))
    if (!ent_sleep_until (ent_now () + RESOLVE_POLL_S, device->bluez->cancellable) ||
        ent_now () > deadline || !ent_bluez_device_is (device, "Connected"))
      return ent_bluez_device_explain (device, NULL, error);
  return TRUE;
}

static GPtrArray *
list_characteristics (EntBluezDevice *device, GError **error)
{
  g_autoptr (GArray) objects =
      ent_bluez_list (device->bluez, device->path, BLUEZ_CHARACTERISTIC, error);
  GPtrArray *characteristics = objects ? ent_characteristic_array_new () : NULL;

  for (guint i = 0; objects && i < objects->len; i++) {
    const EntBluezObject *object = &g_array_index (objects, EntBluezObject, i);
    g_auto (GStrv) flags = NULL;
    guint16 mtu = 0;

    g_variant_lookup (object->properties, "Flags", "^as", &flags);
    g_variant_lookup (object->properties, "MTU", "q", &mtu);

    EntCharacteristic *characteristic =
        ent_characteristic_new (ent_bluez_text (object, "UUID"), object->path, flags);
    characteristic->packet_size =
        CLAMP (mtu - ATT_HEADER_SIZE, BLE_DEFAULT_PACKET, ENT_BLE_MAX_PACKET);
    g_ptr_array_add (characteristics, characteristic);
  }
  return characteristics;
}

EntLink *
ent_ble_connect (const EntBluetoothTarget *target, GCancellable *cancellable, GError **error)
{
  EntBluezDevice *device = ent_bluez_device_find (target, "le", cancellable, error);
  g_autoptr (GPtrArray) characteristics = NULL;

  if (!device)
    return NULL;
  if (connect_afresh (device, error) && (!target->pair || ent_bluez_device_pair (device, error)) &&
      await_services (device, error))
    characteristics = list_characteristics (device, error);
  if (!characteristics) {
    /* This also ends an attempt that is still under way. */
    hang_up (device);
    return NULL;
  }

  Client *client = g_new (Client, 1);
  ent_ble_link_init (&client->ble, &client_end, device->address, ent_inbox_new (), characteristics,
                     cancellable);
  client->device = device;
  ent_bluez_watch (device->bluez, device->path, (EntBluezWatcher){ on_changed, on_gone, client });
  if (!ent_bluez_device_is (device, "Connected") && !g_cancellable_is_cancelled (cancellable))
    ent_inbox_end (client->ble.inbox);
  return &client->ble.link;
}

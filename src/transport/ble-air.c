/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "transport/ble-server.h"

#define ADVERTISEMENT_PATH "/org/entrain/advertisement"

/* The simulator is a GATT server of BlueZ, on an adapter of its own. */
typedef struct {
  EntBleServer *server;
  EntBluez *bluez;
  char *adapter;
  EntExport advertisement;
} Air;

static void
on_changed (gpointer data, const char *path, const char *interface, GVariant *changes)
{
  gboolean connected = TRUE;

  if (g_str_equal (interface, BLUEZ_DEVICE) &&
      g_variant_lookup (changes, "Connected", "b", &connected) && !connected)
    ent_ble_server_disconnect (((Air *) data)->server);
}

static void
on_gone (gpointer data, const char *path)
{
  if (!path)
    ent_ble_server_disconnect (((Air *) data)->server);
}

static void
hang_up (gpointer data)
{
  Air *air = data;
  g_autoptr (GCancellable) cancellable = g_steal_pointer (&air->bluez->cancellable);
  g_autoptr (GArray) devices = ent_bluez_list (air->bluez, air->adapter, BLUEZ_DEVICE, NULL);

  for (guint i = 0; devices && i < devices->len; i++)
    ent_bluez_call (air->bluez, g_array_index (devices, EntBluezObject, i).path, BLUEZ_DEVICE,
                    "Disconnect", NULL, BLUEZ_CALL_TIMEOUT_S, NULL);
  air->bluez->cancellable = g_steal_pointer (&cancellable);
}

static void
air_free (gpointer data)
{
  Air *air = data;

  g_clear_pointer (&air->bluez, ent_bluez_close);
  g_clear_pointer (&air->advertisement.properties, g_variant_unref);
  g_free (air->adapter);
  g_free (air);
}

static void
export_objects (gpointer data)
{
  Air *air = data;

  ent_gatt_table_export (air->server->table, air->bluez->bus);
  ent_export_on (&air->advertisement, air->bluez->bus);
}

static gboolean
register_object (Air *air, const char *manager, const char *method, const char *path,
                 GError **error)
{
  g_autoptr (GError) cause = NULL;

  if (ent_bluez_call (air->bluez, air->adapter, manager, method,
                      g_variant_new ("(oa{sv})", path, NULL), BLUEZ_CALL_TIMEOUT_S, &cause))
    return TRUE;

  g_autofree char *reason = ent_bluez_reason (cause);
  return ent_fail (error, ENT_ERROR_SETUP,
                   _ ("The adapter %s cannot act as a device (%s). Choose another adapter."),
                   air->server->peripheral.address, reason);
}

gboolean
ent_ble_server_go_on_air (EntBleServer *server, const char *name, const char *adapter,
                          GError **error)
{
  Air *air = g_new0 (Air, 1);
  /* An advertisement has room for one long UUID. */
  const char *advertised[] = { ent_gatt_table_services (server->table)[0], NULL };

  server->carrier = air;
  server->hang_up = hang_up;
  server->free_carrier = air_free;

  air->server = server;
  air->bluez = ent_bluez_open (NULL, server->cancellable, error);
  if (air->bluez)
    air->adapter =
        ent_bluez_choose_adapter (air->bluez, adapter, &server->peripheral.address, error);
  if (!air->adapter)
    return FALSE;

  air->advertisement = (EntExport){
    ADVERTISEMENT_PATH,
    BLUEZ_ADVERTISEMENT,
    g_variant_ref_sink (g_variant_new_parsed ("{'Type': <'peripheral'>, 'LocalName': <%s>, "
                                              "'ServiceUUIDs': <%^as>, 'Discoverable': <true>}",
                                              name, advertised)),
  };
  ent_loop_thread_call (air->bluez->loop, export_objects, air);
  ent_bluez_watch (air->bluez, air->adapter, (EntBluezWatcher){ on_changed, on_gone, air });
  return register_object (air, "org.bluez.GattManager1", "RegisterApplication", "/", error) &&
         register_object (air, "org.bluez.LEAdvertisingManager1", "RegisterAdvertisement",
                          ADVERTISEMENT_PATH, error);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "transport/bluetooth.h"
#include "transport/gatt-table.h"

/* A simulated LE device. ble-air.c or ble-stand-in.c makes it reachable. */
typedef struct _EntBleServer EntBleServer;

struct _EntBleServer {
  EntPeripheral peripheral;
  EntGattTable *table;
  GCancellable *cancellable;

  gpointer carrier;
  void (*hang_up) (gpointer carrier);
  GDestroyNotify free_carrier;

  GMutex mutex;
  EntInbox *inbox;      /* of the driver that is connected, or NULL */
  GDBusConnection *bus; /* that reaches it */
  gboolean is_linked;   /* a link owns the inbox */
};

/* For the carrier. Connecting does nothing while a driver is connected. */
void ent_ble_server_connect (EntBleServer *server, GDBusConnection *bus);
void ent_ble_server_disconnect (EntBleServer *server);

/* Both set the carrier, even when they fail, and the address. */
gboolean ent_ble_server_go_on_air (EntBleServer *server, const char *name, const char *adapter,
                                   GError **error);
gboolean ent_ble_server_stand_in (EntBleServer *server, const char *address, GError **error);

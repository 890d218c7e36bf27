/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "transport/ble-private.h"
#include "transport/bluez-export.h"

/* A simulator's services as D-Bus objects. BlueZ takes them from a server in the same shape as it
 * shows them to a client, so one table serves both on the air and in BlueZ's place. */
typedef struct _EntGattTable EntGattTable;

#define GATT_ADAPTER_PATH BLUEZ_ROOT "/simulator"
#define GATT_DEVICE_PATH GATT_ADAPTER_PATH "/device"

/* `on_use` is called as a driver reads, writes or subscribes, with what it wrote or NULL. */
typedef void (*EntGattUseFunc) (gpointer data, const EntCharacteristic *used, GVariant *written,
                                GDBusConnection *bus);

EntGattTable *ent_gatt_table_new (const EntPeripheralSpec *spec, EntGattUseFunc on_use,
                                  gpointer data);
void ent_gatt_table_free (EntGattTable *table);

GPtrArray *ent_gatt_table_characteristics (EntGattTable *table);

/* The UUIDs of its services, in their order. */
const char *const *ent_gatt_table_services (EntGattTable *table);

/* Adds an object. The table takes the floating properties. */
EntExport *ent_gatt_table_add (EntGattTable *table, const char *path, const char *interface,
                               GVariant *properties);

/* Serves all its objects, in the calling thread's main context. */
void ent_gatt_table_export (EntGattTable *table, GDBusConnection *bus);

/* Sets a value, and notifies the driver if that has subscribed. */
void ent_gatt_table_send (EntGattTable *table, GDBusConnection *bus, EntCharacteristic *from,
                          const guint8 *bytes, gsize size);

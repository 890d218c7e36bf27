/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "transport/ble.h"

typedef struct {
  const char *address;
  const char *adapter; /* "hci1" or its address; NULL for the first that is switched on */
  gboolean pair;
  const char *pin; /* or NULL */
} EntBluetoothTarget;

/* These go through BlueZ, unless a simulator on this computer has the address. */
EntLink *ent_ble_connect (const EntBluetoothTarget *target, GCancellable *cancellable,
                          GError **error);
EntLink *ent_classic_connect (const EntBluetoothTarget *target, GCancellable *cancellable,
                              GError **error);

/* A simulated device that waits for drivers, one at a time. With an adapter it is on the air, at
 * that adapter's address. Without one it needs no Bluetooth: only this computer can reach it, at
 * `address`. */
typedef struct _EntPeripheral EntPeripheral;

EntPeripheral *ent_ble_peripheral_new (const EntPeripheralSpec *spec, const char *adapter,
                                       const char *address, GCancellable *cancellable,
                                       GError **error);
EntPeripheral *ent_classic_peripheral_new (const char *name, const char *adapter,
                                           const char *address, GCancellable *cancellable,
                                           GError **error);

struct _EntPeripheral {
  char *address;
  /* Waits until a driver connects, or for cancellation. Close each link before the next. */
  EntLink *(*accept) (EntPeripheral *peripheral, GError **error);
  void (*free) (EntPeripheral *peripheral);
};

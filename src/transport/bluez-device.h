/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "transport/bluetooth.h"
#include "transport/bluez-export.h"

#define BLUEZ_CONNECT_TIMEOUT_S 10.0

/* One remote device, as BlueZ knows it. */
typedef struct {
  EntBluez *bluez;
  char *address; /* in upper case */
  char *adapter;
  char *path;
  GSocket *claim;
  EntExport agent;
  char *pin;
} EntBluezDevice;

/* Claims the device, and looks for it unless BlueZ knows it. `transport` is "le" or "bredr". */
EntBluezDevice *ent_bluez_device_find (const EntBluetoothTarget *target, const char *transport,
                                       GCancellable *cancellable, GError **error);
void ent_bluez_device_free (EntBluezDevice *device);

gboolean ent_bluez_device_is (EntBluezDevice *device, const char *property);

/* Does nothing if it is paired already. */
gboolean ent_bluez_device_pair (EntBluezDevice *device, GError **error);

/* Says what to do about a failure to connect. `cause` is NULL for a time-out. Returns FALSE. */
gboolean ent_bluez_device_explain (EntBluezDevice *device, const GError *cause, GError **error);

/* The error of a link that has dropped. Returns FALSE. */
gboolean ent_bluetooth_fail_dropped (const char *address, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntBluezDevice, ent_bluez_device_free)

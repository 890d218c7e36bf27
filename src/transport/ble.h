/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "transport/link.h"

G_BEGIN_DECLS

/* What a Bluetooth LE link can do besides. Both of its ends, the driver's and the simulator's, make
 * the same calls.
 *
 * Each ent_link_read() returns one packet: a notification for the driver, a write for the
 * simulator. Its arrival is stamped when BlueZ hands it over, however late it is read.
 *
 * UUIDs are in either letter case, and the Bluetooth SIG's may be short, such as "2a37". */

/* A buffer of this size holds any packet. */
#define ENT_BLE_MAX_PACKET 512

/* The UUIDs of the device's characteristics, in full and in lower case. */
ENT_API const char *const *ent_ble_characteristics (EntLink *link);
ENT_API gboolean ent_ble_has (EntLink *link, const char *uuid);

/* Whether the packet that was read last came through this characteristic. */
ENT_API gboolean ent_ble_came_from (EntLink *link, const char *uuid);

/* Sends one packet. The driver writes it, and waits for the response where the characteristic gives
 * one. The simulator makes it the value, and notifies the driver if that has subscribed. */
ENT_API gboolean ent_ble_send (EntLink *link, const char *uuid, const void *bytes, gsize size,
                               GError **error);

/* For the driver. Both fail with ENT_ERROR_SETUP if the device has no such characteristic. What is
 * fetched from one that is subscribed to arrives as a packet too. */
ENT_API gboolean ent_ble_subscribe (EntLink *link, const char *uuid, GError **error);
ENT_API GBytes *ent_ble_fetch (EntLink *link, const char *uuid, GError **error);

/* For the simulator. */
ENT_API gboolean ent_ble_is_subscribed (EntLink *link, const char *uuid);

/* Makes two characteristics a byte stream: ent_link_write() then sends through this end's one, in
 * packets that fit. The driver subscribes, and the simulator waits until it has. `to_device` may be
 * NULL. */
ENT_API gboolean ent_ble_open_pipe (EntLink *link, const char *to_device, const char *from_device,
                                    GError **error);

typedef enum {
  ENT_UART_NONE,
  ENT_UART_TERMINAL_IO,
  ENT_UART_NORDIC,
} EntUart;

#define ENT_TERMINAL_IO_SERVICE "fefb"
#define ENT_NORDIC_UART_SERVICE "6e400001-b5a3-f393-e0a9-e50e24dcca9e"

/* Opens the pipe of whichever of the two services the device has, and looks after the credits. */
ENT_API gboolean ent_ble_open_uart (EntLink *link, GError **error);

/* What a simulated device offers. */
typedef struct {
  const char *service;
  const char *uuid;
  const char *flags;   /* "read|notify": also "indicate", "write" and "write-without-response" */
  const guint8 *value; /* what a read gives until something is sent; may be NULL */
  gsize size;
} EntCharacteristicSpec;

typedef struct {
  const char *name;
  EntUart uart;
  const EntCharacteristicSpec *characteristics; /* NULL, or ends with one whose uuid is NULL */
  gpointer reserved[4];
} EntPeripheralSpec;

G_END_DECLS

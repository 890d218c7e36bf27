/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "transport/ble.h"
#include "transport/inbox.h"
#include "transport/link-private.h"

/* What fits in a packet unless the two ends have agreed on more. */
#define BLE_DEFAULT_PACKET 20

typedef struct {
  const char *uuid; /* from ent_uuid() */
  char *path;
  GStrv flags;
  gsize packet_size;
  int subscribed; /* atomic */
} EntCharacteristic;

/* Terminal I/O's flow control. Each direction has its own count. */
typedef struct {
  EntCharacteristic *granted_through; /* NULL if the link has none */
  const char *received_through;
  const char *spent_on; /* the source of the packets that cost the other end a credit */
  guint own;            /* packets that this end may send */
  guint peer;           /* and that the other end may */
} EntCredits;

typedef struct _EntBleLink EntBleLink;

/* What differs between the driver's end and the simulator's. */
typedef struct {
  gboolean is_simulator;
  gboolean (*send) (EntBleLink *ble, EntCharacteristic *to, const guint8 *bytes, gsize size,
                    GError **error);
  /* Returns once the characteristic's notifications are switched on. */
  gboolean (*listen) (EntBleLink *ble, EntCharacteristic *to, GError **error);
  void (*close) (EntBleLink *ble);
} EntBleEnd;

/* The first member of each end's own struct. */
struct _EntBleLink {
  EntLink link;
  const EntBleEnd *end;
  EntInbox *inbox;
  GPtrArray *characteristics;
  const char **uuids;
  EntPacket *packet; /* the one read last */
  gsize n_taken;     /* of its bytes */
  EntCharacteristic *pipe;
  EntCredits credits;
};

EntCharacteristic *ent_characteristic_new (const char *uuid, const char *path, GStrv flags);
GPtrArray *ent_characteristic_array_new (void);
gboolean ent_characteristic_can (const EntCharacteristic *characteristic, const char *flag);

/* Takes the inbox and a reference to the characteristics. */
void ent_ble_link_init (EntBleLink *ble, const EntBleEnd *end, const char *address, EntInbox *inbox,
                        GPtrArray *characteristics, GCancellable *cancellable);

/* Asserts that it is one. */
EntBleLink *ent_ble_link (EntLink *link);

EntCharacteristic *ent_ble_find (EntBleLink *ble, const char *uuid, GError **error);

/* The characteristics of a simulator's UART, ending with one whose uuid is NULL. */
const EntCharacteristicSpec *ent_uart_characteristics (EntUart uart);

/* Books a packet that has arrived. Returns FALSE if it was a grant, and not for the reader. */
gboolean ent_credits_book (EntBleLink *ble, const EntPacket *packet);

/* Waits for a credit, where the link needs them, and spends it. */
gboolean ent_credits_spend (EntBleLink *ble, GError **error);

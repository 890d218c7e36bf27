/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/error.h"
#include "transport/ble-private.h"
#include "transport/bluez-device.h"
#include "transport/uuid.h"

/* Named from the device's side. */
#define TERMINAL_DATA_RX "00000001-0000-1000-8000-008025000000"
#define TERMINAL_DATA_TX "00000002-0000-1000-8000-008025000000"
#define TERMINAL_CREDITS_RX "00000003-0000-1000-8000-008025000000"
#define TERMINAL_CREDITS_TX "00000004-0000-1000-8000-008025000000"
#define NORDIC_RX "6e400002-b5a3-f393-e0a9-e50e24dcca9e"
#define NORDIC_TX "6e400003-b5a3-f393-e0a9-e50e24dcca9e"

/* A device counts credits in a byte. Topping up at half leaves time for the grant to get there. */
#define MOST_CREDITS 254
#define TOP_UP_AT 127
#define CREDIT_TIMEOUT_S 5.0
#define CREDIT_POLL_S 0.002

const EntCharacteristicSpec *
ent_uart_characteristics (EntUart uart)
{
  static const EntCharacteristicSpec characteristics[][5] = {
    [ENT_UART_NONE] = { { NULL } },
    [ENT_UART_TERMINAL_IO] = {
        { ENT_TERMINAL_IO_SERVICE, TERMINAL_DATA_RX, "write-without-response" },
        { ENT_TERMINAL_IO_SERVICE, TERMINAL_DATA_TX, "notify" },
        { ENT_TERMINAL_IO_SERVICE, TERMINAL_CREDITS_RX, "write" },
        { ENT_TERMINAL_IO_SERVICE, TERMINAL_CREDITS_TX, "indicate" },
    },
    [ENT_UART_NORDIC] = {
        { ENT_NORDIC_UART_SERVICE, NORDIC_RX, "write|write-without-response" },
        { ENT_NORDIC_UART_SERVICE, NORDIC_TX, "notify" },
    },
  };

  return characteristics[uart];
}

static gboolean
top_up (EntBleLink *ble, GError **error)
{
  EntCredits *credits = &ble->credits;
  guint8 grant = MOST_CREDITS - credits->peer;

  if (!ble->end->send (ble, credits->granted_through, &grant, 1, error))
    return FALSE;
  credits->peer += grant;
  return TRUE;
}

gboolean
ent_credits_book (EntBleLink *ble, const EntPacket *packet)
{
  EntCredits *credits = &ble->credits;

  if (!credits->granted_through)
    return TRUE;
  if (packet->source == credits->received_through) {
    credits->own += packet->size > 0 ? packet->bytes[0] : 0;
    return FALSE;
  }
  if (packet->source != credits->spent_on)
    return TRUE;

  credits->peer -= credits->peer > 0;
  /* A failure is tried again with the next packet, and a dropped link shows by itself. */
  if (credits->peer <= TOP_UP_AT && !ent_inbox_has_ended (ble->inbox) &&
      !g_cancellable_is_cancelled (ble->link.cancellable))
    top_up (ble, NULL);
  return TRUE;
}

/* A device without credits just stalls, and so does a simulator. */
static gboolean
await_credit (EntBleLink *ble, GError **error)
{
  double deadline = ble->end->is_simulator ? INFINITY : ent_now () + CREDIT_TIMEOUT_S;

  while (ble->credits.own == 0) {
    g_autofree EntPacket *grant = ent_inbox_take (ble->inbox, ble->credits.received_through);

    if (grant)
      ent_credits_book (ble, grant);
    else if (ent_inbox_has_ended (ble->inbox))
      return ent_bluetooth_fail_dropped (ble->link.peer, error);
    else if (ent_now () > deadline)
      return ent_fail (error, ENT_ERROR_PROTOCOL,
                       _ ("%s grants no Terminal I/O credits, so it cannot be told anything. "
                          "Switch it off and on again."),
                       ble->link.peer);
    else if (!ent_sleep_until (ent_now () + CREDIT_POLL_S, ble->link.cancellable))
      return !g_cancellable_set_error_if_cancelled (ble->link.cancellable, error);
  }
  return TRUE;
}

gboolean
ent_credits_spend (EntBleLink *ble, GError **error)
{
  if (!ble->credits.granted_through)
    return TRUE;
  if (!await_credit (ble, error))
    return FALSE;
  ble->credits.own--;
  return TRUE;
}

/* The driver grants first, and the device answers with a grant of its own. */
static gboolean
open_terminal (EntBleLink *ble, GError **error)
{
  gboolean is_simulator = ble->end->is_simulator;

  ble->credits = (EntCredits){
    ent_ble_find (ble, is_simulator ? TERMINAL_CREDITS_TX : TERMINAL_CREDITS_RX, error),
    ent_uuid (is_simulator ? TERMINAL_CREDITS_RX : TERMINAL_CREDITS_TX),
    ent_uuid (is_simulator ? TERMINAL_DATA_RX : TERMINAL_DATA_TX),
  };
  return ble->credits.granted_through &&
         ent_ble_subscribe (&ble->link, TERMINAL_CREDITS_TX, error) &&
         ent_ble_open_pipe (&ble->link, TERMINAL_DATA_RX, TERMINAL_DATA_TX, error) &&
         (!is_simulator || await_credit (ble, error)) && top_up (ble, error);
}

gboolean
ent_ble_open_uart (EntLink *link, GError **error)
{
  EntBleLink *ble = ent_ble_link (link);
  const EntCharacteristic *nordic = ent_ble_find (ble, NORDIC_TX, NULL);

  if (ent_ble_has (link, TERMINAL_DATA_TX))
    return open_terminal (ble, error);
  if (!nordic)
    return ent_fail (error, ENT_ERROR_SETUP,
                     _ ("%s is another kind of device: it offers neither Terminal I/O nor Nordic "
                        "UART. Check the address."),
                     link->peer);

  /* The micro:bit has the two the other way round. */
  if (ent_characteristic_can (nordic, "notify") || ent_characteristic_can (nordic, "indicate"))
    return ent_ble_open_pipe (link, NORDIC_RX, NORDIC_TX, error);
  return ent_ble_open_pipe (link, NORDIC_TX, NORDIC_RX, error);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "gas-mask/port.h"

#define SILENCE_S 0.5

MaskPort *
mask_port_open (EntLink *link, GError **error)
{
  if (!link)
    return NULL;

  g_autoptr (MaskPort) port = g_new0 (MaskPort, 1);
  port->link = link;
  port->packets = g_array_new (FALSE, FALSE, sizeof (MaskPacket));
  return ent_ble_open_uart (link, error) ? g_steal_pointer (&port) : NULL;
}

void
mask_port_close (MaskPort *port)
{
  ent_link_close (port->link);
  g_array_unref (port->packets);
  g_clear_error (&port->failure);
  g_free (port);
}

static void
read_once (MaskPort *port, double timeout)
{
  guint8 bytes[ENT_BLE_MAX_PACKET];
  double arrival;
  gssize size = ent_link_read (port->link, bytes, sizeof bytes, timeout, &arrival, &port->failure);

  if (size > 0) {
    mask_decode (&port->decoder, bytes, size, arrival, port->packets);
    port->last_heard = arrival;
  } else if (size < 0 || ent_now () - port->last_heard >= SILENCE_S) {
    mask_decode_silence (&port->decoder, port->packets);
  }
}

int
mask_port_receive (MaskPort *port, double deadline, MaskPacket *packet, GError **error)
{
  while (port->packets->len == 0 && !port->failure) {
    read_once (port, fmin (fmax (deadline - ent_now (), 0), SILENCE_S));
    if (ent_now () >= deadline)
      break;
  }

  if (port->packets->len > 0) {
    *packet = g_array_index (port->packets, MaskPacket, 0);
    g_array_remove_index (port->packets, 0);
    return 1;
  }
  if (!port->failure)
    return 0;
  g_propagate_error (error, g_error_copy (port->failure));
  return -1;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "transport/ble-private.h"
#include "transport/bluez-device.h"
#include "transport/uuid.h"

EntCharacteristic *
ent_characteristic_new (const char *uuid, const char *path, GStrv flags)
{
  EntCharacteristic *characteristic = g_new (EntCharacteristic, 1);

  *characteristic =
      (EntCharacteristic){ ent_uuid (uuid), g_strdup (path),
                           flags ? g_strdupv (flags) : g_new0 (char *, 1), BLE_DEFAULT_PACKET };
  return characteristic;
}

static void
characteristic_free (gpointer data)
{
  g_free (((EntCharacteristic *) data)->path);
  g_strfreev (((EntCharacteristic *) data)->flags);
  g_free (data);
}

GPtrArray *
ent_characteristic_array_new (void)
{
  return g_ptr_array_new_with_free_func (characteristic_free);
}

gboolean
ent_characteristic_can (const EntCharacteristic *characteristic, const char *flag)
{
  return g_strv_contains ((const char *const *) characteristic->flags, flag);
}

static gboolean
take_packet (EntBleLink *ble)
{
  for (EntPacket *packet; (packet = ent_inbox_take (ble->inbox, NULL)); g_free (packet)) {
    if (ent_credits_book (ble, packet) && packet->size > 0) {
      g_free (ble->packet);
      ble->packet = packet;
      ble->n_taken = 0;
      return TRUE;
    }
  }
  return FALSE;
}

static gssize
ble_receive (EntLink *link, guint8 *buffer, gsize size, GError **error)
{
  EntBleLink *ble = (EntBleLink *) link;
  /* Asked first, so that no packet can slip in between the last look and the end. */
  gboolean ended = ent_inbox_has_ended (ble->inbox);

  if ((!ble->packet || ble->n_taken == ble->packet->size) && !take_packet (ble)) {
    if (ended)
      ent_bluetooth_fail_dropped (link->peer, error);
    return ended ? -1 : 0;
  }

  size = MIN (size, ble->packet->size - ble->n_taken);
  memcpy (buffer, ble->packet->bytes + ble->n_taken, size);
  ble->n_taken += size;
  link->arrival = ble->packet->arrival;
  return (gssize) size;
}

static gssize
ble_send (EntLink *link, const guint8 *bytes, gsize size, GError **error)
{
  EntBleLink *ble = (EntBleLink *) link;

  if (!ble->pipe) {
    ent_fail (error, ENT_ERROR_SETUP, _ ("No characteristic of %s has been chosen for writing."),
              link->peer);
    return -1;
  }
  size = MIN (size, ble->pipe->packet_size);
  if (!ent_credits_spend (ble, error) || !ble->end->send (ble, ble->pipe, bytes, size, error))
    return -1;
  return (gssize) size;
}

static gsize
ble_unread (EntLink *link)
{
  EntBleLink *ble = (EntBleLink *) link;

  return (ble->packet ? ble->packet->size - ble->n_taken : 0) + ent_inbox_size (ble->inbox);
}

static void
ble_close (EntLink *link)
{
  EntBleLink *ble = (EntBleLink *) link;

  ble->end->close (ble);
  ent_inbox_free (ble->inbox);
  g_ptr_array_unref (ble->characteristics);
  g_free (ble->uuids);
  g_free (ble->packet);
}

static const EntLinkClass ble_class = { ble_receive, ble_send, ble_unread, ble_close };

void
ent_ble_link_init (EntBleLink *ble, const EntBleEnd *end, const char *address, EntInbox *inbox,
                   GPtrArray *characteristics, GCancellable *cancellable)
{
  *ble = (EntBleLink){
    .end = end,
    .inbox = inbox,
    .characteristics = g_ptr_array_ref (characteristics),
    .uuids = g_new0 (const char *, characteristics->len + 1),
  };
  for (guint i = 0; i < characteristics->len; i++)
    ble->uuids[i] = ((EntCharacteristic *) characteristics->pdata[i])->uuid;
  ent_link_init (&ble->link, &ble_class, ent_inbox_fd (inbox), address, cancellable);
  ent_link_name_ends (&ble->link, address, end->is_simulator);
}

EntBleLink *
ent_ble_link (EntLink *link)
{
  g_assert (link->class == &ble_class);
  return (EntBleLink *) link;
}

EntCharacteristic *
ent_ble_find (EntBleLink *ble, const char *uuid, GError **error)
{
  for (guint i = 0; ble->uuids[i]; i++)
    if (ent_uuid_is (ble->uuids[i], uuid))
      return ble->characteristics->pdata[i];
  ent_fail (error, ENT_ERROR_SETUP,
            _ ("%s is another kind of device: it has no characteristic %s. Check the address. "
               "After a change of firmware, run “bluetoothctl remove %s”."),
            ble->link.peer, ent_uuid (uuid), ble->link.peer);
  return NULL;
}

const char *const *
ent_ble_characteristics (EntLink *link)
{
  return ent_ble_link (link)->uuids;
}

gboolean
ent_ble_has (EntLink *link, const char *uuid)
{
  return ent_ble_find (ent_ble_link (link), uuid, NULL) != NULL;
}

gboolean
ent_ble_came_from (EntLink *link, const char *uuid)
{
  const EntPacket *packet = ent_ble_link (link)->packet;

  return packet && ent_uuid_is (packet->source, uuid);
}

gboolean
ent_ble_send (EntLink *link, const char *uuid, const void *bytes, gsize size, GError **error)
{
  EntBleLink *ble = ent_ble_link (link);
  EntCharacteristic *to = ent_ble_find (ble, uuid, error);

  return to && ble->end->send (ble, to, bytes, size, error);
}

gboolean
ent_ble_subscribe (EntLink *link, const char *uuid, GError **error)
{
  EntBleLink *ble = ent_ble_link (link);
  EntCharacteristic *to = ent_ble_find (ble, uuid, error);

  return to && ble->end->listen (ble, to, error);
}

gboolean
ent_ble_is_subscribed (EntLink *link, const char *uuid)
{
  EntCharacteristic *characteristic = ent_ble_find (ent_ble_link (link), uuid, NULL);

  return characteristic && g_atomic_int_get (&characteristic->subscribed);
}

gboolean
ent_ble_open_pipe (EntLink *link, const char *to_device, const char *from_device, GError **error)
{
  EntBleLink *ble = ent_ble_link (link);
  const char *outgoing = ble->end->is_simulator ? from_device : to_device;

  if (outgoing)
    ble->pipe = ent_ble_find (ble, outgoing, error);
  return (!outgoing || ble->pipe) && ent_ble_subscribe (link, from_device, error);
}

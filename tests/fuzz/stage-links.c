/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "stage.h"

#include "core/settings.h"
#include "transport/ble-private.h"

#define PEER "the stage"

typedef struct {
  union {
    EntLink link;
    EntBleLink ble;
  };
  gboolean is_ble;
  guint channel;
  GByteArray *unread; /* unless it is BLE */
  gboolean hung_up;
} Line;

static struct {
  const Play *play;
  GList *open;   /* of Line, oldest first */
  guint refused; /* a bit for each channel */
  gboolean has_caller;
} lines;

void
stage_links_reset (const Play *play)
{
  g_assert_null (lines.open);
  lines.play = play;
  lines.refused = 0;
  lines.has_caller = FALSE;
}

static Line *
find_line (guint channel)
{
  for (GList *item = lines.open; item; item = item->next) {
    Line *line = item->data;

    if (!line->hung_up && (line->is_ble || line->channel == channel))
      return line;
  }
  return NULL;
}

static void
notify (EntBleLink *ble, guint channel, FuzzBytes bytes)
{
  if (channel >= ble->characteristics->len)
    return;

  g_autoptr (GVariant) packet = g_variant_ref_sink (g_variant_new_fixed_array (
      G_VARIANT_TYPE_BYTE, bytes.data, MIN (bytes.size, ENT_BLE_MAX_PACKET), 1));
  ent_inbox_put (ble->inbox, ble->uuids[channel], packet);
}

void
stage_links_send (guint channel, FuzzBytes bytes)
{
  Line *line = find_line (channel);

  if (line && line->is_ble)
    notify (&line->ble, channel, bytes);
  else if (line)
    g_byte_array_append (line->unread, bytes.data, bytes.size);
}

void
stage_links_hang_up (guint channel)
{
  Line *line = find_line (channel);

  if (!line) {
    lines.refused |= 1U << channel;
    return;
  }
  line->hung_up = TRUE;
  if (line->is_ble)
    ent_inbox_end (line->ble.inbox);
}

void
stage_links_call (void)
{
  lines.has_caller = TRUE;
}

gboolean
stage_link_is_ready (EntLink *link)
{
  return ((Line *) link)->hung_up || link->class->unread (link) > 0;
}

static gboolean
check_open (const Line *line, GError **error)
{
  if (line->hung_up)
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED, "The peer has hung up.");
  return !line->hung_up;
}

static Line *
line_new (guint channel, GError **error)
{
  gboolean refused = (lines.refused >> channel & 1) != 0;

  lines.refused &= ~(1U << channel);
  if (g_cancellable_set_error_if_cancelled (ent_device_cancellable (lines.play->device), error))
    return NULL;
  if (refused) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_CONNECTION_REFUSED, "Nobody answers.");
    return NULL;
  }

  Line *line = g_new0 (Line, 1);
  line->channel = channel;
  lines.open = g_list_append (lines.open, line);
  return line;
}

/* Streams of bytes */

static gssize
stream_receive (EntLink *link, guint8 *buffer, gsize size, GError **error)
{
  Line *line = (Line *) link;

  size = MIN (size, line->unread->len);
  if (size == 0)
    return check_open (line, error) ? 0 : -1;
  memcpy (buffer, line->unread->data, size);
  g_byte_array_remove_range (line->unread, 0, size);
  return (gssize) size;
}

static gssize
stream_send (EntLink *link, const guint8 *bytes, gsize size, GError **error)
{
  stage_note_write ();
  return check_open ((Line *) link, error) ? (gssize) size : -1;
}

static gsize
stream_unread (EntLink *link)
{
  return ((Line *) link)->unread->len;
}

static void
stream_close (EntLink *link)
{
  lines.open = g_list_remove (lines.open, link);
  g_byte_array_unref (((Line *) link)->unread);
}

static EntLink *
open_stream (guint channel, GError **error)
{
  static const EntLinkClass class = { stream_receive, stream_send, stream_unread, stream_close };
  Line *line = line_new (channel, error);

  if (!line)
    return NULL;
  ent_link_init (&line->link, &class, -1, PEER, ent_device_cancellable (lines.play->device));
  line->unread = g_byte_array_new ();
  return &line->link;
}

EntLink *
ent_device_open_serial (EntDevice *device, guint baud, const char *framing, GError **error)
{
  return open_stream (0, error);
}

EntLink *
ent_device_open_classic (EntDevice *device, const char *pin, GError **error)
{
  return open_stream (0, error);
}

EntLink *
ent_tcp_connect (const char *host, guint16 port, double timeout, GCancellable *cancellable,
                 GError **error)
{
  return open_stream (
      port - ent_settings_integer (ent_device_settings (lines.play->device), "port"), error);
}

EntListener *
ent_tcp_listen (const char *address, guint16 port, GCancellable *cancellable, GError **error)
{
  return g_malloc (1);
}

/* A driver that waits for a peer gets one at once. */
EntLink *
ent_listener_accept (EntListener *listener, double timeout, GError **error)
{
  if (timeout == 0 && !lines.has_caller) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT, "Nobody calls.");
    return NULL;
  }
  lines.has_caller = FALSE;
  return open_stream (0, error);
}

void
ent_listener_close (EntListener *listener)
{
  g_free (listener);
}

/* Bluetooth LE, under the library's own packets, pipes and credits */

static gboolean
ble_send (EntBleLink *ble, EntCharacteristic *to, const guint8 *bytes, gsize size, GError **error)
{
  stage_note_write ();
  return check_open ((Line *) ble, error);
}

static gboolean
ble_listen (EntBleLink *ble, EntCharacteristic *to, GError **error)
{
  return check_open ((Line *) ble, error);
}

static void
ble_close (EntBleLink *ble)
{
  lines.open = g_list_remove (lines.open, ble);
}

EntLink *
ent_device_open_ble (EntDevice *device, GError **error)
{
  static const EntBleEnd end = { FALSE, ble_send, ble_listen, ble_close };
  g_autoptr (GPtrArray) characteristics = ent_characteristic_array_new ();
  Line *line = line_new (0, error);

  if (!line)
    return NULL;
  for (const char *const *uuid = lines.play->characteristics; *uuid; uuid++)
    g_ptr_array_add (characteristics,
                     ent_characteristic_new (*uuid, NULL, (char *[]){ "notify", "write", NULL }));
  ent_ble_link_init (&line->ble, &end, PEER, ent_inbox_new (), characteristics,
                     ent_device_cancellable (device));
  line->is_ble = TRUE;
  /* With no name, nobody looks for a simulator's mark. */
  g_clear_pointer (&line->link.near_name, g_free);
  return &line->link;
}

/* The value is the characteristic's next packet, if that has come. */
GBytes *
ent_ble_fetch (EntLink *link, const char *uuid, GError **error)
{
  const EntCharacteristic *from = ent_ble_find (ent_ble_link (link), uuid, error);

  if (!from)
    return NULL;
  ent_sleep_until (ent_now () + 0.01, NULL);

  g_autofree EntPacket *packet = ent_inbox_take (ent_ble_link (link)->inbox, from->uuid);
  return packet ? g_bytes_new (packet->bytes, packet->size) : g_bytes_new (NULL, 0);
}

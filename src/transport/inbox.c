/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/inbox.h"

#include <sys/eventfd.h>
#include <unistd.h>

#include "transport/link.h"

struct _EntInbox {
  GMutex mutex;
  GQueue packets;
  gsize size;
  gboolean ended;
  int fd;
};

EntInbox *
ent_inbox_new (void)
{
  EntInbox *inbox = g_new0 (EntInbox, 1);

  g_mutex_init (&inbox->mutex);
  inbox->fd = eventfd (0, EFD_CLOEXEC | EFD_NONBLOCK);
  return inbox;
}

void
ent_inbox_free (EntInbox *inbox)
{
  g_queue_clear_full (&inbox->packets, g_free);
  g_mutex_clear (&inbox->mutex);
  close (inbox->fd);
  g_free (inbox);
}

void
ent_inbox_put (EntInbox *inbox, const char *source, GVariant *bytes)
{
  gsize size = g_variant_get_size (bytes);
  EntPacket *packet = g_malloc (sizeof *packet + size);

  *packet = (EntPacket){ source, ent_now (), size };
  g_variant_store (bytes, packet->bytes);

  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&inbox->mutex);
  g_queue_push_tail (&inbox->packets, packet);
  inbox->size += size;
  eventfd_write (inbox->fd, 1);
}

void
ent_inbox_end (EntInbox *inbox)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&inbox->mutex);

  inbox->ended = TRUE;
  eventfd_write (inbox->fd, 1);
}

gboolean
ent_inbox_has_ended (EntInbox *inbox)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&inbox->mutex);

  return inbox->ended;
}

EntPacket *
ent_inbox_take (EntInbox *inbox, const char *source)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&inbox->mutex);
  GList *item = inbox->packets.head;
  eventfd_t count;

  while (item && source && ((EntPacket *) item->data)->source != source)
    item = item->next;
  if (!item)
    return NULL;

  EntPacket *packet = item->data;
  g_queue_delete_link (&inbox->packets, item);
  inbox->size -= packet->size;
  if (inbox->packets.length == 0 && !inbox->ended)
    eventfd_read (inbox->fd, &count);
  return packet;
}

gsize
ent_inbox_size (EntInbox *inbox)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&inbox->mutex);

  return inbox->size;
}

int
ent_inbox_fd (EntInbox *inbox)
{
  return inbox->fd;
}

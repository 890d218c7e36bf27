/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "pipes.h"

#include "acquire/entrain-plugin.h"
#include "fibres.h"
#include "radio.h"
#include "rig.h"
#include "transport/link-private.h"
#include "transport/local.h"
#include "transport/serial.h"

#define BETWEEN_FRAGMENTS_S 50e-6

typedef struct _End End;

struct _End {
  EntLink link;
  GByteArray *unread;
  End *far;          /* NULL when there is nobody */
  Fibre *reader;     /* the last to wait for it */
  gboolean is_offer; /* a device's serial port, to which drivers come and go */
};

struct _EntListener {
  EntPeripheral peripheral;
  gconstpointer spec;
  GCancellable *cancellable;
  GQueue callers;
  Fibre *owner;
};

static GList *listeners;
static GList *offers;

gboolean
fail_hung_up (GError **error)
{
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED, "Nobody is there.");
  return FALSE;
}

static gboolean
has_ended (const End *end)
{
  return !end->far && !end->is_offer;
}

static gssize
pipe_receive (EntLink *link, guint8 *buffer, gsize size, GError **error)
{
  End *end = (End *) link;
  Rig *rig = fibre_data ();

  size = MIN (size, end->unread->len);
  if (size == 0)
    return has_ended (end) && !fail_hung_up (error) ? -1 : 0;
  memcpy (buffer, end->unread->data, size);
  for (gsize i = 0; end->is_offer && rig->spec->answer && i < size; i++)
    rig_note_heard (rig, buffer[i]);
  g_byte_array_remove_range (end->unread, 0, size);
  return (gssize) size;
}

static gssize
pipe_send (EntLink *link, const guint8 *bytes, gsize size, GError **error)
{
  End *end = (End *) link;

  if (!end->far)
    return has_ended (end) && !fail_hung_up (error) ? -1 : (gssize) size;

  Rig *rig = fibre_data ();
  gsize piece = rig->writer == fibre_self () ? faults_fragment (&rig->faults, size) : size;
  g_byte_array_append (end->far->unread, bytes, piece);
  fibre_wake (end->far->reader);
  if (piece < size)
    ent_sleep_until (ent_now () + BETWEEN_FRAGMENTS_S, NULL);
  return (gssize) piece;
}

static gsize
pipe_unread (EntLink *link)
{
  return ((End *) link)->unread->len;
}

static void
pipe_close (EntLink *link)
{
  End *end = (End *) link;

  if (end->far) {
    /* A pulled cable takes with it what was not yet read. */
    if (end->is_offer)
      g_byte_array_set_size (end->far->unread, 0);
    end->far->far = NULL;
    fibre_wake (end->far->reader);
  }
  offers = g_list_remove (offers, end);
  g_byte_array_unref (end->unread);
}

static const EntLinkClass pipe_class = { pipe_receive, pipe_send, pipe_unread, pipe_close };

static End *
end_new (const char *name, End *far, GCancellable *cancellable)
{
  End *end = g_new0 (End, 1);

  ent_link_init (&end->link, &pipe_class, -1, name, cancellable);
  end->unread = g_byte_array_new ();
  end->far = far;
  if (far)
    far->far = end;
  return end;
}

gboolean
link_is_heard (EntLink *link)
{
  return link->class != &pipe_class || ((End *) link)->far;
}

static gboolean
watch_pipe (End *end)
{
  end->reader = fibre_self ();
  return has_ended (end);
}

void
ent_wait_for_links (EntLink *const *links, gsize n_links, double deadline)
{
  for (gsize i = 0; i < n_links; i++) {
    EntLink *link = links[i];
    gboolean ended = link->class == &pipe_class ? watch_pipe ((End *) link) : radio_watch (link);

    if (ended || link->class->unread (link) > 0 || g_cancellable_is_cancelled (link->cancellable))
      return;
  }
  fibre_wait (deadline);
}

EntLink *
ent_listener_accept (EntListener *listener, double timeout, GError **error)
{
  double deadline = ent_now () + timeout;

  while (!g_cancellable_set_error_if_cancelled (listener->cancellable, error)) {
    if (listener->callers.length > 0)
      return g_queue_pop_head (&listener->callers);
    if (ent_now () >= deadline) {
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT, "Nobody has called.");
      break;
    }
    fibre_wait (deadline);
  }
  return NULL;
}

void
ent_listener_close (EntListener *listener)
{
  listeners = g_list_remove (listeners, listener);
  g_queue_clear_full (&listener->callers, (GDestroyNotify) ent_link_close);
  g_free (listener->peripheral.address);
  g_free (listener);
}

static EntLink *
peripheral_accept (EntPeripheral *peripheral, GError **error)
{
  return ent_listener_accept ((EntListener *) peripheral, INFINITY, error);
}

static void
peripheral_free (EntPeripheral *peripheral)
{
  ent_listener_close ((EntListener *) peripheral);
}

EntPeripheral *
peripheral_new (const char *address, gconstpointer spec, GCancellable *cancellable)
{
  EntListener *listener = g_new (EntListener, 1);

  *listener = (EntListener){ { g_strdup (address), peripheral_accept, peripheral_free },
                             spec,
                             cancellable,
                             .owner = fibre_self () };
  listeners = g_list_prepend (listeners, listener);
  return &listener->peripheral;
}

static EntListener *
find_listener (const char *address, GError **error)
{
  for (GList *item = listeners; item; item = item->next)
    if (g_str_equal (((EntPeripheral *) item->data)->address, address))
      return item->data;
  fail_hung_up (error);
  return NULL;
}

EntLink *
peripheral_call (const char *address, JoinFunc join, GCancellable *cancellable, GError **error)
{
  EntListener *listener = find_listener (address, error);
  EntLink *ends[2];

  if (!listener)
    return NULL;
  join (address, listener->spec, (GCancellable *[]){ cancellable, listener->cancellable }, ends);
  g_queue_push_tail (&listener->callers, ends[1]);
  fibre_wake (listener->owner);
  return ends[0];
}

static void
join_pipe (const char *address, gconstpointer spec, GCancellable *cancellables[2], EntLink *ends[2])
{
  End *caller = end_new (address, NULL, cancellables[0]);

  ends[0] = &caller->link;
  ends[1] = &end_new (address, caller, cancellables[1])->link;
}

guint16
ent_tcp_find_free_ports (guint count)
{
  static guint16 last = 10000;

  return last += count;
}

EntListener *
ent_tcp_listen (const char *address, guint16 port, GCancellable *cancellable, GError **error)
{
  g_autofree char *name = g_strdup_printf ("%s:%u", address, port);

  return (EntListener *) peripheral_new (name, NULL, cancellable);
}

EntLink *
ent_tcp_connect (const char *host, guint16 port, double timeout, GCancellable *cancellable,
                 GError **error)
{
  g_autofree char *name = g_strdup_printf ("%s:%u", host, port);

  return peripheral_call (name, join_pipe, cancellable, error);
}

EntPeripheral *
ent_classic_peripheral_new (const char *name, const char *adapter, const char *address,
                            GCancellable *cancellable, GError **error)
{
  return peripheral_new (address, NULL, cancellable);
}

EntLink *
ent_classic_connect (const EntBluetoothTarget *target, GCancellable *cancellable, GError **error)
{
  return peripheral_call (target->address, join_pipe, cancellable, error);
}

EntLink *
ent_serial_offer (const char *path, guint baud, GCancellable *cancellable, GError **error)
{
  End *end = end_new (path, NULL, cancellable);

  end->is_offer = TRUE;
  offers = g_list_prepend (offers, end);
  return &end->link;
}

EntLink *
ent_serial_open (const char *path, guint baud, const char *framing, GCancellable *cancellable,
                 GError **error)
{
  for (GList *item = offers; item; item = item->next)
    if (g_str_equal (ent_link_peer (item->data), path))
      return &end_new (path, item->data, cancellable)->link;
  fail_hung_up (error);
  return NULL;
}

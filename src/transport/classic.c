/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/classic.h"

#include <gio/gunixfdlist.h>

#include "transport/bluez-device.h"
#include "transport/link-private.h"

#define PROFILE_PATH "/org/entrain/profile"

typedef struct {
  EntLink link;
  GSocket *socket;
  GSocket *claim;
} ClassicLink;

static gssize
explain_transfer (EntLink *link, gssize n_moved, const GError *cause, GError **error)
{
  if (n_moved > 0)
    return n_moved;
  if (g_error_matches (cause, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK))
    return 0;
  ent_bluetooth_fail_dropped (link->peer, error);
  return -1;
}

static gssize
classic_receive (EntLink *link, guint8 *buffer, gsize size, GError **error)
{
  g_autoptr (GError) cause = NULL;
  gssize n = g_socket_receive (((ClassicLink *) link)->socket, (char *) buffer, size, NULL, &cause);

  return explain_transfer (link, n, cause, error);
}

static gssize
classic_send (EntLink *link, const guint8 *bytes, gsize size, GError **error)
{
  g_autoptr (GError) cause = NULL;
  gssize n =
      g_socket_send (((ClassicLink *) link)->socket, (const char *) bytes, size, NULL, &cause);

  return explain_transfer (link, n, cause, error);
}

static void
classic_close (EntLink *link)
{
  ClassicLink *classic = (ClassicLink *) link;

  /* BlueZ may hold the socket too. */
  g_socket_shutdown (classic->socket, TRUE, TRUE, NULL);
  g_object_unref (classic->socket);
  g_clear_object (&classic->claim);
}

static const EntLinkClass classic_class = { classic_receive, classic_send, ent_link_count_unread,
                                            classic_close };

EntLink *
ent_classic_link_new (GSocket *socket, const char *address, gboolean is_simulator, GSocket *claim,
                      GCancellable *cancellable)
{
  ClassicLink *classic = g_new (ClassicLink, 1);
  g_autofree char *peer = g_ascii_strup (address, -1);

  g_socket_set_blocking (socket, FALSE);
  ent_link_init (&classic->link, &classic_class, g_socket_get_fd (socket), peer, cancellable);
  ent_link_name_ends (&classic->link, peer, is_simulator);
  classic->socket = socket;
  classic->claim = claim;
  return &classic->link;
}

static void
take_socket (EntProfile *profile, GVariant *arguments, GDBusMessage *message)
{
  GUnixFDList *list = g_dbus_message_get_unix_fd_list (message);
  gint32 index = 0;

  g_variant_get_child (arguments, 1, "h", &index);
  if (!list || index < 0 || index >= g_unix_fd_list_get_length (list))
    return;

  int fd = g_unix_fd_list_get (list, index, NULL);
  GSocket *socket = fd >= 0 ? g_socket_new_from_fd (fd, NULL) : NULL;
  if (socket)
    g_async_queue_push (profile->sockets, socket);
}

static void
on_profile_call (EntExport *export, const char *method, GVariant *arguments,
                 GDBusMethodInvocation *call)
{
  if (g_str_equal (method, "NewConnection"))
    take_socket (export->data, arguments, g_dbus_method_invocation_get_message (call));
  g_dbus_method_invocation_return_value (call, NULL);
}

void
ent_profile_init (EntProfile *profile, EntBluez *bluez)
{
  profile->export = (EntExport){ PROFILE_PATH, BLUEZ_PROFILE, NULL, on_profile_call, profile };
  profile->sockets = g_async_queue_new_full (g_object_unref);
  ent_bluez_export (bluez, &profile->export);
}

void
ent_profile_clear (EntProfile *profile)
{
  g_clear_pointer (&profile->sockets, g_async_queue_unref);
}

gboolean
ent_profile_register (EntProfile *profile, EntBluez *bluez, const char *uuid, GVariant *options,
                      GError **error)
{
  return ent_bluez_call (bluez, BLUEZ_ROOT, "org.bluez.ProfileManager1", "RegisterProfile",
                         g_variant_new ("(os@a{sv})", profile->export.path, uuid, options),
                         BLUEZ_CALL_TIMEOUT_S, error);
}

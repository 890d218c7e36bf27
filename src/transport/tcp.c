/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <netinet/in.h>
#include <netinet/tcp.h>

#include "core/error.h"
#include "transport/link-private.h"

/* A peer that has lost power is noticed after about 10 s, not the system's two hours. */
#define KEEPALIVE_IDLE_S 4
#define KEEPALIVE_INTERVAL_S 2
#define KEEPALIVE_PROBES 3

typedef struct {
  EntLink link;
  GSocket *socket;
} TcpLink;

struct _EntListener {
  GSocket *socket;
  GCancellable *cancellable;
  char *name;
};

static char *
format_endpoint (const char *host, guint16 port)
{
  return g_strdup_printf (strchr (host, ':') ? "[%s]:%u" : "%s:%u", host, port);
}

static gssize
fail_hung_up (EntLink *link, GError **error)
{
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED,
               _ ("%s closed the connection. Check that the device is still switched on."),
               link->peer);
  return -1;
}

/* From errno. Most reads find nothing, and GSocket would word an error for each of those. */
static gssize
explain_transfer (EntLink *link, GError **error)
{
  int cause = errno;

  if (cause == EAGAIN || cause == EINTR)
    return 0;
  if (cause == ECONNRESET || cause == EPIPE || cause == ENOTCONN)
    return fail_hung_up (link, error);
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED,
               _ ("The connection to %s was lost (%s). Check the device and the network."),
               link->peer, g_strerror (cause));
  return -1;
}

static gssize
tcp_receive (EntLink *link, guint8 *buffer, gsize size, GError **error)
{
  gssize n = recv (link->fd, buffer, size, MSG_DONTWAIT);

  if (n == 0)
    return fail_hung_up (link, error);
  return n > 0 ? n : explain_transfer (link, error);
}

static gssize
tcp_send (EntLink *link, const guint8 *bytes, gsize size, GError **error)
{
  gssize n = send (link->fd, bytes, size, MSG_DONTWAIT | MSG_NOSIGNAL);

  return n >= 0 ? n : explain_transfer (link, error);
}

static void
tcp_close (EntLink *link)
{
  g_object_unref (((TcpLink *) link)->socket);
}

static const EntLinkClass tcp_class = { tcp_receive, tcp_send, ent_link_count_unread, tcp_close };

static GInetAddress *
host_of (GSocketAddress *address)
{
  return g_inet_socket_address_get_address (G_INET_SOCKET_ADDRESS (address));
}

static guint16
port_of (GSocketAddress *address)
{
  return g_inet_socket_address_get_port (G_INET_SOCKET_ADDRESS (address));
}

static EntLink *
tcp_link_new (GSocket *socket, GSocketAddress *far, GCancellable *cancellable)
{
  TcpLink *tcp = g_new (TcpLink, 1);
  g_autoptr (GSocketAddress) near = g_socket_get_local_address (socket, NULL);
  g_autofree char *host = g_inet_address_to_string (host_of (far));
  g_autofree char *peer = format_endpoint (host, port_of (far));

  ent_link_init (&tcp->link, &tcp_class, g_socket_get_fd (socket), peer, cancellable);
  tcp->socket = g_object_ref (socket);
  if (near && g_inet_address_get_is_loopback (host_of (far))) {
    tcp->link.near_name = g_strdup_printf ("tcp%u", port_of (near));
    tcp->link.far_name = g_strdup_printf ("tcp%u", port_of (far));
  }

  g_socket_set_blocking (socket, FALSE);
  g_socket_set_keepalive (socket, TRUE);
  g_socket_set_option (socket, IPPROTO_TCP, TCP_NODELAY, 1, NULL);
  g_socket_set_option (socket, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_IDLE_S, NULL);
  g_socket_set_option (socket, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_INTERVAL_S, NULL);
  g_socket_set_option (socket, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_PROBES, NULL);
  return &tcp->link;
}

static int
compare_ipv4_first (gconstpointer a, gconstpointer b)
{
  return (int) g_inet_address_get_family ((GInetAddress *) a) -
         (int) g_inet_address_get_family ((GInetAddress *) b);
}

/* Returns GSocketAddress. IPv4 comes first, as it is all that most devices speak. */
static GPtrArray *
resolve (const char *host, guint16 port, GCancellable *cancellable, GError **error)
{
  g_autoptr (GResolver) resolver = g_resolver_get_default ();
  g_autolist (GInetAddress) found = NULL;
  GPtrArray *addresses;

  if (*host)
    found = g_resolver_lookup_by_name (resolver, host, cancellable, NULL);
  if (!found) {
    if (!g_cancellable_set_error_if_cancelled (cancellable, error))
      g_set_error (error, G_IO_ERROR, G_IO_ERROR_HOST_NOT_FOUND,
                   _ ("No computer is known by the name “%s”. Check the spelling, or give its IP "
                      "address."),
                   host);
    return NULL;
  }

  found = g_list_sort (found, compare_ipv4_first);
  addresses = g_ptr_array_new_with_free_func (g_object_unref);
  for (GList *item = found; item; item = item->next)
    g_ptr_array_add (addresses, g_inet_socket_address_new (item->data, port));
  return addresses;
}

static GSocket *
socket_for (GSocketAddress *address, GError **error)
{
  GSocket *socket = g_socket_new (g_socket_address_get_family (address), G_SOCKET_TYPE_STREAM,
                                  G_SOCKET_PROTOCOL_TCP, error);

  if (socket)
    g_socket_set_blocking (socket, FALSE);
  return socket;
}

static EntLink *
connect_to (GSocketAddress *address, double deadline, GCancellable *cancellable, GError **error)
{
  g_autoptr (GSocket) socket = socket_for (address, error);
  g_autoptr (GError) cause = NULL;
  g_autoptr (EntLink) link = NULL;

  if (!socket)
    return NULL;
  if (!g_socket_connect (socket, address, NULL, &cause) && cause->code != G_IO_ERROR_PENDING) {
    g_propagate_error (error, g_steal_pointer (&cause));
    return NULL;
  }
  if (!ent_wait_for_fd (g_socket_get_fd (socket), POLLOUT, deadline, cancellable)) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT, "");
    return NULL;
  }
  if (!g_socket_check_connect_result (socket, error))
    return NULL;

  /* With nobody listening on a local port, the system can lend that very port to this end, which
   * then talks to itself. */
  link = tcp_link_new (socket, address, cancellable);
  if (link->near_name && g_str_equal (link->near_name, link->far_name)) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_CONNECTION_REFUSED, "");
    return NULL;
  }
  return g_steal_pointer (&link);
}

static void
explain_connect (const char *name, const GError *cause, GError **error)
{
  const char *format;

  switch (cause->code) {
  case G_IO_ERROR_CONNECTION_REFUSED:
    format =
        _ ("Connection refused by %s: nothing is listening there. Check that the device or its "
           "software is running, and that the address and port are right.");
    break;
  case G_IO_ERROR_HOST_UNREACHABLE:
  case G_IO_ERROR_NETWORK_UNREACHABLE:
    format =
        _ ("%s is unreachable. Check the address, and that both ends are on the same network.");
    break;
  case G_IO_ERROR_TIMED_OUT:
    format =
        _ ("The connection to %s timed out. Check the address, that the device is switched on, "
           "and that no firewall blocks the port.");
    break;
  case G_IO_ERROR_PERMISSION_DENIED:
    format = _ ("There is no permission to connect to %s. Check this computer's firewall.");
    break;
  default:
    g_set_error (error, cause->domain, cause->code,
                 _ ("Cannot connect to %s (%s). Check the address and the network."), name,
                 cause->message);
    return;
  }
  g_set_error (error, cause->domain, cause->code, format, name);
}

EntLink *
ent_tcp_connect (const char *host, guint16 port, double timeout, GCancellable *cancellable,
                 GError **error)
{
  g_autoptr (GPtrArray) addresses = resolve (host, port, cancellable, error);
  g_autofree char *name = format_endpoint (host, port);
  g_autoptr (GError) cause = NULL;

  if (!addresses)
    return NULL;
  for (guint i = 0; i < addresses->len && !g_cancellable_is_cancelled (cancellable); i++) {
    EntLink *link = connect_to (addresses->pdata[i], ent_now () + timeout / addresses->len,
                                cancellable, cause ? NULL : &cause);

    if (link)
      return link;
  }
  if (!g_cancellable_set_error_if_cancelled (cancellable, error) && cause)
    explain_connect (name, cause, error);
  return NULL;
}

static void
explain_listen (const char *name, const GError *cause, GError **error)
{
  if (cause->code == G_IO_ERROR_ADDRESS_IN_USE)
    ent_fail (error, ENT_ERROR_SETUP,
              _ ("Cannot listen on %s: the port is already in use. Close the program that has it, "
                 "or choose another port."),
              name);
  else if (cause->code == G_IO_ERROR_PERMISSION_DENIED)
    ent_fail (error, ENT_ERROR_SETUP,
              _ ("There is no permission to listen on %s. Choose a port above 1023."), name);
  else
    ent_fail (error, ENT_ERROR_SETUP,
              _ ("Cannot listen on %s (%s). Choose one of this computer's own addresses."), name,
              cause->message);
}

EntListener *
ent_tcp_listen (const char *address, guint16 port, GCancellable *cancellable, GError **error)
{
  g_autoptr (GError) cause = NULL;
  g_autoptr (GPtrArray) addresses = resolve (address, port, cancellable, &cause);
  g_autoptr (GSocket) socket = addresses ? socket_for (addresses->pdata[0], &cause) : NULL;
  g_autofree char *name = format_endpoint (address, port);
  EntListener *listener;

  if (!socket || !g_socket_bind (socket, addresses->pdata[0], TRUE, &cause) ||
      !g_socket_listen (socket, &cause)) {
    if (!g_cancellable_set_error_if_cancelled (cancellable, error) && cause)
      explain_listen (name, cause, error);
    return NULL;
  }

  listener = g_new (EntListener, 1);
  listener->socket = g_steal_pointer (&socket);
  listener->cancellable = cancellable ? g_object_ref (cancellable) : NULL;
  listener->name = g_steal_pointer (&name);
  return listener;
}

EntLink *
ent_listener_accept (EntListener *listener, double timeout, GError **error)
{
  double deadline = ent_now () + timeout;

  while (ent_wait_for_fd (g_socket_get_fd (listener->socket), POLLIN, deadline,
                          listener->cancellable) &&
         !g_cancellable_is_cancelled (listener->cancellable)) {
    g_autoptr (GError) cause = NULL;
    g_autoptr (GSocket) socket = g_socket_accept (listener->socket, NULL, &cause);
    /* A caller that has already given up has no address. */
    g_autoptr (GSocketAddress) far = socket ? g_socket_get_remote_address (socket, NULL) : NULL;

    if (far)
      return tcp_link_new (socket, far, listener->cancellable);
    if (cause && cause->code != G_IO_ERROR_WOULD_BLOCK) {
      g_set_error (error, cause->domain, cause->code, _ ("Cannot take a connection on %s (%s)."),
                   listener->name, cause->message);
      return NULL;
    }
  }
  if (!g_cancellable_set_error_if_cancelled (listener->cancellable, error))
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT,
                 _ ("Nothing has connected to %s. Check that the device is switched on and is set "
                    "to this address."),
                 listener->name);
  return NULL;
}

void
ent_listener_close (EntListener *listener)
{
  g_object_unref (listener->socket);
  g_clear_object (&listener->cancellable);
  g_free (listener->name);
  g_free (listener);
}

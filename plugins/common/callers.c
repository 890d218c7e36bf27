/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "common/callers.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "common/messages.h"

/* A stall alone never costs a peer its place: another must be waiting too. */
#define YIELD_AFTER_S 2.0
#define LOOK_EVERY_S 0.2
#define CALL_EVERY_S 0.05
#define CALL_TIMEOUT_S 2.0

struct _Callers {
  EntDevice *device;
  EntListener *listener;
  EntLink *current;
  double current_since;
  EntLink *next;
  double next_since;
  double last_look;
  double last_warning;
};

static void
show_waiting (EntDevice *device, const char *waiting)
{
  const EntSettings *settings = ent_device_settings (device);
  const char *bind = ent_settings_text (settings, "bind");
  g_autofree char *address =
      g_strdup_printf ("%s:%d", bind, ent_settings_integer (settings, "port"));
  g_autofree char *status = g_strdup_printf (waiting, address);

  if (g_hostname_is_ip_address (bind) ? g_str_has_prefix (bind, "127.") || g_str_equal (bind, "::1")
                                      : g_str_equal (bind, "localhost"))
    ent_device_status (device, "%s %s", status,
                       _ ("That is the loopback address, which only this computer can reach. For a "
                          "device on the network, set “bind” to this computer's address there."));
  else
    ent_device_status (device, "%s", status);
}

gboolean
callers_serve (EntDevice *device, const char *waiting, CallerFunc serve, GError **error)
{
  const EntSettings *settings = ent_device_settings (device);
  g_autoptr (EntListener) listener =
      ent_tcp_listen (ent_settings_text (settings, "bind"), ent_settings_integer (settings, "port"),
                      ent_device_cancellable (device), error);
  Callers callers = { device, listener };

  while (listener) {
    g_autoptr (EntLink) link = g_steal_pointer (&callers.next);
    g_autoptr (GError) cause = NULL;

    if (!link) {
      show_waiting (device, waiting);
      link = ent_listener_accept (listener, INFINITY, error);
    }
    if (!link)
      break;
    callers.current = link;
    callers.current_since = ent_now ();
    serve (device, link, &callers, &cause);
    if (!g_error_matches (cause, G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED)) {
      g_propagate_error (error, g_steal_pointer (&cause));
      break;
    }
    ent_device_lost (device, cause);
  }
  g_clear_pointer (&callers.next, ent_link_close);
  return FALSE;
}

static void
turn_away (Callers *callers)
{
  if (is_time_to_warn (&callers->last_warning))
    ent_device_warn (
        callers->device,
        _ ("%s was turned away, because %s is using this port. Give each device a port "
           "of its own."),
        ent_link_peer (callers->next), ent_link_peer (callers->current));
  g_clear_pointer (&callers->next, ent_link_close);
}

gboolean
callers_check (Callers *callers, double last_heard, GError **error)
{
  double now = ent_now ();

  if (!callers || now - callers->last_look < LOOK_EVERY_S)
    return TRUE;
  callers->last_look = now;
  if (!callers->next) {
    callers->next = ent_listener_accept (callers->listener, 0, NULL);
    callers->next_since = now;
  }
  if (!callers->next)
    return TRUE;

  if (now - fmax (last_heard, callers->current_since) > YIELD_AFTER_S) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED,
                 _ ("%s fell silent, and %s has taken its place."),
                 ent_link_peer (callers->current), ent_link_peer (callers->next));
    return FALSE;
  }
  if (last_heard - callers->next_since > YIELD_AFTER_S)
    turn_away (callers);
  return TRUE;
}

EntLink *
call_driver (EntSimulator *simulator, GError **error)
{
  const EntSettings *settings = ent_simulator_settings (simulator);
  GCancellable *cancellable = ent_simulator_cancellable (simulator);
  const char *bind = ent_settings_text (settings, "bind");
  const char *host = g_str_equal (bind, "0.0.0.0") ? "127.0.0.1"
                     : g_str_equal (bind, "::")    ? "::1"
                                                   : bind;

  do {
    g_autoptr (GError) cause = NULL;
    EntLink *link = ent_tcp_connect (host, ent_settings_integer (settings, "port"), CALL_TIMEOUT_S,
                                     cancellable, &cause);

    if (g_error_matches (cause, G_IO_ERROR, G_IO_ERROR_HOST_NOT_FOUND)) {
      ent_fail (error, ENT_ERROR_SETUP, "%s", cause->message);
      return NULL;
    }
    ent_simulator_ready (simulator);
    if (link)
      return link;
  } while (ent_sleep_until (ent_now () + CALL_EVERY_S, cancellable));
  g_cancellable_set_error_if_cancelled (cancellable, error);
  return NULL;
}

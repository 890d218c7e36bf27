/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/bluez.h"

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "core/text.h"
#include "transport/local.h"

#define BLUEZ_NAME "org.bluez"
#define DBUS_NAME "org.freedesktop.DBus"
#define DBUS_PATH "/org/freedesktop/DBus"

typedef struct {
  EntBluez *bluez;
  GSocket *simulator; /* or NULL */
} Opening;

/* In the loop's thread, since that is where "closed" is then emitted. */
static void
connect_bus (gpointer data)
{
  const Opening *opening = data;
  EntBluez *bluez = opening->bluez;
  GDBusConnectionFlags flags = G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT;

  if (opening->simulator) {
    g_autoptr (GSocketConnection) stream =
        g_socket_connection_factory_create_connection (opening->simulator);

    bluez->bus = g_dbus_connection_new_sync (G_IO_STREAM (stream), NULL, flags, NULL,
                                             bluez->cancellable, NULL);
  } else {
    g_autofree char *bus = g_dbus_address_get_for_bus_sync (G_BUS_TYPE_SYSTEM, NULL, NULL);

    flags |= G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION;
    bluez->bus =
        bus ? g_dbus_connection_new_for_address_sync (bus, flags, NULL, bluez->cancellable, NULL)
            : NULL;
  }
}

/* Asking for the owner does not start BlueZ, which takes 25 s to fail where there is no adapter. */
static gboolean
find_owner (EntBluez *bluez)
{
  g_autoptr (GVariant) reply = g_dbus_connection_call_sync (
      bluez->bus, DBUS_NAME, DBUS_PATH, DBUS_NAME, "GetNameOwner",
      g_variant_new ("(s)", BLUEZ_NAME), G_VARIANT_TYPE ("(s)"), G_DBUS_CALL_FLAGS_NONE,
      (int) (1000 * BLUEZ_CALL_TIMEOUT_S), bluez->cancellable, NULL);

  if (reply)
    g_variant_get (reply, "(s)", &bluez->owner);
  return reply != NULL;
}

EntBluez *
ent_bluez_open (const char *address, GCancellable *cancellable, GError **error)
{
  g_autoptr (EntBluez) bluez = g_new0 (EntBluez, 1);
  g_autoptr (GSocket) simulator = address ? ent_local_call ("le", address) : NULL;

  bluez->loop = ent_loop_thread_new ();
  bluez->cancellable = cancellable ? g_object_ref (cancellable) : NULL;
  ent_loop_thread_call (bluez->loop, connect_bus, &(Opening){ bluez, simulator });
  if (bluez->bus && (simulator || find_owner (bluez)))
    return g_steal_pointer (&bluez);
  if (!g_cancellable_set_error_if_cancelled (cancellable, error))
    ent_fail (error, ENT_ERROR_FAILED,
              _ ("The Bluetooth service is not running. Plug in a Bluetooth adapter. If there is "
                 "one, install BlueZ and run “sudo systemctl start bluetooth”."));
  return NULL;
}

static void
stop_watching (gpointer data)
{
  EntBluez *bluez = data;

  for (gsize i = 0; i < G_N_ELEMENTS (bluez->subscriptions); i++)
    if (bluez->subscriptions[i])
      g_dbus_connection_signal_unsubscribe (bluez->bus, bluez->subscriptions[i]);
  g_signal_handlers_disconnect_by_data (bluez->bus, bluez);
}

void
ent_bluez_close (EntBluez *bluez)
{
  if (bluez->bus) {
    ent_loop_thread_call (bluez->loop, stop_watching, bluez);
    g_dbus_connection_flush_sync (bluez->bus, NULL, NULL);
    g_dbus_connection_close_sync (bluez->bus, NULL, NULL);
    g_object_unref (bluez->bus);
  }
  ent_loop_thread_free (bluez->loop);
  g_clear_object (&bluez->cancellable);
  g_free (bluez->owner);
  g_free (bluez);
}

static void
on_signal (GDBusConnection *bus, const char *sender, const char *path, const char *interface,
           const char *name, GVariant *arguments, gpointer data)
{
  const EntBluezWatcher *watcher = &((EntBluez *) data)->watcher;
  g_autoptr (GVariant) changes = NULL;
  const char *subject;

  if (g_variant_is_of_type (arguments, G_VARIANT_TYPE ("(sa{sv}as)"))) {
    g_variant_get (arguments, "(&s@a{sv}as)", &subject, &changes, NULL);
    watcher->changed (watcher->data, path, subject, changes);
  } else if (g_variant_is_of_type (arguments, G_VARIANT_TYPE ("(oas)"))) {
    g_autofree const char **removed = NULL;

    /* Lesser interfaces, such as the battery's, come and go on an object that stays. */
    g_variant_get (arguments, "(&o^a&s)", &subject, &removed);
    if (g_strv_contains (removed, BLUEZ_DEVICE) || g_strv_contains (removed, BLUEZ_CHARACTERISTIC))
      watcher->gone (watcher->data, subject);
  } else if (g_str_equal (name, "NameOwnerChanged")) {
    watcher->gone (watcher->data, NULL);
  }
}

static void
on_closed (EntBluez *bluez)
{
  bluez->watcher.gone (bluez->watcher.data, NULL);
}

static void
start_watching (gpointer data)
{
  EntBluez *bluez = data;

  bluez->subscriptions[0] = g_dbus_connection_signal_subscribe (
      bluez->bus, bluez->owner, DBUS_PROPERTIES, "PropertiesChanged", NULL, NULL,
      G_DBUS_SIGNAL_FLAGS_NO_MATCH_RULE, on_signal, bluez, NULL);
  bluez->subscriptions[1] = g_dbus_connection_signal_subscribe (
      bluez->bus, bluez->owner, DBUS_OBJECT_MANAGER, "InterfacesRemoved", NULL, NULL,
      G_DBUS_SIGNAL_FLAGS_NONE, on_signal, bluez, NULL);
  if (bluez->owner)
    bluez->subscriptions[2] = g_dbus_connection_signal_subscribe (
        bluez->bus, DBUS_NAME, DBUS_NAME, "NameOwnerChanged", DBUS_PATH, BLUEZ_NAME,
        G_DBUS_SIGNAL_FLAGS_NONE, on_signal, bluez, NULL);
  g_signal_connect_swapped (bluez->bus, "closed", G_CALLBACK (on_closed), bluez);
}

void
ent_bluez_watch (EntBluez *bluez, const char *path, EntBluezWatcher watcher)
{
  bluez->watcher = watcher;
  ent_loop_thread_call (bluez->loop, start_watching, bluez);
  if (!bluez->owner)
    return;

  /* GDBus cannot ask for a subtree, and every other device's packets would come too. */
  g_autofree char *rule = g_strdup_printf (
      "type='signal',sender='%s',member='PropertiesChanged',path_namespace='%s'", BLUEZ_NAME, path);
  g_dbus_connection_call (bluez->bus, DBUS_NAME, DBUS_PATH, DBUS_NAME, "AddMatch",
                          g_variant_new ("(s)", rule), NULL, G_DBUS_CALL_FLAGS_NONE, -1, NULL, NULL,
                          NULL);
}

gboolean
ent_bluez_call (EntBluez *bluez, const char *path, const char *interface, const char *method,
                GVariant *arguments, double timeout, GError **error)
{
  g_autoptr (GVariant) reply = g_dbus_connection_call_sync (
      bluez->bus, bluez->owner, path, interface, method, arguments, NULL, G_DBUS_CALL_FLAGS_NONE,
      (int) (1000 * timeout), bluez->cancellable, error);

  return reply != NULL;
}

GVariant *
ent_bluez_ask (EntBluez *bluez, const char *path, const char *interface, const char *method,
               GVariant *arguments, const char *reply_type, GError **error)
{
  return g_dbus_connection_call_sync (
      bluez->bus, bluez->owner, path, interface, method, arguments, G_VARIANT_TYPE (reply_type),
      G_DBUS_CALL_FLAGS_NONE, (int) (1000 * BLUEZ_CALL_TIMEOUT_S), bluez->cancellable, error);
}

void
ent_bluez_tell (EntBluez *bluez, const char *path, const char *interface, const char *method)
{
  g_dbus_connection_call (bluez->bus, bluez->owner, path, interface, method, NULL, NULL,
                          G_DBUS_CALL_FLAGS_NONE, -1, NULL, NULL, NULL);
}

gboolean
ent_bluez_flag (EntBluez *bluez, const char *path, const char *interface, const char *property)
{
  g_autoptr (GVariant) reply =
      ent_bluez_ask (bluez, path, DBUS_PROPERTIES, "Get",
                     g_variant_new ("(ss)", interface, property), "(v)", NULL);
  g_autoptr (GVariant) value = NULL;

  if (reply)
    g_variant_get (reply, "(v)", &value);
  return value && g_variant_is_of_type (value, G_VARIANT_TYPE_BOOLEAN) &&
         g_variant_get_boolean (value);
}

gboolean
ent_bluez_failed_with (const GError *error, const char *name)
{
  g_autofree char *remote = error ? g_dbus_error_get_remote_error (error) : NULL;
  g_autofree char *wanted = g_strconcat (BLUEZ_NAME ".Error.", name, NULL);

  return g_strcmp0 (remote, wanted) == 0;
}

gboolean
ent_bluez_found_nothing (const GError *error)
{
  return g_error_matches (error, G_DBUS_ERROR, G_DBUS_ERROR_UNKNOWN_OBJECT) ||
         g_error_matches (error, G_DBUS_ERROR, G_DBUS_ERROR_UNKNOWN_METHOD);
}

char *
ent_bluez_reason (const GError *error)
{
  g_autoptr (GError) plain = g_error_copy (error);

  g_dbus_error_strip_remote_error (plain);
  return ent_printable (plain->message);
}

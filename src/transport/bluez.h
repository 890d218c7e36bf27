/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "transport/loop-thread.h"

#define BLUEZ_ADAPTER "org.bluez.Adapter1"
#define BLUEZ_DEVICE "org.bluez.Device1"
#define BLUEZ_SERVICE "org.bluez.GattService1"
#define BLUEZ_CHARACTERISTIC "org.bluez.GattCharacteristic1"
#define BLUEZ_ROOT "/org/bluez"
#define DBUS_OBJECT_MANAGER "org.freedesktop.DBus.ObjectManager"
#define DBUS_PROPERTIES "org.freedesktop.DBus.Properties"

#define BLUEZ_CALL_TIMEOUT_S 5.0

/* Called in the connection's own thread. */
typedef struct {
  /* `changes` is a{sv}. */
  void (*changed) (gpointer data, const char *path, const char *interface, GVariant *changes);
  /* An object has gone, or with a NULL path BlueZ itself. */
  void (*gone) (gpointer data, const char *path);
  gpointer data;
} EntBluezWatcher;

/* A connection of its own to BlueZ, which forgets its scans, subscriptions and agents with it. */
typedef struct {
  GDBusConnection *bus;
  EntLoopThread *loop;
  char *owner; /* NULL if a simulator stands in for BlueZ */
  GCancellable *cancellable;
  EntBluezWatcher watcher;
  guint subscriptions[3];
} EntBluez;

/* If a simulator on this computer has the device address, which may be NULL, it connects to that.
 */
EntBluez *ent_bluez_open (const char *address, GCancellable *cancellable, GError **error);

/* No callback runs after this. */
void ent_bluez_close (EntBluez *bluez);

/* Follows an object and those below it. Call it once. */
void ent_bluez_watch (EntBluez *bluez, const char *path, EntBluezWatcher watcher);

/* Both consume floating arguments. */
gboolean ent_bluez_call (EntBluez *bluez, const char *path, const char *interface,
                         const char *method, GVariant *arguments, double timeout, GError **error);
GVariant *ent_bluez_ask (EntBluez *bluez, const char *path, const char *interface,
                         const char *method, GVariant *arguments, const char *reply_type,
                         GError **error);

/* Sends a call whose outcome does not matter, even after cancellation. */
void ent_bluez_tell (EntBluez *bluez, const char *path, const char *interface, const char *method);

/* FALSE too if the object has gone. */
gboolean ent_bluez_flag (EntBluez *bluez, const char *path, const char *interface,
                         const char *property);

/* Whether a call failed with org.bluez.Error.NAME. */
gboolean ent_bluez_failed_with (const GError *error, const char *name);

/* Whether a call failed because its object has gone. */
gboolean ent_bluez_found_nothing (const GError *error);

/* BlueZ's own words for a failure. */
char *ent_bluez_reason (const GError *error);

typedef struct {
  char *path;
  GVariant *properties; /* a{sv} */
} EntBluezObject;

/* The objects below `parent` that have the interface, as EntBluezObject, in the order of paths. */
GArray *ent_bluez_list (EntBluez *bluez, const char *parent, const char *interface, GError **error);

/* Empty if the object has no such text. */
const char *ent_bluez_text (const EntBluezObject *object, const char *property);

/* The path of an adapter that is switched on. `wanted` is its name or address, or NULL for the
 * first. `address`, unless NULL, becomes its own. */
char *ent_bluez_choose_adapter (EntBluez *bluez, const char *wanted, char **address,
                                GError **error);

/* `transport` is "le", "bredr" or "auto". */
gboolean ent_bluez_discover (EntBluez *bluez, const char *adapter, const char *transport,
                             GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntBluez, ent_bluez_close)

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/bluez-export.h"

#define IN(type) "<arg type='" type "'/>"
#define OUT(type) "<arg type='" type "' direction='out'/>"
#define METHOD(name, arguments) "<method name='" name "'>" arguments "</method>"
#define PROPERTY(name, type) "<property name='" name "' type='" type "' access='read'/>"

/* What this program uses of each. */
/* clang-format off */
static const char interfaces[] =
    "<node><interface name='" DBUS_OBJECT_MANAGER "'>"
    METHOD ("GetManagedObjects", OUT ("a{oa{sa{sv}}}"))
    "</interface><interface name='" BLUEZ_ADAPTER "'>"
    PROPERTY ("Address", "s") PROPERTY ("Powered", "b")
    "</interface><interface name='" BLUEZ_DEVICE "'>"
    METHOD ("Connect", "") METHOD ("Disconnect", "")
    PROPERTY ("Address", "s") PROPERTY ("Connected", "b") PROPERTY ("Paired", "b")
    PROPERTY ("ServicesResolved", "b")
    "</interface><interface name='" BLUEZ_SERVICE "'>"
    PROPERTY ("UUID", "s") PROPERTY ("Primary", "b")
    "</interface><interface name='" BLUEZ_CHARACTERISTIC "'>"
    METHOD ("ReadValue", IN ("a{sv}") OUT ("ay")) METHOD ("WriteValue", IN ("ay") IN ("a{sv}"))
    METHOD ("StartNotify", "") METHOD ("StopNotify", "") METHOD ("Confirm", "")
    PROPERTY ("UUID", "s") PROPERTY ("Service", "o") PROPERTY ("Flags", "as")
    "</interface><interface name='" BLUEZ_ADVERTISEMENT "'>"
    METHOD ("Release", "")
    PROPERTY ("Type", "s") PROPERTY ("LocalName", "s") PROPERTY ("ServiceUUIDs", "as")
    PROPERTY ("Discoverable", "b")
    "</interface><interface name='" BLUEZ_AGENT "'>"
    METHOD ("Release", "") METHOD ("Cancel", "")
    METHOD ("RequestPinCode", IN ("o") OUT ("s")) METHOD ("RequestPasskey", IN ("o") OUT ("u"))
    METHOD ("RequestConfirmation", IN ("o") IN ("u")) METHOD ("RequestAuthorization", IN ("o"))
    "</interface><interface name='" BLUEZ_PROFILE "'>"
    METHOD ("Release", "") METHOD ("NewConnection", IN ("o") IN ("h") IN ("a{sv}"))
    METHOD ("RequestDisconnection", IN ("o"))
    "</interface></node>";
/* clang-format on */

static gpointer
parse_interfaces (gpointer data)
{
  return g_dbus_node_info_new_for_xml (interfaces, NULL);
}

static void
on_call (GDBusConnection *bus, const char *sender, const char *path, const char *interface,
         const char *method, GVariant *arguments, GDBusMethodInvocation *call, gpointer data)
{
  EntExport *export = data;

  if (export->handle)
    export->handle (export, method, arguments, call);
  else
    g_dbus_method_invocation_return_value (call, NULL);
}

static GVariant *
on_get (GDBusConnection *bus, const char *sender, const char *path, const char *interface,
        const char *name, GError **error, gpointer data)
{
  const EntExport *export = data;
  GVariant *value = g_variant_lookup_value (export->properties, name, NULL);

  if (!value)
    g_set_error_literal (error, G_DBUS_ERROR, G_DBUS_ERROR_UNKNOWN_PROPERTY, name);
  return value;
}

void
ent_export_on (EntExport *export, GDBusConnection *bus)
{
  static const GDBusInterfaceVTable vtable = { on_call, on_get };
  static GOnce parsed = G_ONCE_INIT;
  GDBusNodeInfo *node = g_once (&parsed, parse_interfaces, NULL);

  g_dbus_connection_register_object (bus, export->path,
                                     g_dbus_node_info_lookup_interface (node, export->interface),
                                     &vtable, export, NULL, NULL);
}

typedef struct {
  EntExport *export;
  GDBusConnection *bus;
} Request;

static void
export_there (gpointer data)
{
  ent_export_on (((Request *) data)->export, ((Request *) data)->bus);
}

void
ent_bluez_export (EntBluez *bluez, EntExport *export)
{
  ent_loop_thread_call (bluez->loop, export_there, &(Request){ export, bluez->bus });
}

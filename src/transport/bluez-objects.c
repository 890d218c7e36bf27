/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "transport/bluez.h"

static void
object_clear (gpointer data)
{
  g_free (((EntBluezObject *) data)->path);
  g_variant_unref (((EntBluezObject *) data)->properties);
}

static int
compare_paths (gconstpointer a, gconstpointer b)
{
  return strcmp (((const EntBluezObject *) a)->path, ((const EntBluezObject *) b)->path);
}

static void
explain_refusal (const GError *cause, GError **error)
{
  g_autofree char *reason = ent_bluez_reason (cause);

  if (g_error_matches (cause, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    g_propagate_error (error, g_error_copy (cause));
  else if (g_error_matches (cause, G_DBUS_ERROR, G_DBUS_ERROR_ACCESS_DENIED))
    ent_fail (error, ENT_ERROR_SETUP,
              _ ("There is no permission to use Bluetooth. Join its group with “sudo usermod -aG "
                 "bluetooth %s”, then log out and in again."),
              g_get_user_name ());
  else
    ent_fail (error, ENT_ERROR_FAILED,
              _ ("The Bluetooth service failed (%s). If this goes on, switch Bluetooth off and on "
                 "again."),
              reason);
}

GArray *
ent_bluez_list (EntBluez *bluez, const char *parent, const char *interface, GError **error)
{
  g_autoptr (GError) cause = NULL;
  g_autoptr (GVariant) reply = ent_bluez_ask (bluez, "/", DBUS_OBJECT_MANAGER, "GetManagedObjects",
                                              NULL, "(a{oa{sa{sv}}})", &cause);
  g_autofree char *prefix = g_strconcat (parent, "/", NULL);
  g_autoptr (GVariantIter) all = NULL;
  GVariant *interfaces;
  const char *path;

  if (!reply) {
    explain_refusal (cause, error);
    return NULL;
  }

  GArray *objects = g_array_new (FALSE, FALSE, sizeof (EntBluezObject));
  g_array_set_clear_func (objects, object_clear);
  g_variant_get (reply, "(a{oa{sa{sv}}})", &all);
  while (g_variant_iter_loop (all, "{&o@a{sa{sv}}}", &path, &interfaces)) {
    GVariant *properties = g_str_has_prefix (path, prefix)
                               ? g_variant_lookup_value (interfaces, interface, NULL)
                               : NULL;

    if (properties)
      g_array_append_vals (objects, &(EntBluezObject){ g_strdup (path), properties }, 1);
  }
  g_array_sort (objects, compare_paths);
  return objects;
}

const char *
ent_bluez_text (const EntBluezObject *object, const char *property)
{
  const char *text = "";

  if (!g_variant_lookup (object->properties, property, "&s", &text))
    g_variant_lookup (object->properties, property, "&o", &text);
  return text;
}

static gboolean
is_called (const EntBluezObject *adapter, const char *wanted)
{
  return g_str_equal (strrchr (adapter->path, '/') + 1, wanted) ||
         g_ascii_strcasecmp (ent_bluez_text (adapter, "Address"), wanted) == 0;
}

char *
ent_bluez_choose_adapter (EntBluez *bluez, const char *wanted, char **address, GError **error)
{
  g_autoptr (GArray) adapters = ent_bluez_list (bluez, BLUEZ_ROOT, BLUEZ_ADAPTER, error);
  gboolean exists = FALSE;

  if (!adapters)
    return NULL;
  for (guint i = 0; i < adapters->len; i++) {
    const EntBluezObject *adapter = &g_array_index (adapters, EntBluezObject, i);
    gboolean powered = FALSE;

    if (wanted && bluez->owner && !is_called (adapter, wanted))
      continue;
    exists = TRUE;
    if (g_variant_lookup (adapter->properties, "Powered", "b", &powered) && powered) {
      if (address)
        *address = g_strdup (ent_bluez_text (adapter, "Address"));
      return g_strdup (adapter->path);
    }
  }

  if (exists)
    ent_fail (error, ENT_ERROR_FAILED,
              _ ("Bluetooth is switched off. Switch it on in the system's settings, or with "
                 "“bluetoothctl power on”, and check that flight mode is off."));
  else if (adapters->len > 0)
    ent_fail (error, ENT_ERROR_FAILED,
              _ ("There is no Bluetooth adapter “%s”. Plug it in, or leave “adapter” unset."),
              wanted);
  else
    ent_fail (error, ENT_ERROR_FAILED,
              _ ("This computer has no Bluetooth adapter. Plug one in, such as a USB dongle."));
  return NULL;
}

gboolean
ent_bluez_discover (EntBluez *bluez, const char *adapter, const char *transport, GError **error)
{
  g_autoptr (GError) cause = NULL;
  GVariant *filter =
      g_variant_new_parsed ("({'Transport': <%s>, 'DuplicateData': <false>},)", transport);

  if (ent_bluez_call (bluez, adapter, BLUEZ_ADAPTER, "SetDiscoveryFilter", filter,
                      BLUEZ_CALL_TIMEOUT_S, &cause) &&
      (ent_bluez_call (bluez, adapter, BLUEZ_ADAPTER, "StartDiscovery", NULL, BLUEZ_CALL_TIMEOUT_S,
                       &cause) ||
       ent_bluez_failed_with (cause, "InProgress")))
    return TRUE;
  explain_refusal (cause, error);
  return FALSE;
}

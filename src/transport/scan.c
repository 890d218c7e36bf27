/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/bluez.h"
#include "transport/found.h"
#include "transport/uuid.h"

/* BlueZ passes on what a controller says when it cannot tell. */
#define UNMEASURED_RSSI 127

struct _EntScan {
  EntBluez *bluez;
  char *adapter;
};

EntScan *
ent_scan_start (GCancellable *cancellable, GError **error)
{
  g_autoptr (EntScan) scan = g_new0 (EntScan, 1);

  scan->bluez = ent_bluez_open (NULL, cancellable, error);
  if (scan->bluez)
    scan->adapter = ent_bluez_choose_adapter (scan->bluez, NULL, NULL, error);
  if (!scan->adapter || !ent_bluez_discover (scan->bluez, scan->adapter, "auto", error))
    return NULL;
  return g_steal_pointer (&scan);
}

static EntFound *
describe (const EntBluezObject *device)
{
  EntFound *found =
      ent_found_new (ent_bluez_text (device, "Address"), ent_bluez_text (device, "Name"));
  g_autoptr (GStrvBuilder) services = g_strv_builder_new ();
  g_autofree const char **uuids = NULL;
  gint16 strength = 0;

  g_variant_lookup (device->properties, "RSSI", "n", &strength);
  g_variant_lookup (device->properties, "UUIDs", "^a&s", &uuids);
  for (const char **uuid = uuids; uuid && *uuid; uuid++)
    g_strv_builder_add (services, ent_uuid (*uuid));
  g_strfreev (found->services);
  found->services = g_strv_builder_end (services);
  found->signal = strength == UNMEASURED_RSSI ? 0 : strength;
  return found;
}

static int
strength_of (gconstpointer item)
{
  int signal = (*(EntFound *const *) item)->signal;

  return signal != 0 ? signal : G_MININT16;
}

static int
strongest_first (gconstpointer a, gconstpointer b)
{
  return strength_of (b) - strength_of (a);
}

GPtrArray *
ent_scan_list (EntScan *scan, GError **error)
{
  const char *name = strrchr (scan->adapter, '/') + 1;
  g_autofree char *adapter = ent_bluez_choose_adapter (scan->bluez, name, NULL, error);
  g_autoptr (GArray) devices =
      adapter ? ent_bluez_list (scan->bluez, adapter, BLUEZ_DEVICE, error) : NULL;

  if (!devices)
    return NULL;

  GPtrArray *found = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_found_free);
  for (guint i = 0; i < devices->len; i++)
    g_ptr_array_add (found, describe (&g_array_index (devices, EntBluezObject, i)));
  g_ptr_array_sort (found, strongest_first);
  return found;
}

void
ent_scan_free (EntScan *scan)
{
  g_clear_pointer (&scan->bluez, ent_bluez_close);
  g_free (scan->adapter);
  g_free (scan);
}

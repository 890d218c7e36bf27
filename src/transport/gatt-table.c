/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/gatt-table.h"

#include "transport/uuid.h"

struct _EntGattTable {
  EntExport manager;
  GPtrArray *objects; /* of EntExport */
  GPtrArray *services;
  GPtrArray *characteristics;
  EntGattUseFunc on_use;
  gpointer data;

  GMutex mutex;
  GHashTable *values; /* a characteristic → "ay" */
};

static void
object_free (gpointer data)
{
  EntExport *object = data;

  g_free ((char *) object->path);
  g_variant_unref (object->properties);
  g_free (object);
}

EntExport *
ent_gatt_table_add (EntGattTable *table, const char *path, const char *interface,
                    GVariant *properties)
{
  EntExport *object = g_new (EntExport, 1);

  *object = (EntExport){ g_strdup (path), interface, g_variant_ref_sink (properties) };
  g_ptr_array_add (table->objects, object);
  return object;
}

static void
list_objects (EntExport *manager, const char *method, GVariant *arguments,
              GDBusMethodInvocation *call)
{
  EntGattTable *table = manager->data;
  GVariantBuilder all;

  g_variant_builder_init (&all, G_VARIANT_TYPE ("a{oa{sa{sv}}}"));
  for (guint i = 0; i < table->objects->len; i++) {
    const EntExport *object = table->objects->pdata[i];

    g_variant_builder_add_parsed (&all, "{%o, {%s: %@a{sv}}}", object->path, object->interface,
                                  object->properties);
  }
  g_dbus_method_invocation_return_value (call, g_variant_new ("(a{oa{sa{sv}}})", &all));
}

static EntCharacteristic *
characteristic_of (EntGattTable *table, const EntExport *object)
{
  guint i = 0;

  while (
      !g_str_equal (((EntCharacteristic *) table->characteristics->pdata[i])->path, object->path))
    i++;
  return table->characteristics->pdata[i];
}

static GVariant *
read_value (EntGattTable *table, const EntCharacteristic *characteristic)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&table->mutex);

  return g_variant_new ("(@ay)", g_hash_table_lookup (table->values, characteristic));
}

static void
use_characteristic (EntExport *object, const char *method, GVariant *arguments,
                    GDBusMethodInvocation *call)
{
  EntGattTable *table = object->data;
  EntCharacteristic *used = characteristic_of (table, object);
  g_autoptr (GVariant) written =
      g_str_equal (method, "WriteValue") ? g_variant_get_child_value (arguments, 0) : NULL;

  if (!g_str_equal (method, "StopNotify") && !g_str_equal (method, "Confirm"))
    table->on_use (table->data, used, written, g_dbus_method_invocation_get_connection (call));
  if (g_str_has_suffix (method, "Notify"))
    g_atomic_int_set (&used->subscribed, g_str_equal (method, "StartNotify"));
  g_dbus_method_invocation_return_value (
      call, g_str_equal (method, "ReadValue") ? read_value (table, used) : NULL);
}

static GVariant *
bytes_new (const guint8 *bytes, gsize size)
{
  return g_variant_ref_sink (g_variant_new_fixed_array (G_VARIANT_TYPE_BYTE, bytes, size, 1));
}

static char *
add_service (EntGattTable *table, const char *uuid)
{
  guint index = table->services->len;
  gboolean known = g_ptr_array_find (table->services, uuid, &index);
  char *path = g_strdup_printf (GATT_DEVICE_PATH "/service%u", index);

  if (!known) {
    g_ptr_array_add (table->services, (gpointer) uuid);
    ent_gatt_table_add (table, path, BLUEZ_SERVICE,
                        g_variant_new_parsed ("{'UUID': <%s>, 'Primary': <true>}", uuid));
  }
  return path;
}

static void
add_characteristics (EntGattTable *table, const EntCharacteristicSpec *spec)
{
  for (; spec && spec->uuid; spec++) {
    g_autofree char *service = add_service (table, ent_uuid (spec->service));
    g_autofree char *path = g_strdup_printf ("%s/char%02u", service, table->characteristics->len);
    g_auto (GStrv) flags = g_strsplit (spec->flags, "|", -1);
    EntCharacteristic *characteristic = ent_characteristic_new (spec->uuid, path, flags);
    EntExport *object = ent_gatt_table_add (
        table, path, BLUEZ_CHARACTERISTIC,
        g_variant_new_parsed ("{'UUID': <%s>, 'Service': <%o>, 'Flags': <%^as>}",
                              characteristic->uuid, service, flags));

    object->handle = use_characteristic;
    object->data = table;
    g_ptr_array_add (table->characteristics, characteristic);
    g_hash_table_insert (table->values, characteristic, bytes_new (spec->value, spec->size));
  }
}

EntGattTable *
ent_gatt_table_new (const EntPeripheralSpec *spec, EntGattUseFunc on_use, gpointer data)
{
  EntGattTable *table = g_new (EntGattTable, 1);

  *table = (EntGattTable){
    .manager = { "/", DBUS_OBJECT_MANAGER, NULL, list_objects, table },
    .objects = g_ptr_array_new_with_free_func (object_free),
    .services = g_ptr_array_new_null_terminated (1, NULL, TRUE),
    .characteristics = ent_characteristic_array_new (),
    .on_use = on_use,
    .data = data,
    .values = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_variant_unref),
  };
  g_mutex_init (&table->mutex);
  add_characteristics (table, ent_uart_characteristics (spec->uart));
  add_characteristics (table, spec->characteristics);
  return table;
}

void
ent_gatt_table_free (EntGattTable *table)
{
  g_ptr_array_unref (table->objects);
  g_ptr_array_unref (table->services);
  g_ptr_array_unref (table->characteristics);
  g_hash_table_unref (table->values);
  g_mutex_clear (&table->mutex);
  g_free (table);
}

GPtrArray *
ent_gatt_table_characteristics (EntGattTable *table)
{
  return table->characteristics;
}

const char *const *
ent_gatt_table_services (EntGattTable *table)
{
  return (const char *const *) table->services->pdata;
}

void
ent_gatt_table_export (EntGattTable *table, GDBusConnection *bus)
{
  ent_export_on (&table->manager, bus);
  for (guint i = 0; i < table->objects->len; i++)
    ent_export_on (table->objects->pdata[i], bus);
}

void
ent_gatt_table_send (EntGattTable *table, GDBusConnection *bus, EntCharacteristic *from,
                     const guint8 *bytes, gsize size)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&table->mutex);
  GVariant *value = bytes_new (bytes, size);

  g_hash_table_insert (table->values, from, value);
  if (g_atomic_int_get (&from->subscribed))
    g_dbus_connection_emit_signal (
        bus, NULL, from->path, DBUS_PROPERTIES, "PropertiesChanged",
        g_variant_new_parsed ("(%s, {'Value': <%@ay>}, @as [])", BLUEZ_CHARACTERISTIC, value),
        NULL);
}

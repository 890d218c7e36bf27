/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/bluez-device.h"

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "transport/local.h"

#define SEARCH_S 6.0
/* Classic devices answer an inquiry more slowly, and BlueZ may first spend 5 s on LE. */
#define CLASSIC_SEARCH_S 12.0
#define SEARCH_POLL_S 0.1
#define PAIR_TIMEOUT_S 40.0
#define AGENT_PATH "/org/entrain/agent"
#define LARGEST_PASSKEY 999999

gboolean
ent_bluetooth_fail_dropped (const char *address, GError **error)
{
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED,
               _ ("The Bluetooth link to %s has dropped. Bring the device closer, and check its "
                  "battery."),
               address);
  return FALSE;
}

static gboolean
fail_out_of_range (EntBluezDevice *device, GError **error)
{
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_HOST_UNREACHABLE,
               _ ("%s is out of range or switched off. Switch it on, bring it closer, and check "
                  "that no phone or other computer is connected to it."),
               device->address);
  return FALSE;
}

static gboolean
sounds_absent (const GError *cause)
{
  static const char *const signs[] = { "timeout", "abort", "Host is down", "create-socket" };

  if (!cause || g_error_matches (cause, G_IO_ERROR, G_IO_ERROR_TIMED_OUT) ||
      ent_bluez_found_nothing (cause) || ent_bluez_failed_with (cause, "ConnectionAttemptFailed"))
    return TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (signs); i++)
    if (strstr (cause->message, signs[i]))
      return TRUE;
  return FALSE;
}

gboolean
ent_bluez_device_explain (EntBluezDevice *device, const GError *cause, GError **error)
{
  if (g_cancellable_set_error_if_cancelled (device->bluez->cancellable, error))
    return FALSE;

  g_autofree char *adapter =
      ent_bluez_choose_adapter (device->bluez, strrchr (device->adapter, '/') + 1, NULL, error);
  if (!adapter)
    return FALSE;
  if (sounds_absent (cause))
    return fail_out_of_range (device, error);

  g_autofree char *reason = ent_bluez_reason (cause);
  return ent_fail (error, ENT_ERROR_FAILED,
                   _ ("Cannot connect to %s (%s). Switch the device off and on again."),
                   device->address, reason);
}

/* Leaves the path NULL if BlueZ does not know the device. */
static gboolean
look_up (EntBluezDevice *device, GError **error)
{
  g_autoptr (GArray) known = ent_bluez_list (device->bluez, device->adapter, BLUEZ_DEVICE, error);

  for (guint i = 0; known && i < known->len && !device->path; i++) {
    const EntBluezObject *object = &g_array_index (known, EntBluezObject, i);

    if (g_ascii_strcasecmp (ent_bluez_text (object, "Address"), device->address) == 0)
      device->path = g_strdup (object->path);
  }
  return known != NULL;
}

static gboolean
search (EntBluezDevice *device, const char *transport, GError **error)
{
  EntBluez *bluez = device->bluez;
  double deadline = ent_now () + (g_str_equal (transport, "le") ? SEARCH_S : CLASSIC_SEARCH_S);

  if (!ent_bluez_discover (bluez, device->adapter, transport, error))
    return FALSE;
  while (!device->path && ent_now () < deadline &&
         ent_sleep_until (ent_now () + SEARCH_POLL_S, bluez->cancellable))
    if (!look_up (device, error))
      return FALSE;

  /* Scanning takes air time from the links. */
  ent_bluez_call (bluez, device->adapter, BLUEZ_ADAPTER, "StopDiscovery", NULL,
                  BLUEZ_CALL_TIMEOUT_S, NULL);
  return device->path || ent_bluez_device_explain (device, NULL, error);
}

/* BlueZ lets programs share a link, and a second driver would reset the first one's. */
static gboolean
claim (EntBluezDevice *device, GError **error)
{
  g_autofree char *name = g_strconcat ("bluetooth/", device->address, NULL);

  if (!ent_local_claim (name, &device->claim)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
                 _ ("%s is in use by another device of this set-up, or by another Entrain. Remove "
                    "it there, or choose another address."),
                 device->address);
    return FALSE;
  }
  return TRUE;
}

EntBluezDevice *
ent_bluez_device_find (const EntBluetoothTarget *target, const char *transport,
                       GCancellable *cancellable, GError **error)
{
  g_autoptr (EntBluezDevice) device = g_new0 (EntBluezDevice, 1);

  device->address = g_ascii_strup (target->address, -1);
  device->pin = g_strdup (target->pin);
  if (claim (device, error))
    device->bluez =
        ent_bluez_open (g_str_equal (transport, "le") ? device->address : NULL, cancellable, error);
  if (!device->bluez)
    return NULL;
  device->adapter = ent_bluez_choose_adapter (device->bluez, target->adapter, NULL, error);
  if (!device->adapter || !look_up (device, error) ||
      (!device->path && !search (device, transport, error)))
    return NULL;
  return g_steal_pointer (&device);
}

void
ent_bluez_device_free (EntBluezDevice *device)
{
  g_clear_pointer (&device->bluez, ent_bluez_close);
  g_clear_object (&device->claim);
  g_free (device->address);
  g_free (device->adapter);
  g_free (device->path);
  g_free (device->pin);
  g_free (device);
}

gboolean
ent_bluez_device_is (EntBluezDevice *device, const char *property)
{
  return ent_bluez_flag (device->bluez, device->path, BLUEZ_DEVICE, property);
}

static gboolean
is_about (EntBluezDevice *device, GVariant *arguments)
{
  const char *path = device->path;

  if (g_variant_n_children (arguments) > 0)
    g_variant_get_child (arguments, 0, "&o", &path);
  return g_str_equal (path, device->path);
}

/* It agrees to anything for the one device that the operator chose, and to nothing else. */
static void
answer_as_agent (EntExport *agent, const char *method, GVariant *arguments,
                 GDBusMethodInvocation *call)
{
  EntBluezDevice *device = agent->data;
  gboolean wants_pin = g_str_equal (method, "RequestPinCode");
  gboolean wants_passkey = g_str_equal (method, "RequestPasskey");
  guint64 passkey = 0;

  if (!is_about (device, arguments) || ((wants_pin || wants_passkey) && !device->pin) ||
      (wants_passkey &&
       !g_ascii_string_to_unsigned (device->pin, 10, 0, LARGEST_PASSKEY, &passkey, NULL)))
    g_dbus_method_invocation_return_dbus_error (call, "org.bluez.Error.Rejected", "Rejected");
  else if (wants_pin)
    g_dbus_method_invocation_return_value (call, g_variant_new ("(s)", device->pin));
  else if (wants_passkey)
    g_dbus_method_invocation_return_value (call, g_variant_new ("(u)", (guint32) passkey));
  else
    g_dbus_method_invocation_return_value (call, NULL);
}

gboolean
ent_bluez_device_pair (EntBluezDevice *device, GError **error)
{
  EntBluez *bluez = device->bluez;
  g_autoptr (GError) cause = NULL;

  if (ent_bluez_device_is (device, "Paired"))
    return TRUE;

  device->agent = (EntExport){ AGENT_PATH, BLUEZ_AGENT, NULL, answer_as_agent, device };
  ent_bluez_export (bluez, &device->agent);
  if (ent_bluez_call (
          bluez, BLUEZ_ROOT, "org.bluez.AgentManager1", "RegisterAgent",
          g_variant_new ("(os)", AGENT_PATH, device->pin ? "KeyboardOnly" : "NoInputNoOutput"),
          BLUEZ_CALL_TIMEOUT_S, &cause) &&
      (ent_bluez_call (bluez, device->path, BLUEZ_DEVICE, "Pair", NULL, PAIR_TIMEOUT_S, &cause) ||
       ent_bluez_failed_with (cause, "AlreadyExists")))
    return TRUE;

  if (strstr (cause->message, "org.bluez.Error.Authentication"))
    return ent_fail (error, ENT_ERROR_SETUP,
                     _ ("%s refused to pair. Set “pin” to its PIN, and put it in pairing mode if "
                        "it has one."),
                     device->address);
  return ent_bluez_device_explain (device, cause, error);
}

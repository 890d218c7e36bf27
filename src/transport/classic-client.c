/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "transport/bluez-device.h"
#include "transport/classic.h"
#include "transport/local.h"

#define TURN_TIMEOUT_S 30.0
#define TURN_POLL_S 0.2
#define SOCKET_TIMEOUT_US (2 * G_USEC_PER_SEC)

/* BlueZ lends the profile to one program at a time, so each has it only while it connects. */
static gboolean
await_profile (EntBluezDevice *device, EntProfile *profile, GError **error)
{
  double deadline = ent_now () + TURN_TIMEOUT_S;

  for (;;) {
    g_autoptr (GError) cause = NULL;

    if (ent_profile_register (profile, device->bluez, SERIAL_PROFILE,
                              g_variant_new_parsed ("{'Role': <'client'>, 'AutoConnect': <false>}"),
                              &cause))
      return TRUE;
    if (!ent_bluez_failed_with (cause, "NotPermitted") ||
        !ent_sleep_until (ent_now () + TURN_POLL_S, device->bluez->cancellable))
      return ent_bluez_device_explain (device, cause, error);
    if (ent_now () > deadline)
      return ent_fail (error, ENT_ERROR_FAILED,
                       _ ("Another program keeps Bluetooth's serial profile to itself. Close it."));
  }
}

static GSocket *
open_socket (EntBluezDevice *device, EntProfile *profile, GError **error)
{
  g_autoptr (GError) cause = NULL;
  GSocket *socket = NULL;

  if (ent_bluez_call (device->bluez, device->path, BLUEZ_DEVICE, "ConnectProfile",
                      g_variant_new ("(s)", SERIAL_PROFILE), BLUEZ_CONNECT_TIMEOUT_S, &cause))
    socket = g_async_queue_timeout_pop (profile->sockets, SOCKET_TIMEOUT_US);

  if (cause && strstr (cause->message, "profile-unavailable"))
    ent_fail (error, ENT_ERROR_SETUP,
              _ ("%s has no classic serial profile. Check the address, and whether it is a "
                 "Bluetooth LE device."),
              device->address);
  else if (!socket)
    ent_bluez_device_explain (device, cause, error);
  return socket;
}

EntLink *
ent_classic_connect (const EntBluetoothTarget *target, GCancellable *cancellable, GError **error)
{
  GSocket *socket = ent_local_call ("classic", target->address);
  EntProfile profile;

  if (socket)
    return ent_classic_link_new (socket, target->address, FALSE, NULL, cancellable);

  EntBluezDevice *device = ent_bluez_device_find (target, "bredr", cancellable, error);
  if (!device)
    return NULL;
  ent_profile_init (&profile, device->bluez);
  if ((!target->pair || ent_bluez_device_pair (device, error)) &&
      await_profile (device, &profile, error))
    socket = open_socket (device, &profile, error);

  EntLink *link = socket ? ent_classic_link_new (socket, target->address, FALSE,
                                                 g_steal_pointer (&device->claim), cancellable)
                         : NULL;
  ent_bluez_device_free (device);
  ent_profile_clear (&profile);
  return link;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "acquire/entrain-plugin.h"
#include "transport/bluetooth.h"
#include "transport/serial.h"

EntLink *
ent_device_open_serial (EntDevice *device, guint baud, const char *framing, GError **error)
{
  const char *path = ent_settings_text (ent_device_settings (device), "path");

  if (!path || !*path) {
    ent_fail (error, ENT_ERROR_SETUP,
              _ ("No serial port has been chosen. Set “path” to the one that it is plugged into."));
    return NULL;
  }

  EntLink *link = ent_serial_open (path, baud, framing, ent_device_cancellable (device), error);
  if (link)
    ent_device_status (device, _ ("Waiting for the device on %s. Check that it is switched on."),
                       path);
  return link;
}

static EntLink *
open_bluetooth (EntDevice *device, gboolean classic, const char *usual_pin, GError **error)
{
  const EntSettings *settings = ent_device_settings (device);
  const char *pin =
      ent_settings_has (settings, "pin") ? ent_settings_text (settings, "pin") : usual_pin;
  EntBluetoothTarget target = {
    .address = ent_settings_text (settings, "address"),
    .adapter = ent_settings_text (settings, "adapter"),
    .pair = pin || ent_settings_flag (settings, "pair"),
    .pin = pin,
  };

  if (!target.address) {
    ent_fail (
        error, ENT_ERROR_SETUP,
        _ ("No Bluetooth device has been chosen. Set “address” to the one that a scan finds."));
    return NULL;
  }

  ent_device_status (device, _ ("Looking for %s. Check that it is switched on and in range."),
                     target.address);
  EntLink *link = (classic ? ent_classic_connect
                           : ent_ble_connect) (&target, ent_device_cancellable (device), error);
  if (link)
    ent_device_status (device, _ ("Connected to %s, and waiting for its samples."), target.address);
  return link;
}

EntLink *
ent_device_open_ble (EntDevice *device, GError **error)
{
  return open_bluetooth (device, FALSE, NULL, error);
}

EntLink *
ent_device_open_classic (EntDevice *device, const char *pin, GError **error)
{
  return open_bluetooth (device, TRUE, pin, error);
}

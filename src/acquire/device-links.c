/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "acquire/entrain-plugin.h"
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

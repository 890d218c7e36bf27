/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "custom/module.h"

#include <glib/gi18n-lib.h>

static const EntSettingSpec custom_settings[] = {
  { "description", ENT_SETTING_FILE, N_ ("Description"),
    N_ ("The file that says how to reach the device and what it sends.") },
  { "path", ENT_SETTING_SERIAL, N_ ("Serial port"), N_ ("For a serial device.") },
  { "address", ENT_SETTING_BLUETOOTH, N_ ("Bluetooth address"), N_ ("For a Bluetooth device."),
    .choices = ENT_NORDIC_UART_SERVICE "|" ENT_TERMINAL_IO_SERVICE },
  { "host", ENT_SETTING_TEXT, N_ ("Connect to"),
    N_ ("The address of a network device that waits to be called."), .fallback = "127.0.0.1",
    .advanced = TRUE },
  { "bind", ENT_SETTING_TEXT, N_ ("Listen on"),
    N_ ("This computer's address, for a network device that calls it. With 127.0.0.1, only "
        "programs on this computer can connect."),
    .fallback = "127.0.0.1", .advanced = TRUE },
  { "port", ENT_SETTING_PORT, N_ ("Port"), N_ ("For a network device."), .fallback = "30010",
    .advanced = TRUE },
  { NULL },
};

static const EntSettingSpec simulator_settings[] = {
  { "rate", ENT_SETTING_NUMBER, N_ ("Sample rate"),
    N_ ("If unset, the description's, or else 100 Hz."), "Hz", NULL, 0.01, 100000,
    .advanced = TRUE },
  { NULL },
};

gboolean
custom_open_pipe (EntLink *link, const Description *description, GError **error)
{
  return description->notify
             ? ent_ble_open_pipe (link, description->write, description->notify, error)
             : ent_ble_open_uart (link, error);
}

const EntModule *
entrain_module (void)
{
  static const EntModule module = {
    .abi = ENT_PLUGIN_ABI,
    .id = "custom",
    .title = N_ ("Your own device"),
    .summary = N_ ("Any serial, Bluetooth or network device, from a short description file"),
    .settings = custom_settings,
    .run = custom_run,
    .simulate = custom_simulate,
    .simulator_settings = simulator_settings,
  };

  return &module;
}

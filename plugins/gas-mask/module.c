/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "gas-mask/module.h"

#include <glib/gi18n-lib.h>

static const EntSettingSpec mask_settings[] = {
  { "address", ENT_SETTING_BLUETOOTH, N_ ("Mask"), N_ ("Switch the mask on to find it."),
    .choices = ENT_TERMINAL_IO_SERVICE },
  { "mode", ENT_SETTING_CHOICE, N_ ("Mode"),
    N_ ("Record as the subject breathes, or download the activity that the mask has stored."),
    .fallback = "live", .choices = "live|download" },
  { "retries", ENT_SETTING_INTEGER, N_ ("Retries"),
    N_ ("How often a download asks again for a lost packet."), NULL, "5", 0, 100,
    .advanced = TRUE },
  { "acknowledged", ENT_SETTING_FLAG, N_ ("Acknowledge each packet"),
    N_ ("Downloads one packet at a time. It is slower, and easier on a weak link."),
    .fallback = "false", .advanced = TRUE },
  { "rate", ENT_SETTING_NUMBER, N_ ("Sample rate"), N_ ("The firmware's rate for flow."), "Hz",
    "40", 1, 1000, .advanced = TRUE },
  { "flow-limit", ENT_SETTING_NUMBER, N_ ("Flow limit"),
    N_ ("Where the sensor clips, in either direction, if known."), "L/min", NULL, 1, 3276,
    .advanced = TRUE },
  { "co2-limit", ENT_SETTING_NUMBER, N_ ("CO₂ limit"), N_ ("Where the sensor clips, if known."),
    "%", NULL, 0.1, 100, .advanced = TRUE },
  { "o2-limit", ENT_SETTING_NUMBER, N_ ("O₂ limit"), N_ ("Where the sensor clips, if known."), "%",
    NULL, 0.1, 100, .advanced = TRUE },
  { NULL },
};

static const EntSettingSpec simulator_settings[] = {
  { "o2", ENT_SETTING_FLAG, N_ ("O₂ sensor"), N_ ("Whether one is fitted."), .fallback = "true" },
  { "firmware", ENT_SETTING_CHOICE, N_ ("Firmware"),
    N_ ("Early firmware repeats one counter value."), .fallback = "current",
    .choices = "current|early" },
  { "battery", ENT_SETTING_INTEGER, N_ ("Battery"), N_ ("Its charge."), "%", "85", 0, 100 },
  { "stored", ENT_SETTING_NUMBER, N_ ("Stored activity"),
    N_ ("Its length. With 0 the memory is empty."), "s", "120", 0, 86400 },
  { "stored-ago", ENT_SETTING_NUMBER, N_ ("Time since the activity"),
    N_ ("From its end to the first request for it."), "s", "60", 0, 1e8 },
  { "transfer-rate", ENT_SETTING_NUMBER, N_ ("Download speed"), N_ ("Packets a second, at most."),
    NULL, "5000", 1, 1e6 },
  { NULL },
};

static gboolean
run (EntDevice *device, GError **error)
{
  return g_str_equal (ent_settings_text (ent_device_settings (device), "mode"), "download")
             ? mask_download (device, error)
             : mask_record_live (device, error);
}

const EntModule *
entrain_module (void)
{
  static const EntModule module = {
    .abi = ENT_PLUGIN_ABI,
    .id = "gas-mask",
    .title = N_ ("Gas-exchange mask"),
    .summary = N_ ("Breathing flow, CO₂ and O₂ over Bluetooth LE, live or from the mask's memory"),
    .settings = mask_settings,
    .run = run,
    .simulate = mask_simulate,
    .simulator_settings = simulator_settings,
  };

  return &module;
}

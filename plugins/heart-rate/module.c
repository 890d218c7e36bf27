/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "heart-rate/module.h"

#include <glib/gi18n-lib.h>

#include "heart-rate/protocol.h"

static const EntSettingSpec strap_settings[] = {
  { "address", ENT_SETTING_BLUETOOTH, N_ ("Sensor"),
    N_ ("Most straps can be found only while they are worn."), .choices = HEART_SERVICE },
  { NULL },
};

static const EntSettingSpec simulator_settings[] = {
  { "rr", ENT_SETTING_FLAG, N_ ("RR intervals"), N_ ("Whether the strap sends them."),
    .fallback = "true" },
  { "energy", ENT_SETTING_FLAG, N_ ("Energy"), N_ ("Whether the strap sends the energy expended."),
    .fallback = "false" },
  { "wide", ENT_SETTING_FLAG, N_ ("16-bit rate"), N_ ("Whether the rate takes two bytes."),
    .fallback = "false" },
  { "battery", ENT_SETTING_INTEGER, N_ ("Battery"), N_ ("Its charge."), "%", "85", 0, 100 },
  { "slip", ENT_SETTING_NUMBER, N_ ("Lost contact"), N_ ("The strap is off the skin this long."),
    "s", "0", 0, 1e6 },
  { "slip-at", ENT_SETTING_NUMBER, N_ ("Contact lost at"), N_ ("Counted from each connection."),
    "s", "5", 0, 1e6 },
  { NULL },
};

const EntModule *
entrain_module (void)
{
  static const EntModule module = {
    .abi = ENT_PLUGIN_ABI,
    .id = "heart-rate",
    .title = N_ ("Heart-rate strap"),
    .summary = N_ ("Heart rate and RR intervals from any standard Bluetooth LE sensor"),
    .settings = strap_settings,
    .run = heart_rate_run,
    .simulate = heart_rate_simulate,
    .simulator_settings = simulator_settings,
  };

  return &module;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "belt/module.h"

#include <glib/gi18n-lib.h>

#include "common/belts.h"

static const EntSettingSpec belt_settings[] = {
  { "path", ENT_SETTING_SERIAL, N_ ("Serial port"),
    N_ ("The port that the belt is plugged into.") },
  BELT_FIT_WINDOW_SETTING,
  { NULL },
};

static const EntSettingSpec simulator_settings[] = {
  { "rest", ENT_SETTING_NUMBER, N_ ("Reading at rest"),
    N_ ("After breathing out. Above 233 the belt is too tight."), NULL, "222", 0, 253,
    .advanced = TRUE },
  { NULL },
};

const EntModule *
entrain_module (void)
{
  static const EntModule module = {
    .abi = ENT_PLUGIN_ABI,
    .id = "belt",
    .title = N_ ("Chest belt"),
    .summary = N_ ("Breathing from one optical chest belt on a serial port"),
    .settings = belt_settings,
    .run = belt_run,
    .simulate = belt_simulate,
    .simulator_settings = simulator_settings,
  };

  return &module;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "belt-hub/module.h"

#include <glib/gi18n-lib.h>

#include "common/belts.h"

static const EntSettingSpec hub_settings[] = {
  { "path", ENT_SETTING_SERIAL, N_ ("Serial port"), N_ ("The port that the hub is plugged into.") },
  { "ids", ENT_SETTING_INTEGER_LIST, N_ ("Belts"), N_ ("The ids of up to 32 belts."), NULL, "1", 0,
    255 },
  { "retry", ENT_SETTING_NUMBER, N_ ("Time between tries"),
    N_ ("An unreachable belt is tried again this often. The others wait meanwhile."), "s", "3", 0.2,
    3600, .advanced = TRUE },
  { "timeout", ENT_SETTING_NUMBER, N_ ("Time-out"),
    N_ ("After this long a silence, the belts are registered again."), "s", "1", 0.1, 60,
    .advanced = TRUE },
  BELT_FIT_WINDOW_SETTING,
  { NULL },
};

static const EntSettingSpec simulator_settings[] = {
  { "unreachable", ENT_SETTING_INTEGER_LIST, N_ ("Unreachable belts"),
    N_ ("They cannot be registered until the trouble is over."), NULL, NULL, 0, 255,
    .advanced = TRUE },
  { "lost", ENT_SETTING_INTEGER_LIST, N_ ("Lost belts"), N_ ("Out of reach during the trouble."),
    NULL, NULL, 0, 255, .advanced = TRUE },
  { "failing", ENT_SETTING_INTEGER_LIST, N_ ("Failing belts"),
    N_ ("They report errors during the trouble."), NULL, NULL, 0, 255, .advanced = TRUE },
  { "paused", ENT_SETTING_INTEGER_LIST, N_ ("Paused belts"),
    N_ ("Their wearers do not breathe during the trouble."), NULL, NULL, 0, 255, .advanced = TRUE },
  { "tight", ENT_SETTING_INTEGER_LIST, N_ ("Tight belts"), N_ ("Too tight during the trouble."),
    NULL, NULL, 0, 255, .advanced = TRUE },
  { "loose", ENT_SETTING_INTEGER_LIST, N_ ("Loose belts"), N_ ("Too loose during the trouble."),
    NULL, NULL, 0, 255, .advanced = TRUE },
  { "trouble-at", ENT_SETTING_NUMBER, N_ ("Start of the trouble"),
    N_ ("Counted from the first registration."), "s", "5", 0, 1e6, .advanced = TRUE },
  { "trouble-for", ENT_SETTING_NUMBER, N_ ("Length of the trouble"), NULL, "s", "25", 0, 1e6,
    .advanced = TRUE },
  { NULL },
};

static const EntCommandSpec commands[] = {
  { "lamp-on", N_ ("Light Alert Lamp"), N_ ("The belt's id") },
  { "lamp-off", N_ ("Put Out Alert Lamp"), N_ ("The belt's id") },
  { NULL },
};

const EntModule *
entrain_module (void)
{
  static const EntModule module = {
    .abi = ENT_PLUGIN_ABI,
    .id = "belt-hub",
    .title = N_ ("Chest belt hub"),
    .summary = N_ ("Breathing from up to 32 optical chest belts, through their radio hub"),
    .settings = hub_settings,
    .run = hub_run,
    .simulate = hub_simulate,
    .simulator_settings = simulator_settings,
    .commands = commands,
  };

  return &module;
}

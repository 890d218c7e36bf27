/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "chest-simulator/module.h"

#include <glib/gi18n-lib.h>

#include "chest-simulator/chest.h"

#define ALL_EIGHT "1+2+3+4+5+6+7+8"

static const EntSettingSpec chest_settings[] = {
  { "path", ENT_SETTING_SERIAL, N_ ("Serial port"), N_ ("The port that the drives share.") },
  { "motion", ENT_SETTING_CHOICE, N_ ("Motion"),
    N_ ("With “step”, the panels jump out and in, and rest in between."), .fallback = "breathing",
    .choices = "breathing|step" },
  { "stroke", ENT_SETTING_NUMBER, N_ ("Stroke"), N_ ("With all panels, 12 mm sweeps 2.006 L."),
    "mm", "6", 1, CHEST_LONGEST_STROKE_MM },
  { "rate", ENT_SETTING_NUMBER, N_ ("Breathing rate"), NULL, "breaths/min", "20", 10, 60 },
  { "panels", ENT_SETTING_INTEGER_LIST, N_ ("Moving panels"),
    N_ ("1 and 2 are the upper thorax, 3 the lower rib cage, 4 the abdomen, and 5 to 8 the back."),
    NULL, ALL_EIGHT, 1, CHEST_N_PANELS },
  { "step-speed", ENT_SETTING_INTEGER, N_ ("Speed of a step"), NULL, "mm/s", "50", 1, 200,
    .advanced = TRUE },
  { "step-acceleration", ENT_SETTING_INTEGER, N_ ("Acceleration of a step"), NULL, "mm/s²", "1000",
    1, 5000, .advanced = TRUE },
  { "margin", ENT_SETTING_NUMBER, N_ ("Travel margin"),
    N_ ("The travel limits lie this far beyond both ends of the stroke."), "mm", "1", 0.1, 3,
    .advanced = TRUE },
  { "nodes", ENT_SETTING_INTEGER_LIST, N_ ("Node numbers"),
    N_ ("Those of the eight drives, in the order of their panels."), NULL, ALL_EIGHT, 0, 255,
    .advanced = TRUE },
  { "resolution", ENT_SETTING_NUMBER, N_ ("Resolution"),
    N_ ("The length of one increment. Confirm it with a short stroke."), "µm", "4", 1, 20,
    .advanced = TRUE },
  { "baud", ENT_SETTING_INTEGER, N_ ("Speed of the line"), N_ ("What the drives are set to."),
    "baud", "9600", 9600, 115200, .advanced = TRUE },
  { "timeout", ENT_SETTING_NUMBER, N_ ("Time-out"),
    N_ ("If a drive takes longer to answer, all are disabled."), "s", "0.5", 0.05, 5,
    .advanced = TRUE },
  { NULL },
};

static const EntCommandSpec commands[] = {
  { "arm", N_ ("Arm"),
    .caution = N_ ("The panels will start to move. Keep hands and cables clear of them, and the "
                   "drives' power switch within reach.") },
  { "stop", N_ ("Stop"), .urgent = TRUE },
  { NULL },
};

const EntModule *
entrain_module (void)
{
  static const EntModule module = {
    .abi = ENT_PLUGIN_ABI,
    .id = "chest-simulator",
    .title = N_ ("Chest-wall simulator"),
    .summary = N_ ("A mechanical chest of eight motor-driven panels, for checking motion capture"),
    .settings = chest_settings,
    .run = chest_run,
    .simulate = chest_simulate,
    .commands = commands,
  };

  return &module;
}

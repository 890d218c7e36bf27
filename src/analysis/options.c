/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/options.h"

#include <glib/gi18n-lib.h>

const EntSettingSpec ent_step_options[] = {
  { "acc", ENT_SETTING_TEXT_LIST, N_ ("Accelerometer"),
    N_ ("A sensor and its channels, as LABEL=X or LABEL=X,Y,Z. Repeat it for each sensor.") },
  { "site", ENT_SETTING_CHOICE, N_ ("Sensor site"),
    N_ ("A sensor on a foot or ankle sees strides; one on the trunk sees steps."),
    .choices = "foot|trunk" },
  { "gait", ENT_SETTING_CHOICE, N_ ("Gait"),
    N_ ("For a quadruped, a stride is one cycle of the reference sensor."), .fallback = "biped",
    .choices = "biped|quadruped" },
  { "reference", ENT_SETTING_TEXT, N_ ("Reference sensor"),
    N_ ("The label of the sensor whose contacts start each stride."), .advanced = TRUE },
  { "threshold", ENT_SETTING_NUMBER, N_ ("Threshold"),
    N_ ("The least height of a peak. It replaces automatic detection."), "g" },
  { "radius", ENT_SETTING_NUMBER, N_ ("Radius"),
    N_ ("The least time between two peaks. It replaces automatic detection."), "s", .max = 60 },
  { "prominence", ENT_SETTING_NUMBER, N_ ("Prominence"),
    N_ ("How far a peak must rise above its surroundings. It replaces automatic detection."), "g",
    .max = 1e6, .advanced = TRUE },
  { NULL },
};

const EntSettingSpec ent_breath_options[] = {
  { "breath", ENT_SETTING_TEXT, N_ ("Breathing channel"),
    N_ ("The name or label of the channel that holds breathing.") },
  { "sensor", ENT_SETTING_CHOICE, N_ ("Breathing sensor"),
    N_ ("Whether the channel measures airflow, or the size of the chest."),
    .choices = "flow|belt" },
  { "invert", ENT_SETTING_FLAG, N_ ("Invert"), N_ ("Inspiration points downward in this channel."),
    .fallback = "false" },
  { "integration", ENT_SETTING_CHOICE, N_ ("Integration"),
    N_ ("The rule that turns flow into volume."), .fallback = "trapezoid",
    .choices = "trapezoid|simpson", .advanced = TRUE },
  { NULL },
};

const EntSettingSpec ent_coupling_options[] = {
  { "surrogates", ENT_SETTING_INTEGER, N_ ("Surrogates"),
    N_ ("How many shuffled rhythms the p-value is taken from."), .fallback = "999", .min = 99,
    .max = 100000, .advanced = TRUE },
  { "seed", ENT_SETTING_INTEGER, N_ ("Seed"),
    N_ ("Starts the random shuffles. The same seed gives the same p-value."), .fallback = "1",
    .max = G_MAXINT, .advanced = TRUE },
  { NULL },
};

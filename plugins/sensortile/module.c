/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sensortile/module.h"

#include <glib/gi18n-lib.h>

#include "sensortile/protocol.h"

static const EntSettingSpec sensortile_settings[] = {
  { "address", ENT_SETTING_BLUETOOTH, N_ ("Bluetooth address"),
    .choices = BLUEST_SERVICE "|SensorTile|AM1V|STile" },
  { "motion", ENT_SETTING_FLAG, N_ ("Motion"),
    N_ ("Record the accelerometer, the gyroscope and the magnetometer."), .fallback = "true" },
  { "microphone", ENT_SETTING_FLAG, N_ ("Microphone"),
    N_ ("Record sound at 8 kHz. It takes most of the radio link."), .fallback = "true" },
  { "environment", ENT_SETTING_FLAG, N_ ("Environment"),
    N_ ("Record air pressure, humidity and temperature."), .fallback = "true" },
  { "counts-per-pa", ENT_SETTING_NUMBER, N_ ("Microphone sensitivity"),
    N_ ("It depends on the firmware's volume."), "counts/Pa", "3276.5", 0.001, 1e6,
    .advanced = TRUE },
  { "rate", ENT_SETTING_NUMBER, N_ ("Motion rate"),
    N_ ("The firmware's rate. If the timestamps show another, that is used."), "Hz", "20", 0.1,
    1000, .advanced = TRUE },
  { "environment-rate", ENT_SETTING_NUMBER, N_ ("Environment rate"),
    N_ ("The firmware's rate. If the timestamps show another, that is used."), "Hz", "2", 0.1, 1000,
    .advanced = TRUE },
  { "tick", ENT_SETTING_NUMBER, N_ ("Timestamp tick"),
    N_ ("How long one count of the firmware's timestamps lasts."), "ms", "8", 0.1, 1000,
    .advanced = TRUE },
  { "log-commands", ENT_SETTING_CHOICE, N_ ("Card commands"),
    N_ ("Whether the firmware logs to its card on AudioStart and AudioStop, or on a and s."),
    .fallback = "words", .choices = "words|letters", .advanced = TRUE },
  { NULL },
};

static const EntSettingSpec simulator_settings[] = {
  { "grouping", ENT_SETTING_CHOICE, N_ ("Grouping"),
    N_ ("Whether sensors share characteristics as usual, or each has its own."),
    .fallback = "usual", .choices = "usual|separate" },
  { "first-stamp", ENT_SETTING_INTEGER, N_ ("First timestamp"), N_ ("Timestamps wrap after 65535."),
    NULL, "65400", 0, BLUEST_STAMP_TURN - 1 },
  { NULL },
};

static const EntCommandSpec commands[] = {
  { "start-log", N_ ("Start logging to the card") },
  { "stop-log", N_ ("Stop logging to the card") },
  { NULL },
};

double
sensortile_rate (const EntSettings *settings, guint32 mask)
{
  return ent_settings_number (settings, mask & BLUEST_MOTION_MASK ? "rate" : "environment-rate");
}

const char *
sensortile_log_command (const EntSettings *settings, gboolean start)
{
  if (g_str_equal (ent_settings_text (settings, "log-commands"), "letters"))
    return start ? "a" : "s";
  return start ? "AudioStart" : "AudioStop";
}

const EntModule *
entrain_module (void)
{
  static const EntModule module = {
    .abi = ENT_PLUGIN_ABI,
    .id = "sensortile",
    .title = N_ ("SensorTile"),
    .summary = N_ ("Motion and muscle sound from an ST SensorTile, over Bluetooth LE"),
    .settings = sensortile_settings,
    .run = sensortile_run,
    .simulate = sensortile_simulate,
    .simulator_settings = simulator_settings,
    .commands = commands,
  };

  return &module;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bitalino/module.h"

#include <glib/gi18n-lib.h>

#include "bitalino/protocol.h"

static const EntSettingSpec bitalino_settings[] = {
  { "path", ENT_SETTING_SERIAL, N_ ("Serial port"),
    N_ ("For a board on a cable. Leave it unset to use Bluetooth.") },
  { "address", ENT_SETTING_BLUETOOTH, N_ ("Bluetooth address"),
    N_ ("It is printed on the board's radio module."), .choices = BITALINO_SERVICE "|BITalino" },
  { "link", ENT_SETTING_CHOICE, N_ ("Link"),
    N_ ("With auto, the serial port if one is set, and else classic Bluetooth. Choose le for a "
        "board marked BLE."),
    .fallback = "auto", .choices = "auto|serial|classic|le" },
  { "rate", ENT_SETTING_CHOICE, N_ ("Sample rate"), NULL, "Hz", "1000",
    .choices = "1|10|100|1000" },
  { "channels", ENT_SETTING_INTEGER_LIST, N_ ("Channels"),
    N_ ("The analog ports, such as 1+2+5. A fifth and a sixth have only 6 bits."), NULL, "1", 1,
    BITALINO_PORTS },
  { "sensors", ENT_SETTING_TEXT, N_ ("Sensors"),
    N_ ("One for each channel, joined by +, or one for all: raw (volts), emg, ecg, acc, pzt or "
        "microphone."),
    .fallback = "raw" },
  { "acc-min", ENT_SETTING_TEXT, N_ ("Accelerometer at −1 g"),
    N_ ("The 10-bit code: one for each acc channel, joined by +, or one for all."),
    .fallback = "400", .advanced = TRUE },
  { "acc-max", ENT_SETTING_TEXT, N_ ("Accelerometer at +1 g"),
    N_ ("The 10-bit code: one for each acc channel, joined by +, or one for all."),
    .fallback = "608", .advanced = TRUE },
  { "mv-per-pa", ENT_SETTING_NUMBER, N_ ("Microphone sensitivity"),
    N_ ("At the analog port, after any amplifier."), "mV/Pa", "34.7912", 0.001, 100000,
    .advanced = TRUE },
  { NULL },
};

static const EntSettingSpec simulator_settings[] = {
  { "firmware", ENT_SETTING_CHOICE, N_ ("Firmware"), N_ ("4.0 is a legacy board."),
    .fallback = "5.2", .choices = "4.0|5.1|5.2" },
  { "battery", ENT_SETTING_NUMBER, N_ ("Battery"), NULL, "V", "4", 3, 4.3 },
  { "stray", ENT_SETTING_NUMBER, N_ ("Stray bytes"),
    N_ ("The share of packets with a stray byte in them."), "%", "0", 0, 100 },
  { NULL },
};

static const EntCommandSpec commands[] = {
  { "high", N_ ("Set an output high"), N_ ("The output's number") },
  { "low", N_ ("Set an output low"), N_ ("The output's number") },
  { NULL },
};

BitalinoLink
bitalino_chosen_link (const EntSettings *settings)
{
  const char *link = ent_settings_text (settings, "link");

  if (g_str_equal (link, "auto"))
    return ent_settings_has (settings, "address") && !ent_settings_has (settings, "path")
               ? BITALINO_CLASSIC
               : BITALINO_SERIAL;
  if (g_str_equal (link, "serial"))
    return BITALINO_SERIAL;
  return g_str_equal (link, "le") ? BITALINO_LE : BITALINO_CLASSIC;
}

const EntModule *
entrain_module (void)
{
  static const EntModule module = {
    .abi = ENT_PLUGIN_ABI,
    .id = "bitalino",
    .title = N_ ("BITalino"),
    .summary = N_ ("EMG, ECG and other analog sensors, over Bluetooth or a serial port"),
    .settings = bitalino_settings,
    .run = bitalino_run,
    .simulate = bitalino_simulate,
    .simulator_settings = simulator_settings,
    .commands = commands,
  };

  return &module;
}

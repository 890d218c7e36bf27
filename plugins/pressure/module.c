/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "pressure/module.h"

#include <glib/gi18n-lib.h>

static const EntSettingSpec pressure_settings[] = {
  { "bind", ENT_SETTING_TEXT, N_ ("Listen on"),
    N_ ("This computer's address on the receiver's network. With 127.0.0.1, only programs on this "
        "computer can connect."),
    .fallback = "127.0.0.1" },
  { "port", ENT_SETTING_PORT, N_ ("Port"), N_ ("Each receiver needs a port of its own."),
    .fallback = "30001" },
  { "host", ENT_SETTING_TEXT, N_ ("Connect to"),
    N_ ("The address of a receiver that waits to be called. If unset, Entrain listens."),
    .advanced = TRUE },
  { "path", ENT_SETTING_SERIAL, N_ ("Serial port"),
    N_ ("The port of a receiver that is on a cable. If unset, Entrain uses the network."),
    .advanced = TRUE },
  { "baud", ENT_SETTING_INTEGER, N_ ("Speed of the serial port"), NULL, "baud", "9600", 300, 921600,
    .advanced = TRUE },
  { "rate", ENT_SETTING_NUMBER, N_ ("Highest rate"),
    N_ ("Requests go out no faster than this. The radio link may allow fewer."), "Hz", "50", 0.5,
    1000, .advanced = TRUE },
  { "timeout", ENT_SETTING_NUMBER, N_ ("Time-out"),
    N_ ("A reply that takes longer is left out, because its time is too uncertain."), "s", "0.3",
    0.01, 10, .advanced = TRUE },
  { "adc-offset", ENT_SETTING_NUMBER, N_ ("Converter offset"),
    N_ ("The reading at 0 mmHg, as a share of full scale."), NULL, "0.0625", -1, 1,
    .advanced = TRUE },
  { "amplifier-gain", ENT_SETTING_NUMBER, N_ ("Amplifier gain"),
    N_ ("The gain that the implant's ZSC31014 is set to."), NULL, "192", 1, 1000,
    .advanced = TRUE },
  { "sensitivity", ENT_SETTING_NUMBER, N_ ("Sensitivity"), N_ ("From the sensor's data sheet."),
    "µV/V/mmHg", "5", 0.01, 1000, .advanced = TRUE },
  { NULL },
};

static const EntSettingSpec simulator_settings[] = {
  { "latency", ENT_SETTING_NUMBER, N_ ("Round trip"),
    N_ ("From request to reply. Five bytes take 42 ms at 1.2 kbaud."), "ms", "42", 0, 10000,
    .advanced = TRUE },
  { NULL },
};

PressureSensor
pressure_sensor (const EntSettings *settings)
{
  return (PressureSensor){
    .adc_offset = ent_settings_number (settings, "adc-offset"),
    .amplifier_gain = ent_settings_number (settings, "amplifier-gain"),
    .sensitivity = ent_settings_number (settings, "sensitivity"),
  };
}

static const char *
text_or_null (const EntSettings *settings, const char *key)
{
  const char *text = ent_settings_text (settings, key);

  return text && *text ? text : NULL;
}

const char *
pressure_host (const EntSettings *settings)
{
  return text_or_null (settings, "host");
}

gboolean
pressure_is_serial (const EntSettings *settings)
{
  return text_or_null (settings, "path") != NULL;
}

const EntModule *
entrain_module (void)
{
  static const EntModule module = {
    .abi = ENT_PLUGIN_ABI,
    .id = "pressure",
    .title = N_ ("Pressure implant"),
    .summary = N_ ("Thoracic pressure from an implant, through its radio receiver"),
    .settings = pressure_settings,
    .run = pressure_run,
    .simulate = pressure_simulate,
    .simulator_settings = simulator_settings,
  };

  return &module;
}

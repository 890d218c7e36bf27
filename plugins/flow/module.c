/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "flow/module.h"

#include <glib/gi18n-lib.h>

#include "flow/protocol.h"

static const EntSettingSpec flow_settings[] = {
  { "bind", ENT_SETTING_TEXT, N_ ("Listen on"),
    N_ ("This computer's address on the mask's network. With 127.0.0.1, only programs on this "
        "computer can connect."),
    .fallback = "127.0.0.1" },
  { "port", ENT_SETTING_PORT, N_ ("Port"), N_ ("Each mask needs a port of its own."),
    .fallback = "30000" },
  { "temperature_c", ENT_SETTING_NUMBER, N_ ("Air temperature"),
    N_ ("Converts standard litres to litres in the room. If unset, the room conditions are used."),
    "°C", NULL, -40, 60, .advanced = TRUE },
  { "pressure_hpa", ENT_SETTING_NUMBER, N_ ("Air pressure"),
    N_ ("Converts standard litres to litres in the room. If unset, the room conditions are used."),
    "hPa", NULL, 300, 3000, .advanced = TRUE },
  { "reference_c", ENT_SETTING_NUMBER, N_ ("Reference temperature"),
    N_ ("The temperature of the sensor's standard litre."), "°C", "20", -40, 60, .advanced = TRUE },
  { "format", ENT_SETTING_CHOICE, N_ ("Number format"),
    N_ ("Whether the firmware sends whole standard litres a minute or the sensor's raw counts."),
    .fallback = "slm", .choices = "slm|counts", .advanced = TRUE },
  { "rate", ENT_SETTING_NUMBER, N_ ("Sample rate"),
    N_ ("The firmware's rate. If unset, it is measured."), "Hz", NULL, 1, 10000, .advanced = TRUE },
  { "warm-up", ENT_SETTING_NUMBER, N_ ("Warm-up"),
    N_ ("The time between starting the sensor and starting the stream."), "s", "2", 0, 60,
    .advanced = TRUE },
  { NULL },
};

gboolean
flow_sends_counts (const EntSettings *settings)
{
  return g_str_equal (ent_settings_text (settings, "format"), "counts");
}

double
flow_room_factor (const EntSettings *settings)
{
  return flow_ambient_factor (ent_settings_number (settings, "temperature_c"),
                              ent_settings_number (settings, "pressure_hpa"),
                              ent_settings_number (settings, "reference_c"));
}

const EntModule *
entrain_module (void)
{
  static const EntModule module = {
    .abi = ENT_PLUGIN_ABI,
    .id = "flow",
    .title = N_ ("Flow mask"),
    .summary = N_ ("Breathing flow from a mask with a Sensirion SFM3000, over Wi-Fi"),
    .settings = flow_settings,
    .run = flow_run,
    .simulate = flow_simulate,
  };

  return &module;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "trigno/module.h"

#include <glib/gi18n-lib.h>

#include "trigno/protocol.h"

static const EntSettingSpec trigno_settings[] = {
  { "host", ENT_SETTING_TEXT, N_ ("Computer"),
    N_ ("The name or address of the computer that runs the Trigno Control Utility."),
    .fallback = "127.0.0.1" },
  { "port", ENT_SETTING_PORT, N_ ("Command port"), N_ ("The data ports are the next four."), NULL,
    "50040", 1, G_MAXUINT16 - 4 },
  { "emg", ENT_SETTING_INTEGER_LIST, N_ ("EMG sensors"),
    N_ ("Sensor numbers, such as 9+10. With neither list, all paired sensors are recorded."),
    .min = 1, .max = TRIGNO_N_SLOTS },
  { "acc", ENT_SETTING_INTEGER_LIST, N_ ("Accelerometers"),
    N_ ("Sensor numbers, such as 1+2. With neither list, all paired sensors are recorded."),
    .min = 1, .max = TRIGNO_N_SLOTS },
  { "ports", ENT_SETTING_CHOICE, N_ ("Data ports"),
    N_ ("The legacy ports are the first two, and the Avanti ports the last two."),
    .fallback = "auto", .choices = "auto|legacy|avanti", .advanced = TRUE },
  { "ask", ENT_SETTING_FLAG, N_ ("Ask the server"),
    N_ ("Switch this off for a server that is upset by questions about its sensors."),
    .fallback = "true", .advanced = TRUE },
  { "endian", ENT_SETTING_CHOICE, N_ ("Byte order"),
    N_ ("With “auto”, it is taken from the server's answer, or else from the data."),
    .fallback = "auto", .choices = "auto|little|big", .advanced = TRUE },
  { NULL },
};

static const EntSettingSpec simulator_settings[] = {
  { "server", ENT_SETTING_CHOICE, N_ ("Server"),
    N_ ("A classic one has only the legacy ports. A start-stop one also refuses all questions, and "
        "a silent one answers nothing."),
    .fallback = "avanti", .choices = "avanti|classic|start-stop|silent", .advanced = TRUE },
  { "paired", ENT_SETTING_INTEGER_LIST, N_ ("Paired sensors"), N_ ("If unset, all 16."), .min = 1,
    .max = TRIGNO_N_SLOTS, .advanced = TRUE },
  { "dead", ENT_SETTING_INTEGER_LIST, N_ ("Dead sensors"), N_ ("These send exact zeros."), .min = 1,
    .max = TRIGNO_N_SLOTS, .advanced = TRUE },
  { "mode", ENT_SETTING_INTEGER, N_ ("Sensor mode"), N_ ("The Avanti mode of every sensor."), NULL,
    "3", 0, 84, .advanced = TRUE },
  { "compatibility", ENT_SETTING_FLAG, N_ ("Backwards compatibility"),
    N_ ("Without it, the ports run at the sensors' own rates."), .fallback = "true",
    .advanced = TRUE },
  { "upsample", ENT_SETTING_FLAG, N_ ("Upsampling"),
    N_ ("With backwards compatibility, EMG is sent at 2000 Hz."), .fallback = "true",
    .advanced = TRUE },
  { "index-base", ENT_SETTING_INTEGER, N_ ("First start index"),
    N_ ("Whether STARTINDEX counts from 0 or from 1."), NULL, "1", 0, 1, .advanced = TRUE },
  { "big-endian", ENT_SETTING_FLAG, N_ ("Big-endian data"),
    N_ ("As when an earlier client has left the server so."), .fallback = "false",
    .advanced = TRUE },
  { "start-delay", ENT_SETTING_NUMBER, N_ ("Start delay"),
    N_ ("From START to the first sample. A real base takes about 2 s."), "s", "0", 0, 60,
    .advanced = TRUE },
  { NULL },
};

const EntModule *
entrain_module (void)
{
  static const EntModule module = {
    .abi = ENT_PLUGIN_ABI,
    .id = "trigno",
    .title = N_ ("Delsys Trigno"),
    .summary = N_ ("Wireless EMG and accelerometers, through the Trigno Control Utility"),
    .settings = trigno_settings,
    .run = trigno_run,
    .simulate = trigno_simulate,
    .simulator_settings = simulator_settings,
  };

  return &module;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "acquire/simulator-private.h"
#include "core/settings.h"

static const EntSettingSpec common_settings[] = {
  { "cadence", ENT_SETTING_NUMBER, N_ ("Cadence"), N_ ("How fast the virtual subject runs."),
    "steps/min", "168", 40, 300 },
  { "ratio", ENT_SETTING_CHOICE, N_ ("Coupling ratio"),
    N_ ("Strides to breaths. With “free”, breathing ignores the stride."), .fallback = "2:1",
    .choices = "1:1|3:2|2:1|5:2|3:1|4:1|5:1|free" },
  { "tidal", ENT_SETTING_NUMBER, N_ ("Tidal volume"),
    N_ ("If unset, 1.2 L, and less above 42 breaths a minute."), "L", NULL, 0.05, 6 },
  { "exercise", ENT_SETTING_CHOICE, N_ ("Exercise"),
    N_ ("In a ramp, breathing and the heart follow a rising load, and not the stride."),
    .fallback = "constant", .choices = "constant|ramp" },
  { "ramp-length", ENT_SETTING_NUMBER, N_ ("Ramp length"),
    N_ ("From the end of the warm-up to exhaustion."), "s", "720", 300, 7200, .advanced = TRUE },
  { "ramp-start", ENT_SETTING_NUMBER, N_ ("Ramp start"),
    N_ ("When the warm-up begins, on the monotonic clock. If unset, with the first sample."), "s",
    NULL, -1e9, 1e9, .advanced = TRUE },
  { "peak-vo2", ENT_SETTING_NUMBER, N_ ("Peak VO₂"), N_ ("At the end of a ramp."), "mL/min", "3500",
    500, 8000, .advanced = TRUE },
  { "vt1", ENT_SETTING_NUMBER, N_ ("VT1"), N_ ("VO₂ at a ramp's first threshold, of the peak."),
    "%", "60", 30, 100, .advanced = TRUE },
  { "vt2", ENT_SETTING_NUMBER, N_ ("VT2"), N_ ("VO₂ at a ramp's second threshold, of the peak."),
    "%", "85", 30, 100, .advanced = TRUE },
  { "fatigue", ENT_SETTING_NUMBER, N_ ("Muscle fatigue"),
    N_ ("The muscles hold a load, and tire with this time constant. With 0 they never tire."), "s",
    "0", 0, 1e6 },
  { "seed", ENT_SETTING_INTEGER, N_ ("Seed"),
    N_ ("Simulators with the same seed, pace, breathing and exercise see the same subject."), NULL,
    "1", 0, G_MAXINT, .advanced = TRUE },
  { "pattern", ENT_SETTING_CHOICE, N_ ("Signal"),
    N_ ("With “clock”, each sample tells when it was taken, for checking the timing."),
    .fallback = "subject", .choices = "subject|clock", .advanced = TRUE },
  { "noise", ENT_SETTING_NUMBER, N_ ("Noise"), N_ ("A multiple of the sensor's usual noise."), NULL,
    "1", 0, 1000, .advanced = TRUE },
  { "sensor-gain", ENT_SETTING_NUMBER, N_ ("Sensor gain"),
    N_ ("An error for a calibration to find."), NULL, "1", 0.01, 100, .advanced = TRUE },
  { "sensor-offset", ENT_SETTING_NUMBER, N_ ("Sensor offset"),
    N_ ("An error for a calibration to find, in the signal's unit."), NULL, "0", -1000, 1000,
    .advanced = TRUE },
  { "drift", ENT_SETTING_NUMBER, N_ ("Clock drift"),
    N_ ("How much too fast the device's clock runs."), "ppm", "0", -50000, 50000,
    .advanced = TRUE },
  { "jitter", ENT_SETTING_NUMBER, N_ ("Jitter"), N_ ("Each packet is delayed by up to this much."),
    "ms", "0", 0, 1000, .advanced = TRUE },
  { "stall", ENT_SETTING_NUMBER, N_ ("Stall"),
    N_ ("Packets are held for this long, then sent in a burst."), "s", "0", 0, 3600,
    .advanced = TRUE },
  { "stall-at", ENT_SETTING_NUMBER, N_ ("First stall"), N_ ("Counted from the first sample."), "s",
    "5", 0, 1e6, .advanced = TRUE },
  { "stall-every", ENT_SETTING_NUMBER, N_ ("Time between stalls"), N_ ("With 0 there is only one."),
    "s", "0", 0, 1e6, .advanced = TRUE },
  { "loss", ENT_SETTING_NUMBER, N_ ("Loss"), N_ ("The share of packets that never arrive."), "%",
    "0", 0, 100, .advanced = TRUE },
  { "disconnect-at", ENT_SETTING_NUMBER, N_ ("Disconnect"),
    N_ ("The connection drops once, this long after the first sample."), "s", NULL, 0, 1e6,
    .advanced = TRUE },
  { NULL },
};

const EntSettingSpec *
ent_simulator_common_settings (void)
{
  return common_settings;
}

static EntRamp
read_ramp (const EntSettings *settings)
{
  if (!g_str_equal (ent_settings_text (settings, "exercise"), "ramp"))
    return (EntRamp){ 0 };
  return (EntRamp){
    .length = ent_settings_number (settings, "ramp-length"),
    .start = ent_settings_number (settings, "ramp-start"),
    .peak_vo2 = ent_settings_number (settings, "peak-vo2") / 1000,
    .vt1 = ent_settings_number (settings, "vt1") / 100,
    .vt2 = ent_settings_number (settings, "vt2") / 100,
  };
}

EntSubject
ent_simulator_read_subject (const EntSettings *settings)
{
  const char *ratio = ent_settings_text (settings, "ratio");
  const char *colon = strchr (ratio, ':');

  return (EntSubject){
    .cadence = ent_settings_number (settings, "cadence"),
    .ratio = colon ? g_ascii_strtod (ratio, NULL) / g_ascii_strtod (colon + 1, NULL) : 0,
    .tidal = ent_settings_has (settings, "tidal") ? ent_settings_number (settings, "tidal") : 0,
    .seed = ent_settings_integer (settings, "seed"),
    .ramp = read_ramp (settings),
    .fatigue = ent_settings_number (settings, "fatigue"),
    .tired_from = NAN,
  };
}

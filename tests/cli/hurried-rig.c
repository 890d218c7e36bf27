/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/entrain-plugin.h"

/* A plugin that delivers what a full Trigno rig does, but as fast as it is taken. */

#define FRAME 0.0135
#define N_EMG 16
#define N_ACC 48

static const EntSettingSpec settings[] = {
  { "minutes", ENT_SETTING_NUMBER, "Length", .fallback = "1" },
  { NULL },
};

static EntOutlet *
open_stream (EntDevice *device, const char *name, guint n_channels, guint rows_per_frame)
{
  EntChannelSpec channels[N_ACC];

  for (guint i = 0; i < n_channels; i++)
    channels[i] = (EntChannelSpec){ name, "", ENT_KIND_OTHER };
  return ent_device_open_stream (
      device,
      &(EntStreamSpec){ name, channels, n_channels, ENT_TIMING_CLOCKED, rows_per_frame / FRAME });
}

static gboolean
run (EntDevice *device, GError **error)
{
  static const float rows[27 * N_EMG];
  EntOutlet *emg = open_stream (device, "emg", N_EMG, 27);
  EntOutlet *acc = open_stream (device, "acc", N_ACC, 2);
  guint n_frames =
      (guint) (ent_settings_number (ent_device_settings (device), "minutes") * 60 / FRAME);
  double start = ent_now ();

  for (guint i = 1; i <= n_frames; i++) {
    double arrival = start + i * FRAME + g_random_double () * 0.01;

    ent_outlet_push (emg, rows, 27, arrival);
    ent_outlet_push (acc, rows, 2, arrival);
  }
  ent_device_battery (device, 9);
  ent_sleep_until (INFINITY, ent_device_cancellable (device));
  return TRUE;
}

const EntModule *
entrain_module (void)
{
  static const EntModule module = { ENT_PLUGIN_ABI, "hurried-rig", "Hurried rig",
                                    .settings = settings, .run = run };

  return &module;
}

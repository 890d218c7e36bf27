/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <string.h>

#include "acquire/entrain-plugin.h"

/* A plugin that delivers what a full Trigno rig does, but as fast as it is taken. The samples
 * are noise, except that the first channel of each stream counts its rows from 1. */

#define FRAME 0.0135
#define N_EMG 16
#define N_ACC 48
#define N_NOISE 65536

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

static void
push_frame (EntOutlet *outlet, const float *noise, guint n_channels, guint n_rows, guint frame,
            double arrival)
{
  float rows[27 * N_EMG];

  memcpy (rows, noise + frame % (N_NOISE - G_N_ELEMENTS (rows)),
          sizeof (float) * n_rows * n_channels);
  for (gsize i = 0; i < n_rows; i++)
    rows[i * n_channels] = (float) ((gsize) frame * n_rows + i + 1);
  ent_outlet_push (outlet, rows, n_rows, arrival);
}

static gboolean
run (EntDevice *device, GError **error)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autofree float *noise = g_new (float, N_NOISE);
  EntOutlet *emg = open_stream (device, "emg", N_EMG, 27);
  EntOutlet *acc = open_stream (device, "acc", N_ACC, 2);
  guint n_frames =
      (guint) (ent_settings_number (ent_device_settings (device), "minutes") * 60 / FRAME);
  double start = ent_now ();

  for (guint i = 0; i < N_NOISE; i++)
    noise[i] = (float) g_rand_double_range (random, -1, 1);
  for (guint i = 0; i < n_frames; i++) {
    double arrival = start + (i + 1) * FRAME + g_rand_double (random) * 0.01;

    push_frame (emg, noise, N_EMG, 27, i, arrival);
    push_frame (acc, noise, N_ACC, 2, i, arrival);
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

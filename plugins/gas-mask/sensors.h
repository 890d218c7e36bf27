/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "gas-mask/protocol.h"

/* The simulated mask's sensors. Set the first two members and zero the rest. */
typedef struct {
  EntSimulator *simulator;
  MaskKind kind;

  guint64 n_samples;
  guint16 n_breaths;
  float flow[MASK_SAMPLES];
  double lowest_flow; /* since the last gas packet */
  double lowest_at;
} Sensors;

/* Takes the next sample, at `time`. Returns how many packets that completes. */
guint sensors_sample (Sensors *sensors, double time, MaskPacket packets[2]);

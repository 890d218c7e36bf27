/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "bitalino/protocol.h"

typedef enum {
  BITALINO_RAW,
  BITALINO_EMG,
  BITALINO_ECG,
  BITALINO_ACC,
  BITALINO_PZT,
  BITALINO_MICROPHONE,
} BitalinoSensor;

/* One analog port: value = per_code × (code − zero), for a 10-bit code. */
typedef struct {
  gboolean used;
  BitalinoSensor sensor;
  double zero;
  double per_code;
} BitalinoInput;

/* What the settings say is plugged into A1 to A6. */
gboolean bitalino_inputs_read (const EntSettings *settings, gboolean legacy,
                               BitalinoInput inputs[BITALINO_PORTS], GError **error);

float bitalino_input_value (const BitalinoInput *input, guint code);
guint16 bitalino_input_code (const BitalinoInput *input, double value);

/* The channels of the ports in use, in the order of a frame. Returns how many. */
guint bitalino_inputs_describe (const BitalinoInput inputs[BITALINO_PORTS],
                                EntChannelSpec channels[BITALINO_PORTS]);

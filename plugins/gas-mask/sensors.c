/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "gas-mask/sensors.h"

#include <string.h>

/* Flow beyond this, in L/min, is a breath and not noise. */
#define BREATH_THRESHOLD 3.0

static float
read_sensor (const Sensors *sensors, EntSignal signal, const char *limit_key, double time)
{
  double limit = ent_settings_number (ent_simulator_settings (sensors->simulator), limit_key);
  double value = ent_simulator_sample (sensors->simulator, signal, 0, time);

  return (float) fmax (-limit, fmin (limit, value));
}

static MaskPacket
analyse_breath (Sensors *sensors)
{
  gboolean has_o2 = ent_settings_flag (ent_simulator_settings (sensors->simulator), "o2");
  MaskPacket packet = { sensors->kind, MASK_GAS, sensors->n_breaths++ };

  packet.gas.co2 = read_sensor (sensors, ENT_SIGNAL_CO2, "co2-limit", sensors->lowest_at);
  packet.gas.o2 =
      has_o2 ? read_sensor (sensors, ENT_SIGNAL_O2, "o2-limit", sensors->lowest_at) : NAN;
  packet.gas.sample = (guint32) sensors->n_samples;
  sensors->lowest_flow = 0;
  return packet;
}

guint
sensors_sample (Sensors *sensors, double time, MaskPacket packets[2])
{
  float flow = read_sensor (sensors, ENT_SIGNAL_FLOW, "flow-limit", time);
  guint place = sensors->n_samples % MASK_SAMPLES;
  guint count = 0;

  sensors->flow[place] = flow;
  if (place == MASK_SAMPLES - 1) {
    packets[0] =
        (MaskPacket){ sensors->kind, MASK_FLOW, (guint16) (sensors->n_samples / MASK_SAMPLES) };
    memcpy (packets[count++].flow, sensors->flow, sizeof sensors->flow);
  }
  if (flow < sensors->lowest_flow) {
    sensors->lowest_flow = flow;
    sensors->lowest_at = time;
  }
  if (flow > BREATH_THRESHOLD && sensors->lowest_flow < -BREATH_THRESHOLD)
    packets[count++] = analyse_breath (sensors);
  sensors->n_samples++;
  return count;
}

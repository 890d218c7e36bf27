/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "pressure/protocol.h"

#include <math.h>

#define FULL_SCALE (1 << 14)

PressureReply
pressure_decode (const guint8 bytes[PRESSURE_REPLY_SIZE])
{
  return (PressureReply){
    .status = bytes[0] >> 6,
    .bridge = (bytes[0] << 8 | bytes[1]) & (FULL_SCALE - 1),
    .temperature = (bytes[2] << 8 | bytes[3]) >> 5,
  };
}

void
pressure_encode (const PressureReply *reply, guint8 bytes[PRESSURE_REPLY_SIZE])
{
  bytes[0] = reply->status << 6 | reply->bridge >> 8;
  bytes[1] = reply->bridge & 0xff;
  bytes[2] = reply->temperature >> 3;
  bytes[3] = reply->temperature << 5 & 0xff;
}

static double
full_scale_mmhg (const PressureSensor *sensor)
{
  return 1e6 / (sensor->amplifier_gain * sensor->sensitivity);
}

double
pressure_to_mmhg (const PressureSensor *sensor, guint bridge)
{
  return ((double) bridge / FULL_SCALE - sensor->adc_offset) * full_scale_mmhg (sensor);
}

guint
pressure_to_bridge (const PressureSensor *sensor, double mmhg)
{
  double bridge = round ((mmhg / full_scale_mmhg (sensor) + sensor->adc_offset) * FULL_SCALE);

  return (guint) CLAMP (bridge, 0, FULL_SCALE - 1);
}

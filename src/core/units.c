/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/units.h"

#include <math.h>

#include "core/kinds.h"

#define STANDARD_GRAVITY 9.80665

typedef enum {
  ACCELERATION,
  FLOW,
  PRESSURE,
  VOLTAGE,
  VOLUME,
  LENGTH,
  TIME,
  RATE,
  SHARE,
  SPEED,
  POWER,
} Quantity;

typedef struct {
  Quantity quantity;
  double size;
  const char *spellings[8];
} Unit;

static const Unit units[] = {
  { ACCELERATION, STANDARD_GRAVITY, { "g" } },
  { ACCELERATION, STANDARD_GRAVITY / 1000, { "mg" } },
  { ACCELERATION, 1, { "m/s²", "m/s2", "m/s^2", "m/s/s", "ms-2", "ms2", "mps2" } },
  { FLOW, 1, { "L/min", "lpm", "slm", "slpm" } },
  { FLOW, 60, { "L/s", "lps", "L/sec" } },
  { FLOW, 0.06, { "mL/s" } },
  { FLOW, 0.001, { "mL/min" } },
  { PRESSURE, 1, { "Pa" } },
  { PRESSURE, 100, { "hPa", "mbar" } },
  { PRESSURE, 1000, { "kPa" } },
  { PRESSURE, 133.322387415, { "mmHg" } },
  { PRESSURE, 98.0665, { "cmH2O", "cmH₂O" } },
  { VOLTAGE, 1, { "V", "volt", "volts" } },
  { VOLTAGE, 1e-3, { "mV" } },
  { VOLTAGE, 1e-6, { "µV", "uV", "μV" } },
  { VOLUME, 1, { "L" } },
  { VOLUME, 1e-3, { "mL" } },
  { LENGTH, 1, { "m" } },
  { LENGTH, 1e-2, { "cm" } },
  { LENGTH, 1e-3, { "mm" } },
  { TIME, 1, { "s", "sec", "secs", "second", "seconds" } },
  { TIME, 1e-3, { "ms", "msec", "millis", "milliseconds" } },
  { TIME, 1e-6, { "µs", "us", "μs", "microseconds" } },
  { TIME, 1e-9, { "ns", "nanoseconds" } },
  { TIME, 60, { "min", "minutes" } },
  { TIME, 3600, { "h", "hours" } },
  { RATE, 1, { "1/min", "/min", "min-1" } },
  { RATE, 1, { "bpm" } },
  { SHARE, 1, { "%" } },
  { SHARE, 100, { "fraction" } },
  { SPEED, 1, { "km/h", "kph", "kmh" } },
  { SPEED, 3.6, { "m/s" } },
  { SPEED, 0.06, { "m/min" } },
  { SPEED, 1.609344, { "mph" } },
  { POWER, 1, { "W", "watt", "watts" } },
};

static const Unit *
find_unit (const char *spelling)
{
  for (gsize i = 0; spelling && i < G_N_ELEMENTS (units); i++)
    for (const char *const *known = units[i].spellings; *known; known++)
      if (g_ascii_strcasecmp (*known, spelling) == 0)
        return &units[i];
  return NULL;
}

const char *
ent_unit_canonical (const char *unit)
{
  const Unit *found = find_unit (unit);

  return found ? found->spellings[0] : NULL;
}

const char *
ent_unit_kind (const char *unit)
{
  const Unit *found = find_unit (unit);

  if (!found)
    return NULL;
  switch (found->quantity) {
  case ACCELERATION:
    return ENT_KIND_ACCELERATION;
  case FLOW:
    return ENT_KIND_FLOW;
  case PRESSURE:
    return ENT_KIND_PRESSURE;
  case VOLUME:
    return ENT_KIND_VOLUME;
  default:
    return NULL;
  }
}

double
ent_unit_factor (const char *from, const char *to)
{
  const Unit *source = find_unit (from);
  const Unit *target = find_unit (to);

  if (!source || !target || source->quantity != target->quantity)
    return NAN;
  return source->size / target->size;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "chest-simulator/chest.h"

#include <math.h>

#define MM3_PER_L 1e6
#define SLOWEST_MM_S 1.0
/* Of a stroke's time, for speeding up and again for slowing down. */
#define RAMP_SHARE 0.25

static const struct {
  const char *name;
  double area; /* mm² */
} panels[CHEST_N_PANELS] = {
  { "upper_thorax_right", 120 * 150 }, { "upper_thorax_left", 120 * 150 },
  { "lower_rib_cage", 220 * 115 },     { "abdomen", 232 * 79 },
  { "upper_back_right", 125 * 160 },   { "upper_back_left", 125 * 160 },
  { "middle_back", 260 * 110 },        { "lower_back", 270 * 70 },
};

const char *
chest_panel_name (guint panel)
{
  return panels[panel].name;
}

static double
total_area (void)
{
  double area = 0;

  for (guint i = 0; i < CHEST_N_PANELS; i++)
    area += panels[i].area;
  return area;
}

double
chest_weighted_mean (const double values[CHEST_N_PANELS])
{
  double sum = 0;

  for (guint i = 0; i < CHEST_N_PANELS; i++)
    sum += panels[i].area * values[i];
  return sum / total_area ();
}

double
chest_volume (const double mm[CHEST_N_PANELS])
{
  return chest_weighted_mean (mm) * total_area () / MM3_PER_L;
}

double
chest_slowest_rate (double stroke)
{
  return 30 * (1 - RAMP_SHARE) * SLOWEST_MM_S / stroke;
}

/* The acceleration makes up for rounding the speed. It is itself rounded up, so that a panel is at
 * rest before it turns. */
gboolean
chest_profile_for_breathing (double stroke, double per_minute, ChestProfile *profile)
{
  double time = 30 / per_minute;
  double mean_speed = stroke / time;
  double speed = fmax (round (mean_speed / (1 - RAMP_SHARE)), floor (1.1 * mean_speed) + 1);

  profile->speed = (int) speed;
  profile->acceleration = (int) ceil (speed / (time - stroke / speed));
  return per_minute >= chest_slowest_rate (stroke);
}

/* A short move never gets up to speed. */
static double
top_speed (const ChestProfile *profile, double distance)
{
  return fmin (profile->speed, sqrt (distance * profile->acceleration));
}

double
chest_profile_duration (const ChestProfile *profile, double distance)
{
  double speed = top_speed (profile, distance);

  return speed > 0 ? distance / speed + speed / profile->acceleration : 0;
}

double
chest_profile_travel (const ChestProfile *profile, double distance, double time)
{
  double speed = top_speed (profile, distance);
  double ramp = speed / profile->acceleration;
  double left = chest_profile_duration (profile, distance) - time;

  if (left <= 0)
    return distance;
  if (left < ramp)
    return distance - profile->acceleration * left * left / 2;
  return time < ramp ? profile->acceleration * time * time / 2 : speed * (time - ramp / 2);
}

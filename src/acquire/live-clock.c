/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/live-clock.h"

#include <math.h>

/* How fast times creep towards late arrivals, as a share of the time that passes. */
#define KNOWN_RATE_CREEP 0.005
#define ESTIMATED_RATE_CREEP 0.05
/* Until then an estimated rate is too rough to predict from. */
#define SETTLING_TIME 0.5
/* Reads that all come this late, for this long, mean loss and not a stall. */
#define LOSS_LATENESS 0.15
#define LOSS_EVIDENCE 0.5
/* The silence of a stall is no evidence. */
#define LONGEST_COUNTED_PAUSE 0.1
#define GUESSED_PERIOD 0.001

void
ent_live_clock_init (EntLiveClock *clock, double rate)
{
  *clock =
      (EntLiveClock){ .period = rate > 0 ? 1 / rate : GUESSED_PERIOD, .estimated = !(rate > 0) };
}

static double
lasting_lateness (EntLiveClock *clock, double lateness, double pause)
{
  if (lateness < LOSS_LATENESS) {
    clock->late_for = 0;
    return 0;
  }
  clock->least_lateness = clock->late_for > 0 ? fmin (clock->least_lateness, lateness) : lateness;
  clock->late_for += CLAMP (pause, 1e-6, LONGEST_COUNTED_PAUSE);
  if (clock->late_for < LOSS_EVIDENCE)
    return 0;
  clock->late_for = 0;
  return clock->least_lateness;
}

double
ent_live_clock_advance (EntLiveClock *clock, gsize n_rows, double arrival)
{
  double pause = arrival - clock->last_arrival;

  if (clock->first_rows == 0) {
    clock->n_rows = clock->first_rows = n_rows;
    clock->first_arrival = clock->last_arrival = clock->last_time = arrival;
    return 0;
  }
  clock->n_rows += n_rows;
  clock->last_arrival = arrival;

  double elapsed = arrival - clock->first_arrival;
  gboolean settling = clock->estimated && elapsed < SETTLING_TIME;
  double predicted = clock->last_time + n_rows * clock->period;
  double lateness = arrival - predicted;
  double lost = settling ? 0 : lasting_lateness (clock, lateness, pause);
  double creep =
      (clock->estimated ? ESTIMATED_RATE_CREEP : KNOWN_RATE_CREEP) * n_rows * clock->period;

  clock->first_arrival += lost;
  clock->last_time = settling ? arrival : predicted + fmin (lateness, lost + creep);
  if (clock->estimated && elapsed > lost &&
      (lateness < LOSS_LATENESS || clock->period == GUESSED_PERIOD))
    clock->period = (elapsed - lost) / (double) (clock->n_rows - clock->first_rows);
  return lost;
}

void
ent_live_clock_skip (EntLiveClock *clock, gsize n_rows)
{
  clock->n_rows += n_rows;
  clock->last_time += n_rows * clock->period;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sensortile/pace.h"

#include <math.h>
#include <stdlib.h>

#define RATE_TOLERANCE 0.03
#define PHASE_KEPT 0.9

static int
compare_steps (const void *a, const void *b)
{
  return (int) *(const guint *) a - (int) *(const guint *) b;
}

void
pace_init (Pace *pace, double expected, const guint *steps, guint n_steps)
{
  *pace = (Pace){ expected };
  if (n_steps >= 2) {
    g_autofree guint *sorted = g_memdup2 (steps, n_steps * sizeof *steps);

    qsort (sorted, n_steps, sizeof *sorted, compare_steps);

    /* The longer steps hold losses. */
    guint median = sorted[(n_steps - 1) / 2];
    for (guint i = 0; i < n_steps && sorted[i] <= fmax (median + 1, 1.5 * median); i++) {
      pace->n_ticks += sorted[i];
      pace->n_periods++;
    }

    /* Each unbroken run of steps may be a tick out. */
    double slack = RATE_TOLERANCE * pace->n_ticks + 1 + (n_steps - pace->n_periods);
    pace->measured = pace->n_ticks > 0 && fabs (pace->n_ticks - pace->n_periods * expected) > slack;
  }
  if (pace->measured)
    pace->period = pace->n_ticks / pace->n_periods;
  /* The first timestamp may have been rounded down by a whole tick. */
  pace->phase = -0.5 / pace->period;
}

/* A tick can be most of a period, so one step alone cannot tell: its rounding is carried along. */
guint
pace_advance (Pace *pace, guint step)
{
  double periods = pace->phase + step / pace->period;
  double whole = fmax (1, round (periods));

  /* A period that is only measured is not sure enough for that. */
  if (pace->measured && step < pace->period + 1)
    whole = 1;
  pace->phase = PHASE_KEPT * CLAMP (periods - whole, -0.5, 0.5);
  if (pace->measured && whole <= 2) {
    pace->n_ticks += step;
    pace->n_periods += whole;
    pace->period = pace->n_ticks / pace->n_periods;
  }
  return (guint) whole - 1;
}

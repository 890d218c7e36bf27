/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "common/counter.h"

#include <math.h>

/* The first packets may have been this late. After as long again, some have been prompt. */
#define MOST_OPENING_LEAD_S 2.0
#define MOST_LEAD_S 0.25
/* The device's clock may be this much too fast. */
#define MOST_DRIFT 0.02
/* Packets that keep their pace for this long are no backlog, however far behind the count is. */
#define LAG_FORGOTTEN_IN_S 20.0

static gboolean
is_too_far (const PacketCounter *counter, guint64 steps)
{
  gboolean opening = counter->last_arrival - counter->first_arrival < MOST_OPENING_LEAD_S;

  if (counter->period > 0)
    return counter->lead > (opening ? MOST_OPENING_LEAD_S : MOST_LEAD_S);
  return steps > counter->modulus / 2;
}

gint64
packet_counter_advance (PacketCounter *counter, guint64 value, double arrival)
{
  guint64 steps = (value % counter->modulus + counter->modulus - counter->last) % counter->modulus;
  double counted = (double) steps * counter->period;
  double elapsed = arrival - counter->last_arrival;

  counter->last = value % counter->modulus;
  counter->last_arrival = arrival;
  if (!counter->started) {
    counter->started = TRUE;
    counter->first_arrival = arrival;
    return 0;
  }

  counter->lead *= exp (-CLAMP (elapsed, 0, counted) / LAG_FORGOTTEN_IN_S);
  counter->lead += counted - elapsed * (1 + MOST_DRIFT);
  if (steps > 1 && is_too_far (counter, steps)) {
    counter->lead = 0;
    return COUNTER_RESET;
  }
  counter->lead = fmin (counter->lead, 0);
  return steps == 0 ? COUNTER_REPEATED : (gint64) steps - 1;
}

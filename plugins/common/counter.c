/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "common/counter.h"

#include <math.h>

/* The first packet may have been this late, and the device's clock may be this much too fast. */
#define MOST_LEAD_S 2.0
#define MOST_DRIFT 0.02

gint64
packet_counter_advance (PacketCounter *counter, guint64 value, double arrival)
{
  guint64 steps = (value + counter->modulus - counter->last) % counter->modulus;
  gboolean started = counter->started;
  double elapsed = arrival - counter->last_arrival;

  counter->started = TRUE;
  counter->last = value;
  counter->last_arrival = arrival;
  if (!started)
    return 0;
  if (steps == 0)
    return COUNTER_REPEATED;

  counter->lead += (double) steps * counter->period - elapsed * (1 + MOST_DRIFT);
  if (steps > 1 &&
      (counter->period > 0 ? counter->lead > MOST_LEAD_S : steps > counter->modulus / 2)) {
    counter->lead = 0;
    return COUNTER_RESET;
  }
  counter->lead = fmin (counter->lead, 0);
  return (gint64) steps - 1;
}

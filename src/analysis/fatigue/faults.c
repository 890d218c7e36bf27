/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/fatigue/scan.h"
#include "dsp/levels.h"

#define ZEROS_S 0.1
#define FEWEST_REPEATS 5
#define SMALLEST_PILE 10
/* Limits and samples are rounded to single precision, perhaps differently. */
#define LIMIT_MARGIN 1e-6
#define NEAR_SHARE 0.02 /* of a window's range */

EntSampleRun
ent_next_dead_run (const double *x, gsize from, gsize count, double rate)
{
  for (gsize end = from; end < count;) {
    gsize i = end + ent_find_stall (x + end, count - end);

    if (i == count)
      break;
    end = i + 1;
    if (!isfinite (x[i])) {
      while (end < count && !isfinite (x[end]))
        end++;
      return (EntSampleRun){ i, end };
    }
    while (end < count && x[end] == x[i])
      end++;
    if (end - i >= FEWEST_REPEATS &&
        (double) (end - i) >= rate * (x[i] == 0 ? ZEROS_S : ENT_STUCK_S))
      return (EntSampleRun){ i, end };
  }
  return (EntSampleRun){ count, count };
}

/* A file seldom states its limits. Clipping then shows as more samples at the very extremes than
 * just inside them. A signal of only a few levels has none just inside, and is let be. */
static gsize
count_piled_up (const double *x, gsize count)
{
  double low = x[0];
  double high = x[0];

  for (gsize i = 1; i < count; i++) {
    low = MIN (low, x[i]);
    high = MAX (high, x[i]);
  }

  gsize extreme = ent_count_outside (x, count, low, high);
  double reach = NEAR_SHARE * (high - low);

  if (extreme < SMALLEST_PILE)
    return 0;

  gsize near = ent_count_outside (x, count, low + reach, high - reach) - extreme;
  return near > 0 && extreme > 2 * near ? extreme : 0;
}

gsize
ent_count_clipped (const EntChannel *channel, const double *x, gsize count)
{
  double margin = LIMIT_MARGIN * (channel->high - channel->low);

  return isnan (margin)
             ? count_piled_up (x, count)
             : ent_count_outside (x, count, channel->low + margin, channel->high - margin);
}

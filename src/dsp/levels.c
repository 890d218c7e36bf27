/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "dsp/levels.h"

#include <math.h>

#include "dsp/lanes.h"

#define STRIDE 32 /* values that are tested between two looks at the outcome */

/* What a comparison gives: -1 where it holds, and else 0. */
typedef gint64 Flags __attribute__ ((vector_size (sizeof (EntLanes))));
typedef EntLanes Unaligned __attribute__ ((aligned (sizeof (double)), may_alias));

ENT_IN_LANES static guint
add_up_in_lanes (const double *const *x, guint n_signals, gsize first, gsize count, double *sums,
                 double *squares)
{
  const double *p = x[0] + first;
  const double *q = x[MIN (1, n_signals - 1)] + first;
  const double *r = x[MIN (2, n_signals - 1)] + first;
  const double *s = x[MIN (3, n_signals - 1)] + first;
  EntLanes sum = { 0 };
  EntLanes square = { 0 };

  for (gsize i = 0; i < count; i++) {
    EntLanes values = { p[i], q[i], r[i], s[i] };

    sum += (EntLanes) ((Flags) values & G_MAXINT64);
    square += values * values;
  }
  n_signals = MIN (n_signals, ENT_LANES);
  for (guint l = 0; l < n_signals; l++) {
    sums[l] = sum[l];
    squares[l] = square[l];
  }
  return n_signals;
}

/* Adds up the first signals, and returns how many those were. */
static guint
add_up (const double *const *x, guint n_signals, gsize first, gsize count, double *sums,
        double *squares)
{
  double sum = 0;
  double square = 0;

  if (n_signals > 1 && ent_can_use_lanes ())
    return add_up_in_lanes (x, n_signals, first, count, sums, squares);
  for (gsize i = first; i < first + count; i++) {
    sum += fabs (x[0][i]);
    square += x[0][i] * x[0][i];
  }
  *sums = sum;
  *squares = square;
  return 1;
}

void
ent_levels_each (const double *const *x, guint n_signals, gsize first, gsize count, double *arv,
                 double *rms)
{
  for (guint s = 0; s < n_signals;)
    s += add_up (x + s, n_signals - s, first, count, arv + s, rms + s);
  for (guint s = 0; s < n_signals; s++) {
    arv[s] /= (double) count;
    rms[s] = sqrt (rms[s] / (double) count);
  }
}

/* `count` is a multiple of ENT_LANES. */
ENT_IN_LANES static gsize
count_outside_in_lanes (const double *x, gsize count, double low, double high)
{
  Flags outside = { 0 };

  for (gsize i = 0; i < count; i += ENT_LANES) {
    EntLanes values = *(const Unaligned *) (x + i);

    outside -= (Flags) (values <= low) | (Flags) (values >= high);
  }
  return outside[0] + outside[1] + outside[2] + outside[3];
}

gsize
ent_count_outside (const double *x, gsize count, double low, double high)
{
  gsize first = ent_can_use_lanes () ? count - count % ENT_LANES : 0;
  gsize outside = first > 0 ? count_outside_in_lanes (x, first, low, high) : 0;

  for (gsize i = first; i < count; i++)
    outside += (x[i] <= low) | (x[i] >= high);
  return outside;
}

static inline gboolean
is_stall (const double *x, gsize i, gsize count)
{
  return !isfinite (x[i]) || (i + 2 < count && x[i] == x[i + 1] && x[i] == x[i + 2]);
}

/* Stops at most a stride short of the stall. */
ENT_IN_LANES static gsize
approach_stall_in_lanes (const double *x, gsize count)
{
  gsize first = 0;

  for (; first + STRIDE + 2 <= count; first += STRIDE) {
    Flags stalls = { 0 };

    for (gsize i = first; i < first + STRIDE; i += ENT_LANES) {
      EntLanes values = *(const Unaligned *) (x + i);

      stalls |= (Flags) (values * 0 != 0) | ((Flags) (values == *(const Unaligned *) (x + i + 1)) &
                                             (Flags) (values == *(const Unaligned *) (x + i + 2)));
    }
    if (stalls[0] | stalls[1] | stalls[2] | stalls[3])
      break;
  }
  return first;
}

gsize
ent_find_stall (const double *x, gsize count)
{
  gsize i = ent_can_use_lanes () ? approach_stall_in_lanes (x, count) : 0;

  while (i < count && !is_stall (x, i, count))
    i++;
  return i;
}

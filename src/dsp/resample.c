/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "dsp/resample.h"

#include <math.h>

#include "dsp/filter.h"

#define ANTI_ALIAS_ORDER 6
#define ANTI_ALIAS_SHARE 0.4 /* of the new rate */

gsize
ent_count_below (const double *values, gsize count, double limit)
{
  gsize low = 0;

  while (low < count) {
    gsize middle = low + (count - low) / 2;

    if (values[middle] < limit)
      low = middle + 1;
    else
      count = middle;
  }
  return low;
}

static double
between (const double *x, const double *y, gsize count, gsize next, double at)
{
  if (next == 0 || next == count)
    return y[next == 0 ? 0 : count - 1];
  return y[next] + (y[next - 1] - y[next]) * (x[next] - at) / (x[next] - x[next - 1]);
}

double
ent_interpolate (const double *x, const double *y, gsize count, double at)
{
  return count == 0 ? NAN : between (x, y, count, ent_count_below (x, count, at), at);
}

double
ent_value_at (const double *y, gsize count, double position)
{
  if (position <= 0 || position >= (double) count - 1)
    return y[position <= 0 ? 0 : count - 1];

  gsize i = (gsize) position;

  return y[i] + (y[i + 1] - y[i]) * (position - (double) i);
}

double *
ent_resample (const double *times, const double *x, gsize count, double rate, gsize *new_count)
{
  *new_count = count;
  if (count < 2)
    return g_memdup2 (x, count * sizeof (double));

  double duration = times[count - 1] - times[0];
  double old_rate = (double) (count - 1) / duration;
  g_autofree double *filtered = NULL;

  if (old_rate > 1.01 * rate)
    x = filtered = ent_band_pass (x, count, ANTI_ALIAS_ORDER, 0, ANTI_ALIAS_SHARE * rate, old_rate);
  *new_count = (gsize) (duration * rate + 1e-6) + 1;

  double *y = g_new (double, *new_count);

  for (gsize i = 0, next = 0; i < *new_count; i++) {
    double at = times[0] + (double) i / rate;

    while (next < count && times[next] < at)
      next++;
    y[i] = between (times, x, count, next, at);
  }
  return y;
}

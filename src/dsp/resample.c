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

/* At `start` + i / `rate`, for each i below `n_places`. */
static double *
interpolate_evenly (const double *x, const double *y, gsize count, double start, double rate,
                    gsize n_places)
{
  double *values = g_new (double, n_places);

  for (gsize i = 0, next = 0; i < n_places; i++) {
    double at = start + (double) i / rate;

    while (next < count && x[next] < at)
      next++;
    values[i] = between (x, y, count, next, at);
  }
  return values;
}

double *
ent_interpolate_samples (const double *x, const double *y, gsize count, gsize n_samples)
{
  return interpolate_evenly (x, y, count, 0, 1, n_samples);
}

double
ent_value_at (const double *y, gsize count, double position)
{
  if (position <= 0 || position >= (double) count - 1)
    return y[position <= 0 ? 0 : count - 1];

  gsize i = (gsize) position;

  return y[i] + (y[i + 1] - y[i]) * (position - (double) i);
}

void
ent_resample_each (const double *times, const double *const *x, guint n_signals, gsize count,
                   double rate, gsize *new_count, double **y)
{
  *new_count = count;
  if (count < 2) {
    for (guint s = 0; s < n_signals; s++)
      y[s] = g_memdup2 (x[s], count * sizeof (double));
    return;
  }

  double duration = times[count - 1] - times[0];
  double old_rate = (double) (count - 1) / duration;
  gboolean slows = old_rate > 1.01 * rate;

  if (slows)
    ent_band_pass_each (x, n_signals, count, ANTI_ALIAS_ORDER, 0, ANTI_ALIAS_SHARE * rate, old_rate,
                        y);
  *new_count = (gsize) (duration * rate + 1e-6) + 1;
  for (guint s = 0; s < n_signals; s++) {
    g_autofree double *filtered = slows ? y[s] : NULL;

    y[s] = interpolate_evenly (times, slows ? filtered : x[s], count, times[0], rate, *new_count);
  }
}

double *
ent_resample (const double *times, const double *x, gsize count, double rate, gsize *new_count)
{
  double *y = NULL;

  ent_resample_each (times, &x, 1, count, rate, new_count, &y);
  return y;
}

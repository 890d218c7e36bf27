/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "dsp/integrate.h"

#include <math.h>

#include "dsp/resample.h"

static double
trapezoid (const double *t, const double *y, gsize count)
{
  double sum = 0;

  for (gsize i = 1; i < count; i++)
    sum += (t[i] - t[i - 1]) * (y[i] + y[i - 1]) / 2;
  return sum;
}

/* Over one interval, a parabola differs from its chord by a term in the second derivative. */
static double
simpson (const double *t, const double *y, gsize count)
{
  double sum = trapezoid (t, y, count);

  for (gsize i = 0; count > 2 && i + 1 < count; i++) {
    gsize k = MIN (i - i % 2, count - 3);
    double first_slope = (y[k + 1] - y[k]) / (t[k + 1] - t[k]);
    double second_slope = (y[k + 2] - y[k + 1]) / (t[k + 2] - t[k + 1]);
    double width = t[i + 1] - t[i];

    sum -= (second_slope - first_slope) / (t[k + 2] - t[k]) * width * width * width / 6;
  }
  return sum;
}

double
ent_integrate (EntIntegration rule, const double *times, const double *y, gsize count, double from,
               double to)
{
  gsize first = ent_count_below (times, count, from);
  gsize end = ent_count_below (times, count, nextafter (to, INFINITY));
  double at_from = ent_interpolate (times, y, count, from);
  double at_to = ent_interpolate (times, y, count, to);

  if (end <= first)
    return (to - from) * (at_from + at_to) / 2;
  return (times[first] - from) * (at_from + y[first]) / 2 +
         (rule == ENT_SIMPSON ? simpson : trapezoid) (times + first, y + first, end - first) +
         (to - times[end - 1]) * (y[end - 1] + at_to) / 2;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "dsp/stats.h"

#include <math.h>

#include "dsp/turn.h"

#include "core/compare.h"

double
ent_mean (const double *x, gsize count)
{
  double sum = 0;

  for (gsize i = 0; i < count; i++)
    sum += x[i];
  return count > 0 ? sum / (double) count : NAN;
}

double
ent_sample_sd (const double *x, gsize count)
{
  double mean = ent_mean (x, count);
  double sum = 0;

  for (gsize i = 0; i < count; i++)
    sum += (x[i] - mean) * (x[i] - mean);
  return count > 1 ? sqrt (sum / (double) (count - 1)) : NAN;
}

/* Hoare's selection: puts the value of this rank in its place, with none smaller after it. */
static void
select_rank (double *x, gssize count, gssize rank)
{
  for (gssize low = 0, high = count - 1; low < high;) {
    double pivot = x[rank];
    gssize i = low;
    gssize j = high;

    while (i <= j) {
      while (x[i] < pivot)
        i++;
      while (x[j] > pivot)
        j--;
      if (i <= j) {
        double held = x[i];

        x[i++] = x[j];
        x[j--] = held;
      }
    }
    if (j < rank)
      low = i;
    if (rank < i)
      high = j;
  }
}

double
ent_quantile (const double *x, gsize count, double share)
{
  if (count == 0)
    return NAN;

  g_autofree double *copy = g_memdup2 (x, count * sizeof (double));
  double position = share * (double) (count - 1);
  gsize rank = (gsize) position;
  double next = INFINITY;

  select_rank (copy, (gssize) count, (gssize) rank);
  if (rank + 1 == count)
    return copy[rank];
  for (gsize i = rank + 1; i < count; i++)
    next = MIN (next, copy[i]);
  return copy[rank] + (next - copy[rank]) * (position - (double) rank);
}

double
ent_median (const double *x, gsize count)
{
  return ent_quantile (x, count, 0.5);
}

double *
ent_moving_quantile (const double *x, gsize count, gsize reach, double share)
{
  double *y = g_new (double, count);

  for (gsize i = 0; i < count; i++) {
    gsize first = i > reach ? i - reach : 0;

    y[i] = ent_quantile (x + first, MIN (i + reach + 1, count) - first, share);
  }
  return y;
}

double *
ent_running_sums (const double *x, gsize count)
{
  double *sums = g_new (double, count + 1);

  sums[0] = 0;
  for (gsize i = 0; i < count; i++)
    sums[i + 1] = sums[i] + x[i];
  return sums;
}

double
ent_window_mean (const double *sums, gsize count, double from, double to)
{
  gsize first = (gsize) CLAMP (from + 0.5, 0, (double) count);
  gsize end = (gsize) CLAMP (to + 1.5, 0, (double) count);

  return end > first ? (sums[end] - sums[first]) / (double) (end - first) : NAN;
}

double
ent_circular_mean (const double *phases, gsize count, double *direction)
{
  double x = 0;
  double y = 0;

  for (gsize i = 0; i < count; i++) {
    EntTurn turn = ent_turn (phases[i]);

    x += turn.cos;
    y += turn.sin;
  }
  if (direction)
    *direction = count > 0 ? fmod (atan2 (y, x) / (2 * G_PI) + 1, 1) : NAN;
  return count > 0 ? fmin (hypot (x, y) / (double) count, 1) : NAN;
}

GArray *
ent_numbers_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (double));
}

void
ent_numbers_add (GArray *numbers, double number)
{
  g_array_append_val (numbers, number);
}

void
ent_numbers_sort (GArray *numbers)
{
  g_array_sort (numbers, ent_compare_doubles);
}

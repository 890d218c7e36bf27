/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/spacing.h"

#include <stdlib.h>

#include "core/compare.h"

#define MAX_STEPS_STUDIED 20000
/* Up to one step in fifty, and any three, may be jumps without making the series uneven. */
#define ORDINARY_SHARE 0.98
#define JUMPS_ALLOWED 3
/* Halfway to the step that one missing sample makes. */
#define GAP_FACTOR 1.5
/* Rounded or jittering times stay below this ratio of long to usual steps. */
#define EVEN_RATIO 1.6
/* In an uneven series, such as one row a breath, only a far longer step is a gap. */
#define UNEVEN_GAP_FACTOR 3
#define STEPS_TO_SHOW_ROUNDING 10

EntSpacing
ent_spacing_measure (const double *times, gsize count)
{
  g_autofree double *steps = g_new (double, MAX_STEPS_STUDIED);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  gsize seen = 0;

  /* A reservoir sample: a fixed stride could fall in step with a pattern in the times. */
  for (gsize i = 1; i < count; i++) {
    if (!(times[i] > times[i - 1]))
      continue;

    gsize slot = seen < MAX_STEPS_STUDIED ? seen : g_rand_int (random) % (seen + 1);
    if (slot < MAX_STEPS_STUDIED)
      steps[slot] = times[i] - times[i - 1];
    seen++;
  }
  if (seen == 0)
    return (EntSpacing){ NAN, NAN, NAN, TRUE };

  gsize n = MIN (seen, MAX_STEPS_STUDIED);
  gsize middle = (n - 1) / 2;
  gsize high = MIN ((gsize) (ORDINARY_SHARE * n), n - 1 - MIN (JUMPS_ALLOWED, n - 1 - middle));
  qsort (steps, n, sizeof (double), ent_compare_doubles);

  gboolean even = steps[high] <= EVEN_RATIO * steps[middle];
  return (EntSpacing){ steps[middle], steps[high],
                       steps[high] * (even ? GAP_FACTOR : UNEVEN_GAP_FACTOR), even };
}

double
ent_spacing_round_rate (double rate, double tolerance)
{
  for (int digits = 1; isfinite (rate) && rate > 0 && digits < 12; digits++) {
    int exponent = (int) floor (log10 (rate)) + 1 - digits;
    double scale = pow (10, abs (exponent));
    double rounded = exponent < 0 ? round (rate * scale) / scale : round (rate / scale) * scale;

    if (fabs (rounded - rate) <= tolerance * rate)
      return rounded;
  }
  return rate;
}

/* 750 Hz, written in whole milliseconds, steps by 1, 1, 2. That is rounding and not loss: the long
 * steps are many, and all the times stay within a tick of a straight line. */
static gboolean
is_coarsely_rounded (const double *times, gsize count, double tick)
{
  gsize long_steps = 0;

  if (!(fabs (remainder (log10 (tick), 1)) < 1e-6))
    return FALSE;

  double step = (times[count - 1] - times[0]) / (count - 1);
  for (gsize i = 1; i < count; i++) {
    if (fabs (times[0] + i * step - times[i]) > tick)
      return FALSE;
    long_steps += times[i] - times[i - 1] > GAP_FACTOR * tick;
  }
  return long_steps >= STEPS_TO_SHOW_ROUNDING;
}

gboolean
ent_spacing_describe (EntStream *stream, const double *times)
{
  EntSpacing spacing = ent_spacing_measure (times, stream->n_samples);
  double covered = 0;
  double scatter = 0;
  gsize n_steps = 0;

  if (is_coarsely_rounded (times, stream->n_samples, spacing.usual)) {
    spacing.gap = INFINITY;
    spacing.even = TRUE;
  }

  for (gsize i = 1; i < stream->n_samples; i++) {
    double step = times[i] - times[i - 1];

    if (step <= spacing.gap) {
      covered += step;
      scatter = fmax (scatter, fabs (step - spacing.usual));
      n_steps++;
    }
  }
  if (n_steps == 0)
    return TRUE;

  /* Rounded times leave the length of the recording uncertain by as much as their steps differ. */
  double rate = ent_spacing_round_rate (n_steps / covered, CLAMP (scatter / covered, 1e-9, 1e-2));
  for (gsize i = 1; i < stream->n_samples; i++) {
    EntSpan gap = { times[i - 1] + 1 / rate, times[i] };

    if (times[i] - times[i - 1] > spacing.gap)
      g_array_append_val (stream->gaps, gap);
  }
  if (spacing.even && isfinite (rate))
    stream->nominal_rate = rate;
  return spacing.even;
}

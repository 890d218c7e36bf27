/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "trigno/rate.h"

#include <math.h>

/* Evidence is measured in the time that data was flowing: a longer pause counts as this much. */
#define LONGEST_PAUSE_S 0.1
#define FLOW_TO_GUESS_S 0.5
#define FLOW_TO_CONFIRM_S 0.75
#define FLOW_TO_OVERRULE_S 1.5
#define FLOW_TO_DECIDE_S 4.0
/* How near a whole number of rows per frame a count must come. The closest rates are 26 and 27. */
#define CLOSE_ENOUGH 0.25
/* With fewer rows than this, one port being a frame ahead of the other spoils their ratio. */
#define FEWEST_AUX_ROWS 200

static double
flow_before (const TrignoCount *count, gsize i)
{
  return i == 0 ? 0 : fmin (count->reads[i].arrival - count->reads[i - 1].arrival, LONGEST_PAUSE_S);
}

static double
flow_time (const TrignoCount *count)
{
  double sum = 0;

  for (gsize i = 0; i < count->n_reads; i++)
    sum += flow_before (count, i);
  return sum;
}

static double
delay (const TrignoRead *read, double rate)
{
  return read->arrival - read->n_rows / rate;
}

/* The slope between the least delayed reads of the first third and of the last. Delay is never
 * negative, so neither jitter nor a stall can move those. */
static double
measure (const TrignoCount *count, double frame)
{
  double total = flow_time (count);
  double rate = count->expected / frame;

  /* Which reads seem least delayed depends on the rate, so refine it. */
  for (guint pass = 0; pass < 4; pass++) {
    const TrignoRead *early = &count->reads[0];
    const TrignoRead *late = &count->reads[count->n_reads - 1];
    double flowed = 0;

    for (gsize i = 0; i < count->n_reads; i++) {
      const TrignoRead *read = &count->reads[i];

      flowed += flow_before (count, i);
      if (flowed <= total / 3 && delay (read, rate) < delay (early, rate))
        early = read;
      if (flowed >= 2 * total / 3 && delay (read, rate) < delay (late, rate))
        late = read;
    }
    rate = (late->n_rows - early->n_rows) / (late->arrival - early->arrival);
  }
  return rate * frame;
}

static guint
whole (double per_frame)
{
  return (guint) CLAMP (round (per_frame), 1, G_MAXUINT16);
}

static double
n_rows (const TrignoCount *count)
{
  return count->n_reads ? count->reads[count->n_reads - 1].n_rows : 0;
}

/* When all came in a burst, time says nothing, but the ratio of the rows still does. */
static void
guess_from_totals (const TrignoCount *counts, guint *per_frame)
{
  if (counts[TRIGNO_EMG].n_reads > 0 && n_rows (&counts[TRIGNO_AUX]) >= FEWEST_AUX_ROWS)
    per_frame[TRIGNO_EMG] =
        whole (per_frame[TRIGNO_AUX] * n_rows (&counts[TRIGNO_EMG]) / n_rows (&counts[TRIGNO_AUX]));
}

gboolean
trigno_count_rates (const TrignoCount counts[TRIGNO_N_KINDS], double frame,
                    guint per_frame[TRIGNO_N_KINDS])
{
  double measured[TRIGNO_N_KINDS] = { 0 };
  double flowed = INFINITY;
  gboolean clear = TRUE;
  gboolean as_expected = TRUE;

  for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++) {
    double flow = flow_time (&counts[kind]);

    per_frame[kind] = counts[kind].expected;
    if (counts[kind].n_reads > 0)
      flowed = fmin (flowed, flow);
    if (flow >= FLOW_TO_GUESS_S) {
      measured[kind] = measure (&counts[kind], frame);
      per_frame[kind] = whole (measured[kind]);
      clear = clear && fabs (measured[kind] - per_frame[kind]) < CLOSE_ENOUGH;
    }
  }
  if (measured[TRIGNO_EMG] == 0) {
    guess_from_totals (counts, per_frame);
  } else if (measured[TRIGNO_AUX] > 0) {
    /* Whatever slows both ports alike cancels in their ratio, so that has the last word. */
    double by_ratio = per_frame[TRIGNO_AUX] * measured[TRIGNO_EMG] / measured[TRIGNO_AUX];

    clear = clear && fabs (by_ratio - per_frame[TRIGNO_EMG]) < CLOSE_ENOUGH;
    per_frame[TRIGNO_EMG] = whole (by_ratio);
  }

  for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++)
    as_expected = as_expected && per_frame[kind] == counts[kind].expected;
  return isfinite (flowed) && flowed >= (!clear        ? FLOW_TO_DECIDE_S
                                         : as_expected ? FLOW_TO_CONFIRM_S
                                                       : FLOW_TO_OVERRULE_S);
}

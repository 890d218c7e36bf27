/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "heart-rate/beats.h"

#include <math.h>

#define USUAL_PERIOD_S 1.0
#define PERIOD_LEARNING 0.2
/* A pause of this many periods has room for another notification. */
#define LONG_PAUSE 1.5
/* A backlog has drained after this many periods. */
#define HOLDING_PERIODS 0.75
/* A notification follows its last beat by less than a beat, and by the radio's delay. */
#define SURELY_LATE_BEATS 1.5
#define RADIO_DELAY_S 0.3
#define PERHAPS_LATE_BEATS 0.4
/* Lets the chain keep up with a strap whose clock is slow. */
#define CREEP 5e-4
#define LEAST_STEP_S 1e-6

struct _BeatChain {
  TimedReadingFunc deliver;
  gpointer user_data;
  GArray *held;    /* of TimedReading, with the arrival as the time */
  double period;   /* between notifications */
  double interval; /* the latest; NaN before the first */
  double last_time;
  double last_beat;
  gboolean readings_follow; /* FALSE at the start and after a break */
  gboolean beats_follow;
};

BeatChain *
beat_chain_new (TimedReadingFunc deliver, gpointer user_data)
{
  BeatChain *chain = g_new (BeatChain, 1);

  *chain = (BeatChain){
    .deliver = deliver,
    .user_data = user_data,
    .held = g_array_new (FALSE, FALSE, sizeof (TimedReading)),
    .period = USUAL_PERIOD_S,
    .interval = NAN,
    .last_time = -INFINITY,
    .last_beat = -INFINITY,
  };
  return chain;
}

void
beat_chain_free (BeatChain *chain)
{
  g_array_unref (chain->held);
  g_free (chain);
}

static TimedReading *
held (const BeatChain *chain, guint index)
{
  return &g_array_index (chain->held, TimedReading, index);
}

static double
newest_arrival (const BeatChain *chain)
{
  return held (chain, chain->held->len - 1)->time;
}

static double
total_length (const HeartReading *reading)
{
  double sum = 0;

  for (guint i = 0; i < reading->n_intervals; i++)
    sum += reading->intervals[i];
  return sum;
}

/* The latest that the first held interval can have begun, since no beat follows its notification.
 * Infinite if none is held. */
static double
latest_start (const BeatChain *chain)
{
  double start = INFINITY;
  double length = 0;

  for (guint i = 0; i < chain->held->len; i++) {
    length += total_length (&held (chain, i)->reading);
    if (length > 0)
      start = fmin (start, held (chain, i)->time - length);
  }
  return start;
}

static gboolean
lacks_readings (const BeatChain *chain)
{
  return chain->readings_follow && newest_arrival (chain) - chain->last_time >
                                       (chain->held->len - 1 + LONG_PAUSE) * chain->period;
}

static gboolean
lacks_beats (const BeatChain *chain)
{
  double lateness = latest_start (chain) - chain->last_beat;

  if (!chain->beats_follow)
    return FALSE;
  if (isfinite (lateness) && lateness > SURELY_LATE_BEATS * chain->interval + RADIO_DELAY_S)
    return TRUE;
  /* With a slow heart, a lost notification may have had no beat in it. */
  return lacks_readings (chain) && (chain->interval < (1 - PERIOD_LEARNING / 2) * chain->period ||
                                    lateness > PERHAPS_LATE_BEATS * chain->interval);
}

/* Squeezes the intervals where they would end after their notification. */
static void
place_beats (BeatChain *chain, TimedReading *timed)
{
  const HeartReading *reading = &timed->reading;
  double scale = fmin (1 + CREEP, (timed->time - chain->last_beat) / total_length (reading));

  for (guint i = 0; i < reading->n_intervals; i++) {
    chain->last_beat += fmax (reading->intervals[i] * scale, LEAST_STEP_S);
    timed->beats[i] = chain->last_beat;
  }
  timed->beats_lost = !chain->beats_follow;
  chain->beats_follow = TRUE;
}

static void
release (BeatChain *chain)
{
  guint count = chain->held->len;
  double end = newest_arrival (chain);
  double spacing = (end - chain->last_time) / count;
  gboolean beats_lost = lacks_beats (chain);
  gboolean readings_lost = lacks_readings (chain);

  if (chain->readings_follow)
    chain->period += PERIOD_LEARNING *
                     (CLAMP (spacing, chain->period / 2, 1.25 * chain->period) - chain->period);
  chain->readings_follow &= !readings_lost;
  chain->beats_follow &= !beats_lost;
  if (!chain->beats_follow && isfinite (latest_start (chain)))
    chain->last_beat = fmax (chain->last_beat, latest_start (chain));
  if (!chain->readings_follow)
    spacing = fmin (spacing, chain->period);

  for (guint i = 0; i < count; i++) {
    TimedReading *timed = held (chain, i);

    if (timed->reading.n_intervals > 0)
      place_beats (chain, timed);
    /* The readings of a backlog were taken one by one. */
    timed->time = fmin (timed->time, end - (count - 1 - i) * spacing);
    timed->time = chain->last_time = fmax (timed->time, chain->last_time + LEAST_STEP_S);
    timed->readings_lost = !chain->readings_follow;
    chain->readings_follow = TRUE;
    chain->deliver (timed, chain->user_data);
  }
  g_array_set_size (chain->held, 0);
}

void
beat_chain_add (BeatChain *chain, const HeartReading *reading, double arrival)
{
  TimedReading timed = { .reading = *reading, .time = arrival };

  /* A second pause: what is held does not belong together with what comes now. */
  if (chain->held->len > 0 && arrival - newest_arrival (chain) > LONG_PAUSE * chain->period)
    release (chain);
  g_array_append_val (chain->held, timed);
  if (reading->n_intervals > 0)
    chain->interval = reading->intervals[reading->n_intervals - 1];

  if ((chain->held->len == 1 && !lacks_readings (chain) && !lacks_beats (chain)) ||
      arrival - held (chain, 0)->time > HOLDING_PERIODS * chain->period)
    release (chain);
}

void
beat_chain_break (BeatChain *chain)
{
  if (chain->held->len > 0)
    release (chain);
  chain->readings_follow = chain->beats_follow = FALSE;
}

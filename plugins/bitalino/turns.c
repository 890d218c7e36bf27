/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bitalino/turns.h"

#include <math.h>
#include <string.h>

#define STRETCH_S 0.5
/* A backlog has drained once the frames have stopped catching up for this long. */
#define CAUGHT_UP_AFTER_S 0.7
#define CATCHING_UP_TURNS 0.25
/* It rounds down a little: the clock fit can find a loss that is left, but not undo one. */
#define ROUNDING_TURNS 0.3

void
bitalino_turns_init (BitalinoTurns *turns, double rate)
{
  *turns = (BitalinoTurns){
    .period = 1 / rate,
    .waiting = g_array_new (FALSE, FALSE, sizeof (BitalinoSample)),
    .last_arrival = NAN,
    .stretch_start = -INFINITY,
  };
  for (guint i = 0; i < BITALINO_STRETCHES; i++)
    turns->stretches[i].least_lateness = INFINITY;
}

void
bitalino_turns_clear (BitalinoTurns *turns)
{
  g_clear_pointer (&turns->waiting, g_array_unref);
}

static void
pass (BitalinoTurns *turns, const BitalinoSample *sample)
{
  if (sample->arrival - turns->stretch_start > STRETCH_S) {
    memmove (turns->stretches + 1, turns->stretches,
             (BITALINO_STRETCHES - 1) * sizeof *turns->stretches);
    turns->stretches[0].least_lateness = INFINITY;
    turns->stretches[0].longest_silence = 0;
    turns->stretch_start = sample->arrival;
  }
  turns->n_passed += sample->n_lost + 1;
  turns->stretches[0].least_lateness =
      fmin (turns->stretches[0].least_lateness,
            sample->arrival - (double) turns->n_passed * turns->period);
  turns->stretches[0].longest_silence =
      fmax (turns->stretches[0].longest_silence, sample->arrival - turns->last_arrival);
  turns->last_arrival = sample->arrival;
}

/* The turns that were lost before the first of the samples, or -1 if it is too early to say. */
static double
count_turns (const BitalinoTurns *turns, const BitalinoSample *samples, guint count, double now)
{
  double turn = BITALINO_SEQUENCE_TURN * turns->period;
  double usual = INFINITY;
  double silence = samples[0].arrival - turns->last_arrival;
  double least = INFINITY;
  double milestone = INFINITY;
  double caught_up = 0;
  guint64 n = turns->n_passed;

  for (guint i = 0; i < BITALINO_STRETCHES; i++) {
    usual = fmin (usual, turns->stretches[i].least_lateness);
    silence = fmax (silence, turns->stretches[i].longest_silence);
  }
  for (guint i = 0; i < count; i++) {
    n += samples[i].n_lost + 1;
    least = fmin (least, samples[i].arrival - (double) n * turns->period);
    /* A slow clock makes frames late too, but only an outage makes the line silent. */
    if (fmin (least - usual, silence) / turn + ROUNDING_TURNS < 1)
      return 0;
    if (least < milestone - CATCHING_UP_TURNS * turn) {
      milestone = least;
      caught_up = samples[i].arrival;
    }
  }
  if (now - caught_up < CAUGHT_UP_AFTER_S)
    return -1;
  return floor (fmin (least - usual, silence) / turn + ROUNDING_TURNS);
}

guint
bitalino_turns_resolve (BitalinoTurns *turns, double now)
{
  guint count = turns->waiting->len;

  for (guint i = 0; i < count; i++) {
    BitalinoSample *sample = &g_array_index (turns->waiting, BitalinoSample, i);
    double n_turns = sample->after_loss ? count_turns (turns, sample, count - i, now) : 0;

    if (n_turns < 0)
      return i;
    sample->n_lost += BITALINO_SEQUENCE_TURN * (guint) n_turns;
    pass (turns, sample);
  }
  return count;
}

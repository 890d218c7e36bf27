/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "bitalino/decoder.h"

/* The sequence number tells where frames were lost, but how many only modulo 16. This adds the
 * whole turns, from how much later than before the frames arrive from then on. */

#define BITALINO_STRETCHES 3

typedef struct {
  double period;
  GArray *waiting; /* of BitalinoSample: the decoder appends to it */
  guint64 n_passed;
  double last_arrival;
  double stretch_start;
  struct {
    double least_lateness;
    double longest_silence;
  } stretches[BITALINO_STRETCHES]; /* of recent arrivals, the newest first */
} BitalinoTurns;

void bitalino_turns_init (BitalinoTurns *turns, double rate);
void bitalino_turns_clear (BitalinoTurns *turns);

/* Completes `n_lost` in the first of the waiting samples, and returns in how many. The caller
 * removes those. With `now` INFINITY, that is all of them. */
guint bitalino_turns_resolve (BitalinoTurns *turns, double now);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BitalinoTurns, bitalino_turns_clear)

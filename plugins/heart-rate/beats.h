/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "heart-rate/protocol.h"

/* Gives times to readings and their beats, and finds lost notifications, which have no counter.
 * A reading that comes late is held until the next ones show whether it was a stall or a loss. */
typedef struct _BeatChain BeatChain;

typedef struct {
  HeartReading reading;
  double time;
  double beats[HEART_MOST_INTERVALS]; /* when each interval ended */
  gboolean readings_lost;             /* just before this one */
  gboolean beats_lost;
} TimedReading;

typedef void (*TimedReadingFunc) (const TimedReading *timed, gpointer user_data);

BeatChain *beat_chain_new (TimedReadingFunc deliver, gpointer user_data);
void beat_chain_free (BeatChain *chain);

void beat_chain_add (BeatChain *chain, const HeartReading *reading, double arrival);

/* Delivers what is held. What is added afterwards follows a gap. */
void beat_chain_break (BeatChain *chain);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (BeatChain, beat_chain_free)

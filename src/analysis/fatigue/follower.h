/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/live.h"
#include "analysis/fatigue/muscle.h"

/* Follows the muscles among the live streams, with the windows of the analysis. One thread at a
 * time may use it. */
typedef struct _EntMuscleFollower EntMuscleFollower;

typedef struct {
  char *title;
  const char *note; /* why there are no values or no new ones, translated; else NULL */
  double median_hz; /* these three are of the latest windows, or NaN */
  double frequency; /* shares of what they were at the start */
  double amplitude;
  GArray *times; /* of double: the course of those two shares so far */
  GArray *frequencies;
  GArray *amplitudes;
} EntMuscleReading;

/* It takes no notice of what came before `start`, by ent_now(). */
EntMuscleFollower *ent_muscle_follower_new (double start);
void ent_muscle_follower_free (EntMuscleFollower *follower);

/* Takes in what is new in an array of EntLive. Returns a new array of EntMuscleReading. */
GPtrArray *ent_muscle_follower_update (EntMuscleFollower *follower, const GPtrArray *lives,
                                       double now);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntMuscleFollower, ent_muscle_follower_free)

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/gait.h"

/* Appends the start and duration of each stride in the span. Pauses, gaps and excluded spans are
 * left out. */
void ent_list_strides (const EntStepTrack *track, EntSpan span, GArray *starts, GArray *durations);

/* The mean stride time of the sensors that count; NaN without strides. `variation` may be NULL, and
 * becomes the standard deviation in per cent of the mean. */
double ent_mean_stride_time (const EntGait *gait, EntSpan span, double *variation);

/* Unbroken locomotion as a clock: the count of strides at each of at least two contacts. */
typedef struct {
  GArray *times;
  GArray *strides;
} EntBout;

/* A new array of EntBout. A contact too many is skipped, and a missed one is counted. */
GArray *ent_find_bouts (const EntStepTrack *track, const GArray *contacts);

/* The bout that holds a time, or reaches it within one more contact; NULL if there is none. */
const EntBout *ent_bout_at (const GArray *bouts, double time);

/* The count of strides at a time, with its fraction. */
double ent_bout_strides_at (const EntBout *bout, double time);

/* The same, but faster for a series of rising times. `cursor` starts at 0. */
double ent_bout_strides_from (const EntBout *bout, double time, gsize *cursor);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/gait.h"

/* The strides of one sensor, as arrays of double that are equally long. What is unknown is NaN. */
typedef struct {
  const EntStepTrack *track;
  GArray *starts;
  GArray *durations;
  GArray *step_times;    /* from the other foot's contact to the end of the stride */
  GArray *contact_times; /* from impact to toe-off */
  GArray *duty_factors;  /* the share of the stride spent on the ground */
} EntStrides;

/* A new array of EntStrides within the span, one for each track. */
GArray *ent_measure_strides (const EntJob *job, const EntGait *gait, EntSpan span, GError **error);

/* The mean of the numbers that are not NaN. */
double ent_mean_of_known (const GArray *numbers);

/* Adds the strides of the sensors that count, in order of time. `other` may be NULL. */
void ent_add_stride_table (EntResult *result, const EntStrides *reference, const EntStrides *other);

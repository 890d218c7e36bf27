/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/analysis.h"
#include "analysis/inputs.h"

#define ENT_ENVELOPE_HIGH_PASS_HZ 20.0

/* The slow course of a channel, at about 50 Hz: the envelope of EMG, or else the signal itself.
 * Every gap and drop-out holds at least one NaN. */
typedef struct {
  const GArray *times; /* of double, rising */
  const GArray *values;
} EntEnvelope;

/* Reads the input's stream in blocks, once for all its channels; the workspace owns the arrays. */
gboolean ent_envelope_fetch (const EntJob *job, EntInput input, EntEnvelope *envelope,
                             GError **error);

/* The samples that enclose a span; FALSE if any of it is missing. */
gboolean ent_envelope_locate (const EntEnvelope *envelope, EntSpan span, gsize *first,
                              gsize *count);

/* The highest less the lowest value in a span; NaN if any of it is missing. */
double ent_envelope_swing (const EntEnvelope *envelope, EntSpan span);

/* A new array of EntInput: the pressure channels, but for barometers. */
GArray *ent_body_pressures (const EntRecording *recording);

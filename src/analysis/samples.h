/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/inputs.h"
#include "analysis/result.h"

/* Samples with nothing missing between them. No analysis reaches from one stretch to another. */
typedef struct {
  gsize first;
  gsize count;
  EntSpan span;
} EntStretch;

/* Up to three channels in memory, at the times of the first. */
typedef struct {
  gsize count;
  double rate;
  EntSpan span;
  double *times;
  double *columns[3];
  guint n_columns;
  GArray *stretches; /* of EntStretch */
} EntSamples;

/* On failure too, `samples` must be cleared. */
gboolean ent_samples_load (EntSamples *samples, const EntInput *inputs, guint n_inputs,
                           GError **error);

/* The same, for only the samples within a span. */
gboolean ent_samples_load_span (EntSamples *samples, const EntInput *inputs, guint n_inputs,
                                EntSpan span, GError **error);

void ent_samples_clear (EntSamples *samples);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntSamples, ent_samples_clear)

/* Splits the stretches further, after values were set to NaN. */
void ent_samples_split (EntSamples *samples);

/* A new array of the stretches, less the excluded spans. `edits` may be NULL. */
GArray *ent_samples_included (const EntSamples *samples, const EntEdits *edits);

/* Makes those the stretches, so that an excluded span is like a gap. */
void ent_samples_exclude (EntSamples *samples, const EntEdits *edits);

/* The stretch that holds a time, or NULL. */
const EntStretch *ent_samples_stretch_at (const EntSamples *samples, double time);

/* A stretch of `values` at an even rate of at most `highest_rate`. Returns a new array. */
double *ent_samples_resample (const EntSamples *samples, const EntStretch *stretch,
                              const double *values, double highest_rate, gsize *count,
                              double *rate);

/* A stream in memory for plotting `values`, which are copied. Takes `channel`. */
EntStream *ent_samples_to_stream (const EntSamples *samples, const double *values,
                                  EntChannel *channel);

/* Narrows the result's span to what these samples cover. Fails if nothing is left. */
gboolean ent_samples_narrow_span (const EntSamples *samples, const char *name, EntResult *result,
                                  GError **error);

/* Whether the analyst has left nothing of the result's span, so that the signal is not to blame. */
gboolean ent_all_is_excluded (const EntResult *result);

/* Warns of the time in the result's span that no stretch covers, unless it is excluded. */
void ent_samples_warn_of_gaps (const EntSamples *samples, const char *name, EntResult *result);

static inline gboolean
ent_span_holds (EntSpan span, double time)
{
  return time >= span.start && time <= span.end;
}

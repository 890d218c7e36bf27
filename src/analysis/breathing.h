/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/breath-source.h"
#include "analysis/samples.h"
#include "dsp/integrate.h"
#include "dsp/summit.h"

/* From the start of one inspiration to the start of the next. What is unknown is NaN. */
typedef struct {
  double start;
  double peak; /* the end of inspiration */
  double end;
  double inspired; /* L */
  double expired;
  double peak_inspiratory; /* L/min, both positive */
  double peak_expiratory;
  gboolean clipped;
  gboolean manual_start; /* placed by the analyst */
  gboolean manual_end;
} EntBreath;

/* The breaths of a whole recording, after manual edits. The workspace owns it. */
typedef struct {
  char *key; /* for the keys of what is worked out from it; it changes with the edits */
  char *name;
  EntBreathSource source;
  EntIntegration integration;
  EntSamples samples; /* one column: inspiration upward, flow in L/min where the unit is known */
  guint8 *clipped;    /* for each sample, whether the sensor was at a limit */
  EntStream *stream;
  gboolean has_volumes; /* it is airflow in a known unit */
  gboolean is_volume;   /* it is a volume, in litres */
  double offset;        /* the mean of what was taken off a flow signal; NaN if nothing was */
  GArray *breaths;      /* of EntBreath */
  GArray *starts;       /* of double: of every inspiration, even if its breath is not complete */
} EntBreathing;

/* Whether a channel is known to hold breathing. */
gboolean ent_has_breathing_channel (const EntRecording *recording);

/* The same, or whether markers give a volume. */
gboolean ent_has_breathing (const EntRecording *recording);

/* An excluded span splits the stretches of its samples, like a gap. Narrows the result's span to
 * that of the channel. */
const EntBreathing *ent_breathing_find (const EntJob *job, EntResult *result, GError **error);

/* The same, for a source that the caller has chosen. */
const EntBreathing *ent_breathing_of (const EntJob *job, const EntBreathSource *source,
                                      EntResult *result, GError **error);

/* Whether its breaths have volumes in litres. */
static inline gboolean
ent_breathing_gives_litres (const EntBreathing *breathing)
{
  return breathing->has_volumes || breathing->is_volume;
}

/* Where a volume turns: at the start, the peak and the end of a breath. */
typedef struct {
  EntSummit troughs[2];
  EntSummit peak;
} EntTurns;

/* `volumes` are at the times of `samples`. Unless they are its own column, they may turn up to half
 * a breath early or late. */
EntTurns ent_breath_turns (const EntSamples *samples, const double *volumes,
                           const EntBreath *breath);

/* The breaths that lie wholly within a span. */
const EntBreath *ent_breaths_within (const EntBreathing *breathing, EntSpan span, gsize *count);

/* Breaths a minute; NaN for none. */
double ent_breath_rate (const EntBreath *breaths, gsize count);

/* Adds the trace, parameters, method and warnings that every analysis of breaths has. */
EntTrace *ent_breathing_describe (const EntBreathing *breathing, EntResult *result);

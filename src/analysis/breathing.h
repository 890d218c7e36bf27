/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/breath-source.h"
#include "analysis/samples.h"
#include "dsp/integrate.h"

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
} EntBreath;

/* The breaths of a whole recording. The workspace owns it. */
typedef struct {
  char *key;
  char *name;
  EntBreathSource source;
  EntIntegration integration;
  EntSamples samples; /* one column: inspiration upward, flow in L/min where the unit is known */
  EntStream *stream;
  gboolean has_volumes;
  double offset;   /* the mean of what was taken off a flow signal; NaN if nothing was */
  GArray *breaths; /* of EntBreath */
} EntBreathing;

/* Narrows the result's span to that of the channel. */
const EntBreathing *ent_breathing_find (const EntJob *job, EntResult *result, GError **error);

/* The breaths that lie wholly within a span. */
const EntBreath *ent_breaths_within (const EntBreathing *breathing, EntSpan span, gsize *count);

/* Breaths a minute; NaN for none. */
double ent_breath_rate (const EntBreath *breaths, gsize count);

/* Adds the trace, parameters, method and warnings that every analysis of breaths has. */
EntTrace *ent_breathing_describe (const EntBreathing *breathing, EntResult *result);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/analysis.h"
#include "analysis/belt-rhythm.h"

/* One belt within a result's span. */
typedef struct {
  const EntChannel *channel;
  char *name;
  EntSamples samples;
  double hysteresis;
  EntBeltRhythm rhythm;
  GArray *periods; /* of double */
  GArray *rates;   /* of double */
  GArray *apnoeas; /* of EntSpan */
} EntBeltMeasure;

/* Adds its warnings to the result. Start with a zeroed `belt`, and clear it on failure too. */
gboolean ent_belt_measure (EntBeltMeasure *belt, EntInput input, const EntJob *job,
                           EntResult *result, GError **error);

void ent_belt_measure_clear (EntBeltMeasure *belt);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntBeltMeasure, ent_belt_measure_clear)

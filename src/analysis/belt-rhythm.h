/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/samples.h"

/* A belt's signal squared with hysteresis, after Araujo Cespedes 2012. */

#define ENT_BELT_HYSTERESIS_MM 0.41
/* For a belt that does not measure a length: the share of its range from 5 to 95 %. */
#define ENT_BELT_HYSTERESIS_SHARE 0.15

typedef struct {
  double level;
  gboolean skips_stillness; /* the level is the median of the moving signal, not of all of it */
  GArray *falls;            /* of double: the falling edges */
  GArray *periods;          /* of EntSpan: from one of those to the next, within a stretch */
  GArray *lulls;            /* of EntSpan: each stretch, cut at its edges of either kind */
  double last_edge;         /* of either kind, or NaN */
} EntBeltRhythm;

/* In the channel's unit. `mm` serves if that is a length, and the signal's range otherwise. */
double ent_belt_hysteresis (const EntSamples *samples, const char *unit, double mm);

void ent_belt_rhythm_find (EntBeltRhythm *rhythm, const EntSamples *samples, double hysteresis);
void ent_belt_rhythm_clear (EntBeltRhythm *rhythm);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntBeltRhythm, ent_belt_rhythm_clear)

/* Whether a span within one stretch has breaths throughout, about a median of its own. */
gboolean ent_belt_breathes_within (const EntSamples *samples, EntSpan span, double hysteresis);

static inline double
ent_belt_span_length (const GArray *spans, guint index)
{
  return g_array_index (spans, EntSpan, index).end - g_array_index (spans, EntSpan, index).start;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/plot/strip.h"

/* The changes that the tools and the list make to the edits. */

typedef enum {
  ENT_SPANS_EXCLUDED,
  ENT_SPANS_TRIALS,
} EntSpans;

guint ent_spans_count (const EntEdits *edits, EntSpans kind);
EntSpan ent_spans_get (const EntEdits *edits, EntSpans kind, guint index);

/* A new trial gets the next free number, and the distance that all others share. */
void ent_spans_add (EntEdits *edits, EntSpans kind, EntSpan span);
void ent_spans_move (EntEdits *edits, EntSpans kind, guint index, EntSpan span);
void ent_spans_remove (EntEdits *edits, EntSpans kind, guint index);

/* The last one that holds the time, or -1. */
int ent_spans_find (const EntEdits *edits, EntSpans kind, double time);

/* NaN unless every trial has the same. */
double ent_trials_common_distance (const EntEdits *edits);

/* Takes back the correction, or else removes the event, that is within `reach` seconds of the time.
 * Returns whether there was one. */
gboolean ent_editing_drop_event (EntEdits *edits, const EntStrip *strip, double time, double reach);

/* A step goes to the peak nearby, and anything else to the time itself. Fails where the strip has
 * no signal, in an excluded span, and where there is an event already. */
gboolean ent_editing_add_event (EntEdits *edits, const EntStrip *strip, double time, double reach);

void ent_editing_take_back (EntEdits *edits, guint event_index);

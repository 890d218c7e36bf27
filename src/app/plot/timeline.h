/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib-object.h>

#include "core/stream.h"

/* The stretch of time on show, within the bounds of what there is. Emits "changed". */
#define ENT_TYPE_TIMELINE (ent_timeline_get_type ())
G_DECLARE_FINAL_TYPE (EntTimeline, ent_timeline, ENT, TIMELINE, GObject)

EntTimeline *ent_timeline_new (void);

/* Sets the bounds and shows all of them. */
void ent_timeline_reset (EntTimeline *self, EntSpan bounds);

/* Sets the bounds, and goes on showing the same part unless that was all. */
void ent_timeline_set_bounds (EntTimeline *self, EntSpan bounds);

void ent_timeline_show (EntTimeline *self, EntSpan span);

/* Shows a span with some room about it, or a moment in its surroundings. */
void ent_timeline_reveal (EntTimeline *self, EntSpan span);

EntSpan ent_timeline_bounds (EntTimeline *self);
EntSpan ent_timeline_span (EntTimeline *self);
double ent_timeline_length (EntTimeline *self);

/* A factor above 1 zooms in. The moment at `anchor`, from 0 (left) to 1 (right), stays put. */
void ent_timeline_zoom (EntTimeline *self, double factor, double anchor);
void ent_timeline_fit (EntTimeline *self);
void ent_timeline_move_to (EntTimeline *self, double start);

/* Moves by a share of the length on show. */
void ent_timeline_pan (EntTimeline *self, double share);

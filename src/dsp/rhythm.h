/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

typedef struct {
  double shortest; /* the periods to consider, in samples */
  double longest;
  double window; /* in samples */
  double share;  /* the shortest period wins whose correlation is this share of the best one's */
} EntRhythmRules;

/* For each sample, the period of the signal around it and how well it repeats (up to 1). */
typedef struct {
  double *periods; /* in samples; where there is no rhythm, that of the nearest one */
  double *strengths;
} EntRhythm;

/* Follows the period of a signal with no offset. Its axes count as one vector, so turning them
 * changes nothing. */
EntRhythm ent_rhythm_track (const double *const *axes, guint n_axes, gsize count,
                            const EntRhythmRules *rules);
void ent_rhythm_clear (EntRhythm *rhythm);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntRhythm, ent_rhythm_clear)

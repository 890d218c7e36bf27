/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/breathing.h"
#include "analysis/gait.h"

/* Every step shakes the breathing signal, which pulls each reversal towards the nearest step. That
 * alone would look like coupling. So breaths are timed again with the step rhythm filtered out.
 * A start that the analyst placed stays where it is. */
typedef struct {
  GArray *starts; /* of double: one for each of the recording's breaths */
  GArray *peaks;
  GArray *ends;
  GArray *artefacts; /* the step wave's amplitude in each, as a share of the breath's */
} EntGuardedBreaths;

/* The workspace owns the result. */
const EntGuardedBreaths *ent_guard_breaths (const EntJob *job, const EntBreathing *breathing,
                                            const EntStepTrack *track, GError **error);

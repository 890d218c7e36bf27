/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/gait.h"

/* The sensor that makes the best reference within a span. */
const EntStepTrack *ent_gait_best_track (const EntGait *gait, const EntJob *job, EntSpan span);

/* Sets the reference and its partner. Fails if the options name a sensor that is not there. */
gboolean ent_gait_assign_roles (EntGait *gait, const EntJob *job, EntSpan span, GError **error);

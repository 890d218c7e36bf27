/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/gait.h"

/* Every push that a foot sensor felt. Which of them is a toe-off depends on the contacts around it,
 * so those can change without the signal being read again. */
typedef struct _EntPushes EntPushes;

/* Whether toe-off can be seen: that takes three axes on a foot, in g. */
gboolean ent_shows_toe_off (const EntStepTrack *track);

/* The workspace owns the result. */
const EntPushes *ent_pushes_fetch (const EntJob *job, const EntAcceleration *acceleration,
                                   GError **error);

/* When the foot left the ground between two of its contacts; NaN if no push stands out. */
double ent_toe_off (const EntPushes *pushes, EntSpan stride);

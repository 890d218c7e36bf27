/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/result.h"

#define ENT_PROFILE_POINTS 50

/* A signal averaged over a cycle. Point i is at the phase i / ENT_PROFILE_POINTS. Start it zeroed.
 */
typedef struct {
  guint counts[ENT_PROFILE_POINTS];
  double means[ENT_PROFILE_POINTS];
  double squares[ENT_PROFILE_POINTS]; /* summed, about the mean */
} EntProfile;

void ent_profile_add (EntProfile *profile, guint point, double value);

/* Over the whole cycle. Each is NaN for an empty profile. */
double ent_profile_mean (const EntProfile *profile);
double ent_profile_swing (const EntProfile *profile);
double ent_profile_peak_phase (const EntProfile *profile);

/* Adds the series `mean` and `sd`. */
void ent_profile_describe (const EntProfile *profile, EntItem *group);

/* Adds a band, and makes the x axis one cycle. */
void ent_profile_plot (const EntProfile *profile, EntChart *chart, const char *label);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/samples.h"
#include "analysis/sensors.h"

/* What a sensor recorded. The workspace owns it. */
typedef struct {
  char *key;
  EntSamples samples;
  double *signal; /* the one axis, or the magnitude of several */
  EntStream *stream;
  gboolean in_g;     /* FALSE if the scale is unknown, and the values are as written */
  double one_g;      /* where the unit is unknown: what was taken for 1 g; NaN otherwise */
  GArray *drop_outs; /* of EntSpan */
} EntAcceleration;

const EntAcceleration *ent_acceleration_fetch (const EntJob *job, const EntSensor *sensor,
                                               GError **error);

/* The site that the signal suggests, and the automatic contacts (double), from the workspace. */
const EntSite *ent_acceleration_site (const EntJob *job, const EntAcceleration *acceleration,
                                      GError **error);
const GArray *ent_acceleration_contacts (const EntJob *job, const EntAcceleration *acceleration,
                                         EntSite site, GError **error);

/* The manual method. Returns new arrays of the peaks' times and, if wanted, heights. What
 * `edits` excludes is not searched; it may be NULL. */
GArray *ent_acceleration_peaks (const EntAcceleration *acceleration, const EntEdits *edits,
                                double threshold, double radius, double prominence,
                                GArray **heights);

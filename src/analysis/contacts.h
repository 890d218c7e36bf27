/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* The automatic step detectors. They know nothing of recordings. */

#define ENT_MOTION_RATE 100.0

/* An unbroken piece of acceleration in g, at ENT_MOTION_RATE or below. */
typedef struct {
  double *axes[3];
  guint n_axes;
  gsize count;
  double rate;
} EntMotion;

/* Each returns a new array of double: the contacts, in seconds from the first sample. */
GArray *ent_find_foot_contacts (const EntMotion *motion);
GArray *ent_find_trunk_contacts (const EntMotion *motion);

/* Positive if the sensor seems to be on the trunk, negative if on a foot. Pieces add up. */
double ent_trunk_evidence (const EntMotion *motion);

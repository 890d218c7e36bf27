/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Randomness with no state. Each `noise` is a sequence of its own, fixed by the seed. */

/* A rhythm wanders like a random walk over this many doublings of its period, then stays put. */
#define ENT_WANDER_OCTAVES 7

typedef struct {
  double value;
  double slope;
} EntCurve;

/* A number in -1 … 1 for each whole `knot`. */
double ent_knot_value (guint32 seed, guint noise, double knot);

/* A smooth curve through those numbers. */
EntCurve ent_smooth_noise (guint32 seed, guint noise, double x);

/* Counts the cycles of a rhythm whose periods vary by the share `variation`. It takes one noise
 * for each octave. */
EntCurve ent_rhythm (guint32 seed, guint noise, double per_s, double variation, double time);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* A read from a device: by `arrival` its clock had reached `tick`. Delay is never negative, so the
 * device's true timeline is the lower envelope of such points. */
typedef struct {
  double tick;
  double arrival;
} EntObservation;

typedef struct {
  EntObservation through;
  double slope;
} EntLine;

static inline GArray *
ent_observations_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (EntObservation));
}

static inline EntObservation *
ent_observations (const GArray *observations)
{
  return (EntObservation *) observations->data;
}

static inline double
ent_line_at (EntLine line, double tick)
{
  return line.through.arrival + line.slope * (tick - line.through.tick);
}

/* Appends a point to the lower convex hull that the array holds from `first` on. Ticks must rise.
 */
void ent_hull_add (GArray *hull, guint first, EntObservation point);

/* Of all lines under the points, the one that is highest at `tick`. Needs two points. */
EntLine ent_envelope_tangent (const EntObservation *points, gsize count, double tick);

/* The highest line of this slope under the points. Needs one point. */
EntLine ent_envelope_support (const EntObservation *points, gsize count, double slope);

/* For each point, how high the envelope can be there, as arrival − slope × tick, if its slope is
 * within `tolerance` (a share) of `slope`: no higher than any later point allows. */
double *ent_envelope_ceiling (const EntObservation *points, gsize count, double slope,
                              double tolerance);

/* The index of the first point after `tick`. */
gsize ent_observations_after (const EntObservation *points, gsize count, double tick);

/* Sorts the doubles. NaN if there are none. */
double ent_quantile_in_place (GArray *numbers, double share);

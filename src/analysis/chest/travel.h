/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/samples.h"

/* A signal that goes out and back, such as the position of a simulator's panel. */

/* From crossing the middle of its range to crossing it again, or to the end of the samples. */
typedef struct {
  gsize first;
  gsize end;
  double sign;    /* 1 above the middle, −1 below */
  double since;   /* when it crossed; NaN if the samples start here */
  gboolean ended; /* it crosses again, and the next in the array follows */
} EntExcursion;

typedef struct {
  char *name;
  gsize count;
  double *times; /* each sample's own */
  double *values;
  double range;
  GArray *excursions; /* of EntExcursion; none spans a gap or an excluded span */
} EntTravel;

/* Reads the result's span of a channel, in `unit`. One that moves less than `least` has no
 * excursions. */
EntTravel *ent_travel_load (EntInput input, const char *unit, double least, EntResult *result,
                            GError **error);
void ent_travel_free (EntTravel *travel);

static inline const EntExcursion *
ent_travel_excursion (const EntTravel *travel, guint index)
{
  return &g_array_index (travel->excursions, EntExcursion, index);
}

/* Where it comes to rest in an excursion. */
double ent_travel_level (const EntTravel *travel, const EntExcursion *excursion);

/* Whether it rests at its ends for most of the time. */
gboolean ent_travel_looks_like_steps (const EntTravel *travel);

/* Whole cycles, out and back. Each array is of double, with an element for each. */
typedef struct {
  GArray *starts;
  GArray *periods;
  GArray *strokes;
  GArray *seen; /* the strokes as far as the samples alone show them */
  guint n_interrupted;
} EntCycles;

EntCycles ent_travel_cycles (const EntTravel *travel, gboolean steps);
void ent_cycles_clear (EntCycles *cycles);

/* The half-width of the 95 % confidence interval of the mean, as per cent of the mean. */
double ent_precision_error (const GArray *values);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntTravel, ent_travel_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntCycles, ent_cycles_clear)

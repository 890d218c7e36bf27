/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/stream.h"

/* The spacing of a series of times. */
typedef struct {
  double usual;   /* the median of the steps forward; NaN if there is none */
  double longest; /* of the ordinary steps, which leaves out rare jumps */
  double gap;     /* a longer step than this means that samples are missing */
  gboolean even;
} EntSpacing;

EntSpacing ent_spacing_measure (const double *times, gsize count);

/* The rate with the fewest digits that lies within `tolerance` (a fraction) of `rate`. */
double ent_spacing_round_rate (double rate, double tolerance);

/* Fills in the gaps and the nominal rate of a stream that has these times. Returns whether they are
 * evenly spaced between the gaps. */
gboolean ent_spacing_describe (EntStream *stream, const double *times);

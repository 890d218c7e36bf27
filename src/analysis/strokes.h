/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/samples.h"

/* One push or pull of a syringe. */
typedef struct {
  gsize first; /* the samples that it spans, both included */
  gsize last;
  double volume;    /* L; positive in the direction of inspiration */
  double peak_flow; /* L/min, positive */
} EntStroke;

/* The whole strokes among samples of flow in L/min, as a new array of EntStroke. A stroke that a
 * gap or an end cuts off is left out, and counted in `n_cut`. */
GArray *ent_find_strokes (const EntSamples *flow, guint *n_cut);

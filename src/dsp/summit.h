/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* The top of a smooth signal, which may lie between its samples. */
typedef struct {
  double time;
  double value;
  double seen; /* the sample nearest to it in value */
} EntSummit;

/* Among the samples from `first` to before `end`; NaN if there are none. With a `sign` of −1, the
 * bottom. `times` rise, and need not be even. */
EntSummit ent_summit (const double *times, const double *x, gsize first, gsize end, double sign);

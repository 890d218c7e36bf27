/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* The values from one end of an axis to the other. */
typedef struct {
  double min;
  double max;
  gboolean logarithmic;
} EntRange;

/* Whether the value has a place on such an axis, be it beyond the ends. */
gboolean ent_range_admits (EntRange range, double value);

/* From 0 at the minimum to 1 at the maximum, and bounded beyond. */
double ent_range_fraction (EntRange range, double value);

/* The inverse of that. */
double ent_range_value (EntRange range, double fraction);

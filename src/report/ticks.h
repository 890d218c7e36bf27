/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Round positions along an axis: first, first + step, … */
typedef struct {
  double first;
  double step;
  guint count;
  int decimals; /* enough to tell them apart */
} EntTicks;

/* At most `most` ticks within [min, max], 1, 2 or 5 times a power of ten apart. */
EntTicks ent_ticks (double min, double max, guint most);

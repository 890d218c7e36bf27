/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/stream.h"

/* Reduces a signal to the lowest and highest value in each pixel column of a plot. Consecutive
 * samples are joined, so a column between two samples holds the line that crosses it. A column with
 * no signal holds NaN. */
typedef struct {
  double start;
  double columns_per_second;
  guint count;
  float *low;
  float *high;
  double last_position;
  double last_value;
} EntColumns;

void ent_columns_init (EntColumns *columns, EntSpan span, guint count, float *low, float *high);

/* Add samples in order of time. A NaN value breaks the line. */
void ent_columns_add (EntColumns *columns, double time, double value);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* The breath detectors. They know nothing of recordings. */

#define ENT_SLOWEST_BREATHING_HZ (4 / 60.0)
#define ENT_FASTEST_BREATHING_HZ (160 / 60.0)

#define ENT_BELT_RATE 25.0
#define ENT_FLOW_RATE 100.0

/* An unbroken piece of a breathing signal, inspiration upward, at the rate above or below it. */
typedef struct {
  const double *values;
  gsize count;
  double rate;
} EntWave;

/* In seconds from the first sample. It lasts until the next inspiration starts. */
typedef struct {
  double start;
  double peak; /* the end of inspiration; NaN if the signal ends first */
} EntInspiration;

/* Each returns a new array of EntInspiration. Flow must have no offset. */
GArray *ent_find_belt_inspirations (const EntWave *wave);
GArray *ent_find_flow_inspirations (const EntWave *wave);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Turns the timestamps of evenly spaced packets into counts of lost ones. Steps are in ticks, from
 * one packet's timestamp to the next one's. */
typedef struct {
  double period; /* in ticks */
  gboolean measured;
  double n_ticks;
  double n_periods;
  double phase; /* how late the last timestamp was, in periods */
} Pace;

/* Starts with the period that is expected, unless the first steps show that it is another. */
void pace_init (Pace *pace, double expected, const guint *steps, guint n_steps);

/* Returns how many packets were lost in the step. */
guint pace_advance (Pace *pace, guint step);

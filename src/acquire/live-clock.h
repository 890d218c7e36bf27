/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Provisional times for a clocked stream, from the past alone. It follows early arrivals at once
 * and late ones slowly, which tracks the lower envelope well enough for plots. Sessions are timed
 * by clock-fit.h instead. */
typedef struct {
  double period;
  double last_time; /* of the newest row */
  gboolean estimated;
  guint64 n_rows;
  double first_arrival;
  guint64 first_rows;
  double last_arrival;
  double late_for; /* how long every read has come late */
  double least_lateness;
} EntLiveClock;

/* A rate of 0 is estimated. */
void ent_live_clock_init (EntLiveClock *clock, double rate);

/* Times the next rows. Returns the seconds of signal that seem to be lost before them, or 0. */
double ent_live_clock_advance (EntLiveClock *clock, gsize n_rows, double arrival);

/* Passes over rows that are known to be lost. */
void ent_live_clock_skip (EntLiveClock *clock, gsize n_rows);

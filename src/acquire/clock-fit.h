/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Maps a device's clock to the computer's, for one stretch of unbroken sampling. Ticks are the
 * device's seconds, or its sample numbers if its rate is unknown. docs/timing.md has the method. */
typedef struct _EntClockFit EntClockFit;

/* What is known of the slope, in seconds per tick, before the fit. */
typedef struct {
  double slope;     /* NaN if nothing is known */
  double tolerance; /* its likely error, as a share */
} EntClockPrior;

EntClockFit *ent_clock_fit_new (void);
void ent_clock_fit_free (EntClockFit *fit);

/* One sample period: no loss can be shorter. */
void ent_clock_fit_set_period (EntClockFit *fit, double sample_ticks);

/* By `arrival` the device's clock had reached `tick`. Call in order of arrival. However long it
 * goes on, at most 2 MB of observations are kept. Once it is solved, they are ignored. */
void ent_clock_fit_observe (EntClockFit *fit, double tick, double arrival);

/* Seconds from the first observation to the last. */
double ent_clock_fit_length (const EntClockFit *fit);

/* Needs an observation. Returns FALSE if neither the observations nor the prior give a rate; then
 * ticks are a millisecond apart. */
gboolean ent_clock_fit_solve (EntClockFit *fit, EntClockPrior prior);

/* When the device's clock read `tick`. It rises strictly with the tick. */
double ent_clock_fit_time (const EntClockFit *fit, double tick);

/* The same for ticks that rise, in their place. */
void ent_clock_fit_times (const EntClockFit *fit, double *ticks, gsize count);

/* How many losses the arrival times revealed before `tick`. */
guint ent_clock_fit_losses_before (const EntClockFit *fit, double tick);

/* Seconds per tick, over the longest stretch between losses. */
double ent_clock_fit_slope (const EntClockFit *fit);

/* How far the earliest read of a typical second lies above the fit, in seconds. */
double ent_clock_fit_residual (const EntClockFit *fit);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntClockFit, ent_clock_fit_free)

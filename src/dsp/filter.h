/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define ENT_FILTER_MAX_ORDER 8

/* A cascade of second-order sections, each with a0 = 1. */
typedef struct {
  guint count;
  struct {
    double b0, b1, b2, a1, a2;
  } sections[ENT_FILTER_MAX_ORDER];
} EntFilter;

/* A Butterworth filter that passes `low` to `high` Hz. A `low` of 0 makes it a low-pass, and a
 * `high` of half the rate or more a high-pass. */
EntFilter ent_butterworth (guint order, double low, double high, double rate);

/* Adds a notch that is `centre` / `quality` Hz wide, as SciPy's iirnotch. */
void ent_filter_add_notch (EntFilter *filter, double centre, double quality, double rate);

/* After how many samples its slowest ringing has fallen to the share `left`. */
gsize ent_filter_settling (const EntFilter *filter, double left);

/* Filters forwards and backwards, so that nothing is delayed. Each end is first extended by `pad`
 * samples, mirrored about the end point, as in SciPy's sosfiltfilt. Returns a new array. */
double *ent_filter_zero_phase (const EntFilter *filter, const double *x, gsize count, gsize pad);

/* The two above in one, with enough padding for the filter to settle. */
double *ent_band_pass (const double *x, gsize count, guint order, double low, double high,
                       double rate);

/* The same two for several signals of one length, which get a new array each in `y`. The results
 * are the same, but up to ENT_LANES signals take hardly longer than one. */
void ent_filter_zero_phase_each (const EntFilter *filter, const double *const *x, guint n_signals,
                                 gsize count, gsize pad, double **y);
void ent_band_pass_each (const double *const *x, guint n_signals, gsize count, guint order,
                         double low, double high, double rate, double **y);

/* A zero-phase low-pass whose cut-off is given for each sample. */
double *ent_tracking_low_pass (const double *x, const double *cutoffs, gsize count, guint order,
                               double rate);

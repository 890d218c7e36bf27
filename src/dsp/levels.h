/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* The mean absolute value and the RMS of each signal, over `count` samples from `first` on. */
void ent_levels_each (const double *const *x, guint n_signals, gsize first, gsize count,
                      double *arv, double *rms);

/* How many values are at most `low` or at least `high`. */
gsize ent_count_outside (const double *x, gsize count, double low, double high);

/* The first value that is not finite or that the next two repeat; `count` if there is none. */
gsize ent_find_stall (const double *x, gsize count);

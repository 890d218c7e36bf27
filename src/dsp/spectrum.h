/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Buffers and FFTW plans for signals of one length. Any thread may make one and use it. */
typedef struct _EntTransform EntTransform;

/* Signals are padded with zeros to a power of two, of at least `padded` samples. */
EntTransform *ent_transform_new (gsize count, gsize padded);

/* Without padding, and with a Hamming window in place of Hann's. */
EntTransform *ent_transform_new_hamming (gsize count);
void ent_transform_free (EntTransform *transform);

/* Bin k of a spectrum is at k × rate / size Hz, and there are size / 2 + 1 bins. */
gsize ent_transform_size (const EntTransform *transform);

/* The one-sided power density under a Hann window, with the straight-line trend removed. The array
 * belongs to the transform and holds until its next use. */
const double *ent_periodogram (EntTransform *transform, const double *x, double rate);

/* The same with nothing removed, for a signal that has been filtered. */
const double *ent_power_density (EntTransform *transform, const double *x, double rate);

/* Where a spectrum has its centre of gravity, and where half of its power is reached, in bins. NaN
 * without power. */
void ent_spectrum_centres (const double *power, gsize n_bins, double *mean, double *median);

/* The sums of x[i] × x[i + lag] over some signals, from their sample `first` on, for lags up to
 * size − count. The array is held as above. */
const double *ent_autocorrelation (EntTransform *transform, const double *const *x, guint n_signals,
                                   gsize first);

/* Whether the spectrum is no more than a power law, as that of a flat signal and of white, pink or
 * brown noise is. */
gboolean ent_is_featureless (const double *x, gsize count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntTransform, ent_transform_free)

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "dsp/spectrum.h"

#include <fftw3.h>
#include <math.h>

#include "dsp/stats.h"

#define HAMMING_PEDESTAL 0.08

#define BAND_RATIO 1.26    /* a third of an octave */
#define MAX_BANDS 24       /* eight octaves */
#define HIGHEST_SHARE 0.25 /* of the rate: above it, resampling shapes the spectrum */
#define FEATURE_RATIO 2.0  /* a band must stray from the power law by this factor … */
#define FEATURE_SCORE 5.0  /* … and by this many standard errors */

/* Noise falls with frequency no faster than brown noise does, with an exponent of 2. A short signal
 * has too few bands to tell that from a wave, so there only flatter spectra count. */
#define STEEPEST_EXPONENT 2.25
#define STEEPEST_SHORT_EXPONENT 1.4
#define SHORT_COUNT 700
#define NOISE_KURTOSIS 5.0 /* 3 for normal noise; bursts and edges give far more */

struct _EntTransform {
  gsize count;
  gsize size;
  double *real;
  double *window;
  double weight; /* the sum of its squares */
  fftw_complex *bins;
  fftw_plan forward;
  fftw_plan backward;
};

/* FFTW's planner is not thread-safe. */
G_LOCK_DEFINE_STATIC (planner);

/* The window is a raised cosine that starts at `pedestal`. */
static EntTransform *
transform_new (gsize count, gsize size, double pedestal)
{
  EntTransform *transform = g_new0 (EntTransform, 1);

  transform->count = count;
  transform->size = size;
  transform->window = g_new (double, count);
  for (gsize i = 0; i < count; i++) {
    double hann = (1 - cos (2 * G_PI * (double) i / (double) count)) / 2;

    transform->window[i] = pedestal + (1 - pedestal) * hann;
    transform->weight += transform->window[i] * transform->window[i];
  }

  G_LOCK (planner);
  transform->real = fftw_alloc_real (size);
  transform->bins = fftw_alloc_complex (size / 2 + 1);
  transform->forward =
      fftw_plan_dft_r2c_1d ((int) size, transform->real, transform->bins, FFTW_ESTIMATE);
  G_UNLOCK (planner);
  return transform;
}

EntTransform *
ent_transform_new (gsize count, gsize padded)
{
  gsize size = 2;

  while (size < MAX (count, padded))
    size *= 2;
  return transform_new (count, size, 0);
}

EntTransform *
ent_transform_new_hamming (gsize count)
{
  return transform_new (count, count, HAMMING_PEDESTAL);
}

void
ent_transform_free (EntTransform *transform)
{
  G_LOCK (planner);
  fftw_destroy_plan (transform->forward);
  g_clear_pointer (&transform->backward, fftw_destroy_plan);
  fftw_free (transform->real);
  fftw_free (transform->bins);
  G_UNLOCK (planner);
  g_free (transform->window);
  g_free (transform);
}

gsize
ent_transform_size (const EntTransform *transform)
{
  return transform->size;
}

/* Turns the samples in `real` into `bins`. */
static void
transform_forward (EntTransform *transform)
{
  memset (transform->real + transform->count, 0,
          (transform->size - transform->count) * sizeof (double));
  fftw_execute (transform->forward);
}

static inline double
power_of (const fftw_complex bin)
{
  return bin[0] * bin[0] + bin[1] * bin[1];
}

/* Turns the windowed samples in `real` into their one-sided density, there too. */
static const double *
transform_to_density (EntTransform *transform, double rate)
{
  double scale = 2 / (rate * transform->weight);

  transform_forward (transform);
  for (gsize k = 0; k <= transform->size / 2; k++)
    transform->real[k] = scale * power_of (transform->bins[k]);
  transform->real[0] /= 2;
  if (transform->size % 2 == 0)
    transform->real[transform->size / 2] /= 2;
  return transform->real;
}

const double *
ent_periodogram (EntTransform *transform, const double *x, double rate)
{
  double n = (double) transform->count;
  double mean = ent_mean (x, transform->count);
  double slope = 0;

  for (gsize i = 0; n > 1 && i < transform->count; i++)
    slope += ((double) i - (n - 1) / 2) * (x[i] - mean) * 12 / (n * (n * n - 1));
  for (gsize i = 0; i < transform->count; i++)
    transform->real[i] = transform->window[i] * (x[i] - mean - slope * ((double) i - (n - 1) / 2));
  return transform_to_density (transform, rate);
}

const double *
ent_power_density (EntTransform *transform, const double *x, double rate)
{
  for (gsize i = 0; i < transform->count; i++)
    transform->real[i] = transform->window[i] * x[i];
  return transform_to_density (transform, rate);
}

void
ent_spectrum_centres (const double *power, gsize n_bins, double *mean, double *median)
{
  double total = 0;
  double moment = 0;
  double below = 0;
  gsize k = 0;

  for (gsize i = 0; i < n_bins; i++) {
    total += power[i];
    moment += (double) i * power[i];
  }
  while (k + 1 < n_bins && below + power[k] < total / 2)
    below += power[k++];
  *mean = moment / total;
  /* A bin's power is spread over half a bin to either side. */
  *median = (double) k - 0.5 + (total / 2 - below) / power[k];
}

const double *
ent_autocorrelation (EntTransform *transform, const double *const *x, guint n_signals, gsize first)
{
  gsize n_bins = transform->size / 2 + 1;
  double scale = 1 / (double) transform->size;
  g_autofree double *power = g_new0 (double, n_bins);

  if (!transform->backward) {
    G_LOCK (planner);
    transform->backward = fftw_plan_dft_c2r_1d ((int) transform->size, transform->bins,
                                                transform->real, FFTW_ESTIMATE);
    G_UNLOCK (planner);
  }
  for (guint s = 0; s < n_signals; s++) {
    memcpy (transform->real, x[s] + first, transform->count * sizeof (double));
    transform_forward (transform);
    for (gsize k = 0; k < n_bins; k++)
      power[k] += power_of (transform->bins[k]);
  }
  for (gsize k = 0; k < n_bins; k++) {
    transform->bins[k][0] = scale * power[k];
    transform->bins[k][1] = 0;
  }
  fftw_execute (transform->backward);
  return transform->real;
}

typedef struct {
  double level;  /* the logarithm of the mean power */
  double weight; /* how many independent values that mean holds */
} Band;

/* Compares each band with the weighted straight line through all of them. */
static gboolean
follows_power_law (const Band *bands, guint count, double steepest)
{
  double total = 0;
  double centre = 0;
  double level = 0;
  double spread = 0;
  double slope = 0;

  for (guint b = 0; b < count; b++) {
    total += bands[b].weight;
    centre += bands[b].weight * b;
    level += bands[b].weight * bands[b].level;
  }
  for (guint b = 0; b < count; b++) {
    double offset = b - centre / total;

    spread += bands[b].weight * offset * offset;
    slope += bands[b].weight * offset * bands[b].level;
  }
  for (guint b = 0; b < count; b++) {
    double excess = bands[b].level - level / total - slope / spread * (b - centre / total);
    /* The cube root of a mean of squares is close to normal (Wilson and Hilferty 1931). */
    double score = 3 * sqrt (bands[b].weight) * (exp (excess / 3) - 1);

    if (fabs (excess) > log (FEATURE_RATIO) && fabs (score) > FEATURE_SCORE)
      return FALSE;
  }
  return slope / spread / log (BAND_RATIO) < steepest;
}

static double
kurtosis_of_changes (const double *x, gsize count)
{
  double second = 0;
  double fourth = 0;

  for (gsize i = 1; i < count; i++) {
    double square = (x[i] - x[i - 1]) * (x[i] - x[i - 1]);

    second += square;
    fourth += square * square;
  }
  return fourth / second * (double) (count - 1) / second;
}

gboolean
ent_is_featureless (const double *x, gsize count)
{
  if (!(ent_sample_sd (x, count) > 1e-10 * fabs (ent_mean (x, count))))
    return TRUE;
  if (kurtosis_of_changes (x, count) > NOISE_KURTOSIS)
    return FALSE;

  g_autoptr (EntTransform) transform = ent_transform_new (count, 2 * count);
  const double *power = ent_periodogram (transform, x, 1);
  double bins_per_cycle = (double) transform->size / (double) count;
  double high = HIGHEST_SHARE * (double) transform->size;
  Band bands[MAX_BANDS];
  guint n_bands = 0;

  for (; n_bands < MAX_BANDS && high > 2 * bins_per_cycle; n_bands++) {
    gsize first = (gsize) (high / BAND_RATIO);
    gsize width = (gsize) high - first + 1;

    /* The Hann window makes about two neighbouring cycles into one independent value. */
    bands[n_bands] = (Band){ log (ent_mean (power + first, width) + DBL_MIN),
                             fmax (1, (double) width / bins_per_cycle / 2) };
    high /= BAND_RATIO;
  }
  return n_bands < 3 ||
         follows_power_law (bands, n_bands,
                            count < SHORT_COUNT ? STEEPEST_SHORT_EXPONENT : STEEPEST_EXPONENT);
}

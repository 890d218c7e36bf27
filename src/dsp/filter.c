/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "dsp/filter.h"

#include <complex.h>
#include <float.h>
#include <math.h>

#define SETTLING_PERIODS 3
#define FILTERS_PER_OCTAVE 3

typedef enum {
  LOW_PASS,
  HIGH_PASS,
  BAND_PASS,
} Shape;

static double complex
bilinear (double complex s)
{
  return (1 + s) / (1 - s);
}

/* Adds the section with these two poles (the second is 0 in a first-order one), scaled to unit gain
 * at the point `z` of the pass band. */
static void
add_section (EntFilter *filter, Shape shape, double complex p, double complex q, double complex z)
{
  double sign = shape == HIGH_PASS ? -1 : 1;
  gboolean single = q == 0 && shape != BAND_PASS;
  double b1 = shape == BAND_PASS ? 0 : single ? sign : 2 * sign;
  double b2 = shape == BAND_PASS ? -1 : single ? 0 : 1;
  double gain = cabs ((z - p) * (z - q) / (z * z + b1 * z + b2));

  filter->sections[filter->count++] =
      (typeof (filter->sections[0])){ gain, gain * b1, gain * b2, -creal (p + q), creal (p * q) };
}

static void
add_band_sections (EntFilter *filter, double complex pole, gboolean real, double low, double high)
{
  double complex half = pole * (high - low) / 2;
  double complex root = csqrt (half * half - low * high);
  double complex p = bilinear (half + root);
  double complex q = bilinear (half - root);
  double complex centre = bilinear (I * sqrt (low * high));

  add_section (filter, BAND_PASS, p, real ? q : conj (p), centre);
  if (!real)
    add_section (filter, BAND_PASS, q, conj (q), centre);
}

EntFilter
ent_butterworth (guint order, double low, double high, double rate)
{
  EntFilter filter = { 0 };
  gboolean cuts_low = low > 0;
  gboolean cuts_high = high < rate / 2;
  double warped_low = tan (G_PI * low / rate);
  double warped_high = cuts_high ? tan (G_PI * high / rate) : 0;

  g_return_val_if_fail (order >= 1 && order <= ENT_FILTER_MAX_ORDER, filter);
  g_return_val_if_fail (low < high && low < rate / 2, filter);

  for (guint k = 0; 2 * k < order && (cuts_low || cuts_high); k++) {
    gboolean real = 2 * k + 1 == order;
    double complex pole = cexp (I * G_PI * (2 * k + 1 + order) / (2 * order));

    if (cuts_low && cuts_high) {
      add_band_sections (&filter, pole, real, warped_low, warped_high);
    } else {
      double complex p = bilinear (cuts_low ? warped_low / pole : warped_high * pole);

      add_section (&filter, cuts_low ? HIGH_PASS : LOW_PASS, p, real ? 0 : conj (p),
                   cuts_low ? -1 : 1);
    }
  }
  return filter;
}

void
ent_filter_add_notch (EntFilter *filter, double centre, double quality, double rate)
{
  g_return_if_fail (filter->count < ENT_FILTER_MAX_ORDER && centre < rate / 2);

  double angle = 2 * G_PI * centre / rate;
  double gain = 1 / (1 + tan (angle / quality / 2));
  double middle = -2 * gain * cos (angle);

  filter->sections[filter->count++] =
      (typeof (filter->sections[0])){ gain, middle, gain, middle, 2 * gain - 1 };
}

gsize
ent_filter_settling (const EntFilter *filter, double left)
{
  double radius = DBL_MIN;

  for (guint k = 0; k < filter->count; k++) {
    double half = fabs (filter->sections[k].a1) / 2;

    radius = fmax (radius, cabs (half + csqrt (half * half - filter->sections[k].a2)));
  }
  return (gsize) ceil (log (left) / log (radius));
}

void
ent_band_pass_each (const double *const *x, guint n_signals, gsize count, guint order, double low,
                    double high, double rate, double **y)
{
  EntFilter filter = ent_butterworth (order, low, high, rate);

  ent_filter_zero_phase_each (&filter, x, n_signals, count,
                              (gsize) ceil (SETTLING_PERIODS * rate / (low > 0 ? low : high)), y);
}

double *
ent_band_pass (const double *x, gsize count, guint order, double low, double high, double rate)
{
  double *y = NULL;

  ent_band_pass_each (&x, 1, count, order, low, high, rate, &y);
  return y;
}

/* Fades between the outputs of a bank of fixed filters, which keeps the phase at zero. */
double *
ent_tracking_low_pass (const double *x, const double *cutoffs, gsize count, guint order,
                       double rate)
{
  g_autofree double *places = g_new (double, count);
  double *y = g_new0 (double, count);
  int lowest = G_MAXINT;
  int highest = G_MININT;

  for (gsize i = 0; i < count; i++) {
    places[i] = FILTERS_PER_OCTAVE * log2 (fmin (cutoffs[i], rate / 2));
    lowest = MIN (lowest, (int) floor (places[i]));
    highest = MAX (highest, (int) ceil (places[i]));
  }
  for (int place = lowest; place <= highest; place++) {
    g_autofree double *filtered =
        ent_band_pass (x, count, order, 0, exp2 ((double) place / FILTERS_PER_OCTAVE), rate);

    for (gsize i = 0; i < count; i++)
      if (fabs (places[i] - place) < 1)
        y[i] += (1 - fabs (places[i] - place)) * filtered[i];
  }
  return y;
}

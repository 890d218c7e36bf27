/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "dsp/filter.h"

#include <complex.h>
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

/* Starts each section as if its first input had always been there. */
static void
run_sections (const EntFilter *filter, double *first, gsize count, gssize step)
{
  for (guint k = 0; k < filter->count; k++) {
    typeof (filter->sections[0]) s = filter->sections[k];
    double steady = *first * (s.b0 + s.b1 + s.b2) / (1 + s.a1 + s.a2);
    double z1 = steady - s.b0 * *first;
    double z2 = s.b2 * *first - s.a2 * steady;

    for (gssize i = 0; i < (gssize) count; i++) {
      double in = first[i * step];
      double out = s.b0 * in + z1;

      z1 = s.b1 * in - s.a1 * out + z2;
      z2 = s.b2 * in - s.a2 * out;
      first[i * step] = out;
    }
  }
}

double *
ent_filter_zero_phase (const EntFilter *filter, const double *x, gsize count, gsize pad)
{
  if (count == 0)
    return NULL;
  pad = MIN (pad, count - 1);

  gsize total = count + 2 * pad;
  double *y = g_new (double, total);

  memcpy (y + pad, x, count * sizeof (double));
  for (gsize i = 1; i <= pad; i++) {
    y[pad - i] = 2 * x[0] - x[i];
    y[pad + count - 1 + i] = 2 * x[count - 1] - x[count - 1 - i];
  }
  run_sections (filter, y, total, 1);
  run_sections (filter, y + total - 1, total, -1);
  return memmove (y, y + pad, count * sizeof (double));
}

double *
ent_band_pass (const double *x, gsize count, guint order, double low, double high, double rate)
{
  EntFilter filter = ent_butterworth (order, low, high, rate);

  return ent_filter_zero_phase (&filter, x, count,
                                (gsize) ceil (SETTLING_PERIODS * rate / (low > 0 ? low : high)));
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

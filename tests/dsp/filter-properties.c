/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "cases.h"
#include "dsp/filter.h"

#define N_CASES 200
#define MOST_SIGNALS 9
#define SETTLED 1e-12
#define TOLERANCE 1e-8

/* At a rate of 1. */
typedef struct {
  guint order;
  double low;
  double high;
  double notch; /* 0 for none */
  EntFilter filter;
  gsize settling;
} Design;

static Design
make_design (GRand *random, GString *story)
{
  Design d = { g_rand_int_range (random, 1, ENT_FILTER_MAX_ORDER + 1) };
  double corner = exp (g_rand_double_range (random, log (0.01), log (0.3)));
  int shape = g_rand_int_range (random, 0, 3);

  d.low = shape == 0 ? 0 : corner;
  d.high = shape == 0   ? corner
           : shape == 1 ? 0.5
                        : g_rand_double_range (random, 1.5 * corner, 0.48);
  d.filter = ent_butterworth (d.order, d.low, d.high, 1);
  if (d.filter.count < ENT_FILTER_MAX_ORDER && g_rand_int_range (random, 0, 4) == 0) {
    d.notch = g_rand_double_range (random, 0.05, 0.4);
    ent_filter_add_notch (&d.filter, d.notch, 10, 1);
  }
  d.settling = ent_filter_settling (&d.filter, SETTLED);
  g_string_printf (story, "order %u, %.17g to %.17g, notch %.17g", d.order, d.low, d.high, d.notch);
  return d;
}

static double *
make_noise (GRand *random, gsize count)
{
  double *x = g_new (double, count);

  for (gsize i = 0; i < count; i++)
    x[i] = g_rand_double_range (random, -1, 1);
  return x;
}

static gboolean
agree (const double *found, const double *expected, gsize count, GString *story)
{
  for (gsize i = 0; i < count; i++) {
    if (!(fabs (found[i] - expected[i]) < TOLERANCE)) {
      g_string_append_printf (story, ": %.17g for %.17g at %zu of %zu", found[i], expected[i], i,
                              count);
      return FALSE;
    }
  }
  return TRUE;
}

static gboolean
are_linear (GRand *random, GString *story)
{
  Design d = make_design (random, story);
  gsize count = g_rand_int_range (random, 1, 500);
  gsize pad = g_rand_int_range (random, 0, 100);
  double gain = g_rand_double_range (random, -10, 10);
  g_autofree double *a = make_noise (random, count);
  g_autofree double *b = make_noise (random, count);
  g_autofree double *of_a = ent_filter_zero_phase (&d.filter, a, count, pad);
  g_autofree double *of_b = ent_filter_zero_phase (&d.filter, b, count, pad);

  for (gsize i = 0; i < count; i++) {
    a[i] += gain * b[i];
    of_a[i] += gain * of_b[i];
  }

  g_autofree double *of_sum = ent_filter_zero_phase (&d.filter, a, count, pad);
  return agree (of_sum, of_a, count, story);
}

/* The response to an impulse is even, dies away when it is said to, and gains no energy. */
static gboolean
are_stable (GRand *random, GString *story)
{
  Design d = make_design (random, story);
  gsize middle = d.settling + 20;
  g_autofree double *x = g_new0 (double, 2 * middle + 1);
  double energy = 0;

  x[middle] = 1;

  g_autofree double *y = ent_filter_zero_phase (&d.filter, x, 2 * middle + 1, 0);
  for (gsize i = 0; i <= 2 * middle; i++) {
    x[i] = i < 10 ? 0 : y[2 * middle - i];
    energy += y[i] * y[i];
  }
  g_string_append_printf (story, ", energy %g", energy);
  return energy > 0 && energy <= 1 && agree (y, x, 2 * middle + 1, story);
}

/* From the textbook, squared for the two passes. */
static double
expected_gain (const Design *d, double frequency)
{
  double at = tan (G_PI * frequency);
  double low = tan (G_PI * d->low);
  double high = tan (G_PI * d->high);
  double ratio = d->high == 0.5 ? low / at : (at * at - low * high) / (at * (high - low));
  double angle = 2 * G_PI * frequency;
  double off_notch = pow (cos (angle) - cos (2 * G_PI * d->notch), 2);

  return off_notch / (off_notch + pow (tan (G_PI * d->notch / 10) * sin (angle), 2)) /
         (1 + pow (ratio, 2 * d->order));
}

static gboolean
scale_a_sine_without_delay (GRand *random, GString *story)
{
  Design d = make_design (random, story);
  double frequency = g_rand_double_range (random, fmax (d.low / 2, 0.002), fmin (2 * d.high, 0.49));
  double phase = g_rand_double_range (random, 0, 2 * G_PI);
  double gain = expected_gain (&d, frequency);
  gsize count = 2 * d.settling + 100;
  g_autofree double *x = g_new (double, count);

  g_string_append_printf (story, ", sine at %.17g", frequency);
  for (gsize i = 0; i < count; i++)
    x[i] = sin (2 * G_PI * frequency * (double) i + phase);

  g_autofree double *y = ent_filter_zero_phase (&d.filter, x, count, 20);
  for (gsize i = 0; i < count; i++)
    x[i] *= gain;
  return agree (y + d.settling, x + d.settling, 100, story);
}

static gboolean
give_the_same_in_blocks (GRand *random, GString *story)
{
  Design d = make_design (random, story);
  gsize count = 3 * d.settling + 100;
  gsize block = g_rand_int_range (random, (int) count / 6, (int) count);
  g_autofree double *x = make_noise (random, count);
  g_autofree double *whole = ent_filter_zero_phase (&d.filter, x, count, d.order);

  for (gsize first = 0; first < count; first += block) {
    gsize end = MIN (first + block, count);
    gsize from = first - MIN (first, d.settling);
    g_autofree double *y =
        ent_filter_zero_phase (&d.filter, x + from, MIN (end + d.settling, count) - from, d.order);

    if (!agree (y + first - from, whole + first, end - first, story))
      return FALSE;
  }
  return TRUE;
}

static gboolean
give_the_same_bits_in_lanes (GRand *random, GString *story)
{
  Design d = make_design (random, story);
  guint n_signals = g_rand_int_range (random, 1, MOST_SIGNALS + 1);
  gsize count = g_rand_int_range (random, 1, g_rand_boolean (random) ? 5 : 300);
  gsize pad = g_rand_int_range (random, 0, 30);
  g_autofree double *noise = make_noise (random, n_signals * count);
  const double *x[MOST_SIGNALS];
  double *y[MOST_SIGNALS];
  gboolean same = TRUE;

  g_string_append_printf (story, ", %u signals of %zu, pad %zu", n_signals, count, pad);
  for (guint s = 0; s < n_signals; s++)
    x[s] = noise + s * count;
  ent_filter_zero_phase_each (&d.filter, x, n_signals, count, pad, y);
  for (guint s = 0; s < n_signals; s++) {
    g_autofree double *alone = ent_filter_zero_phase (&d.filter, x[s], count, pad);

    same &= memcmp (alone, y[s], count * sizeof (double)) == 0;
    g_free (y[s]);
  }
  return same;
}

void
add_filter_properties (void)
{
  add_property ("/filter/linear", are_linear, N_CASES);
  add_property ("/filter/stable", are_stable, N_CASES);
  add_property ("/filter/zero-phase", scale_a_sine_without_delay, N_CASES);
  add_property ("/filter/blocks", give_the_same_in_blocks, N_CASES);
  add_property ("/filter/lanes", give_the_same_bits_in_lanes, 5 * N_CASES);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "acquire/clock-fit.h"
#include "clock-properties.h"
#include "network.h"

#define TRIGNO_FRAME 0.0135

typedef struct {
  const char *name;
  Network network;
  double length;
  gboolean unknown_rate;
  double tolerance;
  guint n_losses;
} Case;

#define ROUGH .jitter = 0.05, .stall = 2, .stall_every = 97, .first_stall = 30

static const Case cases[] = {
  { "hour/fast", { TRIGNO_FRAME, 100e-6, ROUGH }, 3600, FALSE, 0.001 },
  { "hour/slow", { TRIGNO_FRAME, -100e-6, ROUGH }, 3600, FALSE, 0.001 },
  { "hour/unknown-rate", { 0.01, 100e-6, ROUGH }, 3600, TRUE, 0.001 },
  { "hour/wandering", { TRIGNO_FRAME, 100e-6, 3600, ROUGH }, 3600, FALSE, 0.0012 },
  { "hour/wandering-quickly", { TRIGNO_FRAME, 100e-6, 900, .jitter = 0.01 }, 3600, FALSE, 0.001 },
  { "hour/twelve-ppm", { 0.016, 12e-6, .jitter = 0.005 }, 3600, FALSE, 0.0001 },
  { "short/stall", { 0.01, 300e-6, 0, 0.01, 2, 100, 12 }, 25, TRUE, 0.001 },
  { "short/stall-at-start", { TRIGNO_FRAME, 300e-6, 0, 0.01, 4, 100, 0 }, 7, FALSE, 0.003 },
  { "short/stall-at-end", { 0.01, 300e-6, 0, 0.01, 2, 100, 22.9 }, 25, TRUE, 0.001 },
  { "short/long-stall", { TRIGNO_FRAME, 300e-6, 0, 0.01, 30, 100, 10 }, 60, FALSE, 0.001 },
  { "short/two-seconds", { TRIGNO_FRAME, 100e-6, .jitter = 0.01 }, 2, FALSE, 0.002 },
  { "short/wrong-rate", { TRIGNO_FRAME, -0.037, .jitter = 0.01 }, 20, FALSE, 0.001 },
  { "loss/second",
    { 0.01, 100e-6, .jitter = 0.01, .loss_at = 20.005, .loss = 1 },
    40,
    TRUE,
    0.001,
    1 },
  { "loss/near-end",
    { 0.01, 100e-6, .jitter = 0.01, .loss_at = 19.005, .loss = 1 },
    20,
    TRUE,
    0.002,
    1 },
  { "loss/frame",
    { TRIGNO_FRAME, 100e-6, .jitter = 0.002, .loss_at = 20.005, .loss = TRIGNO_FRAME },
    40,
    FALSE,
    0.001,
    1 },
  { "loss/rough",
    { TRIGNO_FRAME, -100e-6, ROUGH, .loss_at = 300.005, .loss = 0.3 },
    600,
    FALSE,
    0.0015,
    1 },
  { "hour/slow-device", { 0.025, 100e-6, ROUGH }, 3600, TRUE, 0.001 },
  /* These are fitted in several parts. */
  { "hours/wandering", { TRIGNO_FRAME, 100e-6, 3600, ROUGH }, 5 * 3600, FALSE, 0.0012 },
  { "hours/loss",
    { 0.01, 100e-6, .jitter = 0.01, .loss_at = 5000.005, .loss = 0.1 },
    4 * 3600,
    TRUE,
    0.0001,
    1 },
  { "short/rough", { 0.01, 100e-6, ROUGH }, 60, TRUE, 0.008 },
};

/* The largest error of any packet's time. */
static double
run_case (const Case *test, guint32 seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (EntClockFit) fit = ent_clock_fit_new ();
  Network network = test->network;
  guint n_packets = (guint) (test->length / network.packet_period);
  double unit = test->unknown_rate ? 1 : network.packet_period;
  double worst = 0;

  network.random = random;
  ent_clock_fit_set_period (fit, unit);
  for (guint i = 0; i < n_packets; i++)
    ent_clock_fit_observe (fit, i * unit, network_deliver (&network, i * network.packet_period));
  g_assert_true (
      ent_clock_fit_solve (fit, (EntClockPrior){ test->unknown_rate ? NAN : 1, 100e-6 }));
  g_assert_cmpuint (ent_clock_fit_losses_before (fit, INFINITY), ==, test->n_losses);

  g_autofree double *times = g_new (double, n_packets);
  for (guint i = 0; i < n_packets; i++)
    times[i] = i * unit;
  ent_clock_fit_times (fit, times, n_packets);

  for (guint i = 0; i < n_packets; i++) {
    g_assert_cmpfloat (times[i], ==, ent_clock_fit_time (fit, i * unit));
    worst = fmax (worst, fabs (times[i] - network_true_time (&network, i * network.packet_period)));
  }
  return worst;
}

/* "-m thorough --verbose" gives the figures in docs/timing.md. */
static void
test_case (gconstpointer data)
{
  const Case *test = data;
  guint n_seeds = g_test_thorough () ? 200 : test->length > 3600 ? 1 : test->length > 1000 ? 3 : 20;
  guint n_beyond = 0;
  double worst = 0;

  for (guint seed = 1; seed <= n_seeds; seed++) {
    double error = run_case (test, seed);

    worst = fmax (worst, error);
    n_beyond += error > test->tolerance;
  }
  g_test_message ("worst error %.3f ms; %u of %u runs beyond %.1f ms", 1e3 * worst, n_beyond,
                  n_seeds, 1e3 * test->tolerance);
  if (n_beyond > 0)
    g_test_fail ();
}

static void
test_one_read (void)
{
  g_autoptr (EntClockFit) known = ent_clock_fit_new ();
  g_autoptr (EntClockFit) unknown = ent_clock_fit_new ();

  ent_clock_fit_observe (known, 0.5, 10);
  g_assert_true (ent_clock_fit_solve (known, (EntClockPrior){ 1, 100e-6 }));
  g_assert_cmpfloat_with_epsilon (ent_clock_fit_time (known, 0), 9.5, 1e-9);

  ent_clock_fit_observe (unknown, 5, 10);
  g_assert_false (ent_clock_fit_solve (unknown, (EntClockPrior){ NAN, 1 }));
  g_assert_cmpfloat (ent_clock_fit_time (unknown, 0), <, ent_clock_fit_time (unknown, 1));
}

/* With no counter, and a spell of losses in most stretches of several seconds. */
static void
test_lossy_spells (void)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);
  g_autoptr (EntClockFit) fit = ent_clock_fit_new ();
  guint n_arrived = 0;

  ent_clock_fit_set_period (fit, TRIGNO_FRAME);
  for (guint frame = 0; frame < 5000; frame++) {
    double time = frame * TRIGNO_FRAME;

    if (fmod (time, 7) < 5.5 || g_rand_double (dice) > 0.1)
      ent_clock_fit_observe (fit, n_arrived++ * TRIGNO_FRAME, time + 0.005 * g_rand_double (dice));
  }
  g_assert_true (ent_clock_fit_solve (fit, (EntClockPrior){ 1, 100e-6 }));
  g_assert_cmpfloat_with_epsilon (ent_clock_fit_slope (fit), 1, 1e-3);
  g_assert_cmpuint (ent_clock_fit_losses_before (fit, INFINITY), >=, 9);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = g_strconcat ("/clock-fit/", cases[i].name, NULL);

    g_test_add_data_func (path, &cases[i], test_case);
  }
  g_test_add_func ("/clock-fit/one-read", test_one_read);
  g_test_add_func ("/clock-fit/lossy-spells", test_lossy_spells);
  add_clock_properties ();
  return g_test_run ();
}

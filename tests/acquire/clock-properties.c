/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "clock-properties.h"

#include <math.h>

#include "acquire/clock-fit.h"
#include "network.h"

#define N_CASES 300
#define MOST_PACKETS 30000
/* A loss within a stall cannot be placed: see the limits in docs/timing.md. */
#define STALL_MARGIN 4.0

typedef struct {
  guint32 seed;
  Network network;
  double length;
  gboolean unknown_rate;
} Trial;

static double
roll_scale (GRand *dice, double low, double high)
{
  return low * pow (high / low, g_rand_double (dice));
}

static Trial
roll_trial (guint32 seed, GRand *dice)
{
  Trial trial = { seed, .network.random = dice };
  Network *network = &trial.network;

  trial.length = g_rand_double_range (dice, 40, 150);
  trial.unknown_rate = g_rand_boolean (dice);
  network->packet_period = roll_scale (dice, 0.005, 0.05);
  network->drift = g_rand_double_range (dice, -500e-6, 500e-6);
  network->jitter = roll_scale (dice, 0.0005, 0.05);
  network->stall = g_rand_boolean (dice) * roll_scale (dice, 0.1, 5);
  network->stall_every = g_rand_double_range (dice, 20, 100);
  network->first_stall = g_rand_double_range (dice, 0, 20);
  if (g_rand_boolean (dice))
    return trial;

  network->loss = roll_scale (dice, 0.2, 5);
  for (double into_stall = 0; into_stall < network->stall + STALL_MARGIN ||
                              into_stall > network->stall_every - network->loss - STALL_MARGIN;) {
    network->loss_at = g_rand_double_range (dice, 5, trial.length - 5);
    into_stall =
        fmod (network->loss_at - network->first_stall + network->stall_every, network->stall_every);
  }
  return trial;
}

static void
fail_trial (const Trial *trial, const char *property, double value)
{
  const Network *network = &trial->network;

  g_test_fail ();
  g_test_message ("Seed %u: %s (%g). %g s of packets every %g s, rate %s, drift %g, jitter %g s, "
                  "stalls of %g s every %g s from %g s, a loss of %g s at %g s",
                  trial->seed, property, value, trial->length, network->packet_period,
                  trial->unknown_rate ? "unknown" : "known", network->drift, network->jitter,
                  network->stall, network->stall_every, network->first_stall, network->loss,
                  network->loss_at);
}

/* Returns the largest error, as a share of its bound. */
static double
check_trial (Trial *trial)
{
  Network *network = &trial->network;
  g_autoptr (EntClockFit) fit = ent_clock_fit_new ();
  guint n_packets = (guint) (trial->length / network->packet_period);
  double unit = trial->unknown_rate ? 1 : network->packet_period;
  double bound = 0.001 + network->jitter / 2;
  double worst = 0;

  ent_clock_fit_set_period (fit, unit);
  for (guint i = 0; i < n_packets; i++)
    ent_clock_fit_observe (fit, i * unit, network_deliver (network, i * network->packet_period));
  ent_clock_fit_solve (fit, (EntClockPrior){ trial->unknown_rate ? NAN : 1, 100e-6 });

  for (guint i = 0; i < n_packets; i++)
    worst = fmax (worst, fabs (ent_clock_fit_time (fit, i * unit) -
                               network_true_time (network, i * network->packet_period)));
  if (ent_clock_fit_losses_before (fit, INFINITY) != (network->loss > 0))
    fail_trial (trial, "wrong number of losses", ent_clock_fit_losses_before (fit, INFINITY));
  else if (!(worst <= bound))
    fail_trial (trial, "a time is too far off", worst);
  return worst / bound;
}

static void
test_times_are_true (void)
{
  double worst = 0;

  for (guint32 seed = 1; seed <= N_CASES * (g_test_thorough () ? 30 : 1); seed++) {
    g_autoptr (GRand) dice = g_rand_new_with_seed (seed);
    Trial trial = roll_trial (seed, dice);

    worst = fmax (worst, check_trial (&trial));
  }
  g_test_message ("the worst error is %.2f of its bound", worst);
}

/* Any mixture of jitter, stalls and losses, however dense, and a rate that is not as stated. */
static guint
observe_chaos (EntClockFit *fit, GRand *dice, double unit)
{
  guint n_packets = (guint) roll_scale (dice, 1, MOST_PACKETS);
  double period = roll_scale (dice, 0.002, 1);
  double jitter = roll_scale (dice, 1e-4, 1);
  double stall_share = roll_scale (dice, 1e-5, 0.1);
  double loss_share = roll_scale (dice, 1e-5, 0.3);
  double time = NETWORK_START;
  double arrival = 0;

  for (guint i = 0; i < n_packets; i++) {
    time +=
        period * (1 + (g_rand_double (dice) < loss_share ? floor (roll_scale (dice, 1, 500)) : 0));
    arrival = fmax (arrival, time + jitter * g_rand_double (dice));
    if (g_rand_double (dice) < stall_share)
      arrival += roll_scale (dice, 0.01, 10);
    ent_clock_fit_observe (fit, i * unit, arrival);
  }
  return n_packets;
}

static void
test_times_always_rise (void)
{
  for (guint32 seed = 1; seed <= N_CASES * (g_test_thorough () ? 30 : 1); seed++) {
    g_autoptr (GRand) dice = g_rand_new_with_seed (seed);
    g_autoptr (EntClockFit) fit = ent_clock_fit_new ();
    gboolean unknown_rate = g_rand_boolean (dice);
    double unit = unknown_rate ? 1 : 0.01;

    ent_clock_fit_set_period (fit, unit);
    guint n_packets = observe_chaos (fit, dice, unit);
    ent_clock_fit_solve (fit, (EntClockPrior){ unknown_rate ? NAN : 1, 100e-6 });

    for (guint i = 0; i < n_packets; i++) {
      double step = ent_clock_fit_time (fit, (i + 1) * unit) - ent_clock_fit_time (fit, i * unit);

      if (!(step > 0 && isfinite (step))) {
        g_test_fail_printf ("Seed %u: the time steps by %g s after packet %u of %u", seed, step, i,
                            n_packets);
        return;
      }
    }
  }
}

void
add_clock_properties (void)
{
  g_test_add_func ("/clock-fit/property/times-are-true", test_times_are_true);
  g_test_add_func ("/clock-fit/property/times-always-rise", test_times_always_rise);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "acquire/simulator.h"
#include "core/settings.h"

#define N_PACKETS 2000
#define PERIOD_S 0.01

/* What a simulator is told about 20 s of packets. Times count from the first. */
static struct {
  double ready;
  double due;
  EntFate fate;
} packets[N_PACKETS];

static gboolean
plan_packets (EntSimulator *simulator, GError **error)
{
  double start;

  ent_simulator_start_clock (simulator);
  start = ent_simulator_true_time (simulator, 0);
  for (guint i = 0; i < N_PACKETS; i++) {
    double ready = ent_simulator_true_time (simulator, i * PERIOD_S);

    packets[i].fate = ent_simulator_schedule (simulator, ready, &packets[i].due);
    packets[i].due -= start;
    packets[i].ready = ready - start;
  }
  ent_simulator_ready (simulator);
  return !ent_sleep_until (INFINITY, ent_simulator_cancellable (simulator));
}

/* `words` alternate between keys and values. */
static void
play (const char *words)
{
  static const EntModule module = { .id = "test", .simulate = plan_packets };
  g_autoptr (EntSettings) settings = ent_settings_new (ent_simulator_common_settings ());
  g_auto (GStrv) list = g_strsplit (words, " ", -1);

  for (guint i = 0; list[i]; i += 2)
    g_assert_true (ent_settings_set (settings, list[i], list[i + 1], NULL));
  ent_simulator_stop (ent_simulator_start (&module, settings, NULL));
}

static void
test_drift_and_jitter (void)
{
  double longest = 0;

  play ("drift 500 jitter 50");
  g_assert_cmpfloat_with_epsilon (packets[1000].ready, 10 / 1.0005, 1e-7);
  for (guint i = 1; i < N_PACKETS; i++) {
    g_assert_cmpfloat (packets[i].due, >=, fmax (packets[i].ready, packets[i - 1].due));
    longest = fmax (longest, packets[i].due - packets[i].ready);
  }
  g_assert_true (longest > 0.049 && longest <= 0.05);
}

static void
test_stalls (void)
{
  play ("stall 2 stall-at 3 stall-every 10");
  g_assert_cmpfloat_with_epsilon (packets[299].due, 2.99, 1e-7);
  g_assert_cmpfloat_with_epsilon (packets[301].due, 5, 1e-7);
  g_assert_cmpfloat_with_epsilon (packets[499].due, 5, 1e-7);
  g_assert_cmpfloat_with_epsilon (packets[501].due, 5.01, 1e-7);
  g_assert_cmpfloat_with_epsilon (packets[1400].due, 15, 1e-7);
}

static void
test_loss_and_disconnect (void)
{
  guint n_by_fate[3] = { 0 };

  play ("loss 10 disconnect-at 4.005");
  for (guint i = 0; i < N_PACKETS; i++)
    n_by_fate[packets[i].fate]++;
  g_assert_cmpfloat_with_epsilon (n_by_fate[ENT_FATE_LOST], 200, 50);
  g_assert_cmpuint (n_by_fate[ENT_FATE_DISCONNECTED], ==, 1);
  g_assert_cmpint (packets[401].fate, ==, ENT_FATE_DISCONNECTED);
}

static gboolean
fail_to_start (EntSimulator *simulator, GError **error)
{
  return ent_fail (error, ENT_ERROR_SETUP, "no port");
}

static void
test_failure_to_start (void)
{
  static const EntModule module = { .id = "test", .simulate = fail_to_start };
  g_autoptr (EntSettings) settings = ent_settings_new (NULL);
  g_autoptr (GError) error = NULL;

  g_assert_null (ent_simulator_start (&module, settings, &error));
  g_assert_error (error, ENT_ERROR, ENT_ERROR_SETUP);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/simulator/drift-and-jitter", test_drift_and_jitter);
  g_test_add_func ("/simulator/stalls", test_stalls);
  g_test_add_func ("/simulator/loss-and-disconnect", test_loss_and_disconnect);
  g_test_add_func ("/simulator/failure-to-start", test_failure_to_start);
  return g_test_run ();
}

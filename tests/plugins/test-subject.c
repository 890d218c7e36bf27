/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "acquire/subject.h"

#define START_S 86400.0
#define STEP_S 0.002

static const double ratios[] = { 1, 1.5, 2, 2.5, 3, 4, 5, 0 };

static double
signal_at (const EntSubject *subject, EntSignal signal, guint index, double time)
{
  EntPose pose = ent_subject_pose (subject, time);

  return ent_subject_signal (subject, &pose, signal, index);
}

/* When one ankle's shock rises through 4 g. */
static GArray *
find_impacts (const EntSubject *subject, guint side, double duration)
{
  GArray *impacts = g_array_new (FALSE, FALSE, sizeof (double));
  double before = INFINITY;

  for (guint i = 0; i < duration / STEP_S; i++) {
    double time = START_S + i * STEP_S;
    double g = signal_at (subject, ENT_SIGNAL_ACC_X, side, time);

    g_assert_cmpfloat (fabs (g), <, 9);
    if (before < 4 && g >= 4)
      g_array_append_val (impacts, time);
    before = g;
  }
  return impacts;
}

static void
test_strides (void)
{
  EntSubject subject = { 168, 2, 0, 1 };
  g_autoptr (GArray) left = find_impacts (&subject, 0, 400);
  g_autoptr (GArray) right = find_impacts (&subject, 1, 3);
  const double *times = &g_array_index (left, double, 0);
  guint n = left->len - 1;
  double mean = (times[n] - times[0]) / n;
  double squares = 0;

  for (guint i = 0; i < n; i++)
    squares += pow (times[i + 1] - times[i] - mean, 2);
  g_assert_cmpfloat_with_epsilon (120 / mean, 168, 0.3);
  g_assert_cmpfloat_with_epsilon (sqrt (squares / n) / mean, 0.02, 0.003);
  g_assert_cmpfloat_with_epsilon (fabs (g_array_index (right, double, 0) - times[0]), mean / 2,
                                  0.04);
}

static void
test_flow_integrates_to_tidal (void)
{
  for (guint r = 0; r < G_N_ELEMENTS (ratios); r++) {
    EntSubject subject = { 168, ratios[r], 0, 7 };
    double tidal = ent_subject_tidal (&subject);
    double inspired = 0;
    guint n_breaths = 0;

    for (guint i = 0; i < 60 / STEP_S; i++) {
      double flow = signal_at (&subject, ENT_SIGNAL_FLOW, 0, START_S + i * STEP_S);

      g_assert_cmpfloat (fabs (flow), <, 200);
      if (flow > 0) {
        inspired += flow / 60 * STEP_S;
      } else if (flow < -30 && inspired > 0) {
        /* The first may have begun earlier. */
        if (n_breaths++ > 0)
          g_assert_cmpfloat_with_epsilon (inspired / tidal, 1, 0.012);
        inspired = 0;
      }
    }
    g_assert_cmpfloat_with_epsilon (n_breaths, 84 / (ratios[r] > 0 ? ratios[r] : 2.27), 2);
  }
}

/* The length of the mean phase vector. */
static double
locking (const EntSubject *subject, double n_strides, double n_breaths)
{
  double x = 0;
  double y = 0;

  for (guint i = 0; i < 600; i++) {
    EntPose pose = ent_subject_pose (subject, START_S + i);
    double angle = 2 * G_PI * (n_breaths * pose.strides - n_strides * pose.breaths);

    x += cos (angle);
    y += sin (angle);
  }
  return hypot (x, y) / 600;
}

static void
test_locking (void)
{
  g_assert_cmpfloat (locking (&(EntSubject){ 168, 2, 0, 1 }, 2, 1), >, 0.95);
  g_assert_cmpfloat (locking (&(EntSubject){ 168, 2.5, 0, 1 }, 5, 2), >, 0.95);
  g_assert_cmpfloat (locking (&(EntSubject){ 168, 0, 0, 1 }, 2, 1), <, 0.2);
  g_assert_cmpfloat (locking (&(EntSubject){ 168, 0, 0, 1 }, 5, 2), <, 0.2);
}

static void
test_follows_the_breath (void)
{
  EntSubject subject = { 168, 2, 0, 1 };
  double diaphragm[2] = { 0 };
  double pressure[2] = { 0 };

  for (guint i = 0; i < 20 / STEP_S; i++) {
    double time = START_S + i * STEP_S;
    gboolean inspiring = signal_at (&subject, ENT_SIGNAL_FLOW, 0, time) > 0;

    diaphragm[inspiring] += fabs (signal_at (&subject, ENT_SIGNAL_EMG, 1, time));
    pressure[inspiring] += signal_at (&subject, ENT_SIGNAL_PRESSURE, 0, time);
  }
  g_assert_cmpfloat (diaphragm[TRUE], >, 3 * diaphragm[FALSE]);
  g_assert_cmpfloat (pressure[TRUE], <, pressure[FALSE]);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/subject/strides", test_strides);
  g_test_add_func ("/subject/flow-integrates-to-tidal", test_flow_integrates_to_tidal);
  g_test_add_func ("/subject/locking", test_locking);
  g_test_add_func ("/subject/follows-the-breath", test_follows_the_breath);
  return g_test_run ();
}

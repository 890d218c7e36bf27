/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "cases.h"
#include "dsp/levels.h"

#define N_CASES 2000
#define MOST_SIGNALS 9

/* Few levels, so that values repeat and hit the limits, and now and then one that is not finite. */
static double *
make_signal (GRand *random, gsize count, GString *story)
{
  static const double odd[] = { NAN, INFINITY, -INFINITY };
  double *x = g_new (double, count);

  for (gsize i = 0; i < count; i++) {
    guint fault = g_rand_int_range (random, 0, 600);

    x[i] = fault < G_N_ELEMENTS (odd) ? odd[fault] : g_rand_int_range (random, -5, 6);
    g_string_append_printf (story, " %g", x[i]);
  }
  return x;
}

static gboolean
faults_are_found (GRand *random, GString *story)
{
  gsize count = g_rand_int_range (random, 0, 150);
  g_autofree double *x = make_signal (random, count, story);
  gsize stall = count;
  gsize outside = 0;

  for (gsize i = count; i-- > 0;) {
    outside += x[i] <= -4 || x[i] >= 3;
    if (!isfinite (x[i]) || (i + 2 < count && x[i] == x[i + 1] && x[i] == x[i + 2]))
      stall = i;
  }
  return ent_find_stall (x, count) == stall && ent_count_outside (x, count, -4, 3) == outside;
}

static gboolean
levels_are_those_of_each_alone (GRand *random, GString *story)
{
  guint n_signals = g_rand_int_range (random, 1, MOST_SIGNALS + 1);
  gsize first = g_rand_int_range (random, 0, 10);
  gsize count = g_rand_int_range (random, 1, 50);
  double values[MOST_SIGNALS][60];
  const double *x[MOST_SIGNALS];
  double arv[MOST_SIGNALS];
  double rms[MOST_SIGNALS];

  g_string_printf (story, "%u signals, %zu samples from %zu", n_signals, count, first);
  for (guint s = 0; s < n_signals; s++) {
    x[s] = values[s];
    for (gsize i = 0; i < first + count; i++)
      values[s][i] = g_rand_double_range (random, -1, 1);
  }
  ent_levels_each (x, n_signals, first, count, arv, rms);
  for (guint s = 0; s < n_signals; s++) {
    double sum = 0;
    double squares = 0;

    for (gsize i = first; i < first + count; i++) {
      sum += fabs (x[s][i]);
      squares += x[s][i] * x[s][i];
    }
    if (arv[s] != sum / (double) count || rms[s] != sqrt (squares / (double) count))
      return FALSE;
  }
  return TRUE;
}

void
add_level_properties (void)
{
  add_property ("/levels/faults", faults_are_found, N_CASES);
  add_property ("/levels/lanes", levels_are_those_of_each_alone, N_CASES);
}

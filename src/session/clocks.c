/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/clocks.h"

#include <math.h>

/* How far a crystal is likely to be from its nominal rate, or from its rate a while ago. */
#define CRYSTAL_TOLERANCE 100e-6
/* A device of unknown rate may be paced by a loop in its firmware. */
#define LOOP_TOLERANCE 2e-3
/* A segment of this many seconds tells the rate so well that no other need wait for a longer one.
 */
#define LONG_ENOUGH 300.0

typedef struct {
  GHashTable *segments; /* number → EntClockFit */
  GPtrArray *unsolved;
  double fastest_rate; /* NaN if ticks are sample numbers */
  EntClockFit *best;
} Clock;

struct _EntClocks {
  GHashTable *by_name;
};

static void
clock_free (gpointer data)
{
  g_hash_table_unref (((Clock *) data)->segments);
  g_ptr_array_unref (((Clock *) data)->unsolved);
  g_free (data);
}

EntClocks *
ent_clocks_new (void)
{
  EntClocks *clocks = g_new (EntClocks, 1);

  clocks->by_name = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, clock_free);
  return clocks;
}

void
ent_clocks_free (EntClocks *clocks)
{
  g_hash_table_unref (clocks->by_name);
  g_free (clocks);
}

static int
longest_first (gconstpointer a, gconstpointer b)
{
  double difference = ent_clock_fit_length (*(EntClockFit *const *) b) -
                      ent_clock_fit_length (*(EntClockFit *const *) a);

  return (difference > 0) - (difference < 0);
}

static void
solve_clock (gpointer name, gpointer data, gpointer user_data)
{
  Clock *clock = data;
  gboolean nominal = !isnan (clock->fastest_rate);
  EntClockPrior prior = { nominal ? 1 : NAN, nominal ? CRYSTAL_TOLERANCE : LOOP_TOLERANCE };

  g_ptr_array_sort (clock->unsolved, longest_first);
  for (guint i = 0; i < clock->unsolved->len; i++) {
    EntClockFit *fit = clock->unsolved->pdata[i];

    if (clock->best)
      prior.slope = ent_clock_fit_slope (clock->best);
    if (ent_clock_fit_solve (fit, prior) && i == 0 &&
        (!clock->best || ent_clock_fit_length (fit) > ent_clock_fit_length (clock->best)))
      clock->best = fit;
  }
  g_ptr_array_set_size (clock->unsolved, 0);
}

/* Solving the segments that have ended lets go of their observations. */
static EntClockFit *
begin_segment (Clock *clock, guint32 segment)
{
  GPtrArray *unsolved = clock->unsolved;
  EntClockFit *fit = ent_clock_fit_new ();

  if (clock->best || (unsolved->len > 0 &&
                      ent_clock_fit_length (unsolved->pdata[unsolved->len - 1]) >= LONG_ENOUGH))
    solve_clock (NULL, clock, NULL);
  g_hash_table_insert (clock->segments, GUINT_TO_POINTER (segment), fit);
  g_ptr_array_add (unsolved, fit);
  return fit;
}

EntClockFit *
ent_clocks_get (EntClocks *clocks, const char *name, guint32 segment, double rate)
{
  Clock *clock = g_hash_table_lookup (clocks->by_name, name);

  if (!clock) {
    clock = g_new0 (Clock, 1);
    clock->segments = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) ent_clock_fit_free);
    clock->unsolved = g_ptr_array_new ();
    clock->fastest_rate = NAN;
    g_hash_table_insert (clocks->by_name, g_strdup (name), clock);
  }
  clock->fastest_rate = fmax (clock->fastest_rate, rate);

  EntClockFit *fit = g_hash_table_lookup (clock->segments, GUINT_TO_POINTER (segment));
  if (!fit)
    fit = begin_segment (clock, segment);
  ent_clock_fit_set_period (fit, isnan (clock->fastest_rate) ? 1 : 1 / clock->fastest_rate);
  return fit;
}

void
ent_clocks_solve (EntClocks *clocks)
{
  g_hash_table_foreach (clocks->by_name, solve_clock, NULL);
}

const EntClockFit *
ent_clocks_best (EntClocks *clocks, const char *name)
{
  const Clock *clock = g_hash_table_lookup (clocks->by_name, name);

  return clock ? clock->best : NULL;
}

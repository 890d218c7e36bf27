/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/clocks.h"

#include <math.h>

/* How far a crystal is likely to be from its nominal rate, or from its rate a while ago. */
#define CRYSTAL_TOLERANCE 100e-6
/* A device of unknown rate may be paced by a loop in its firmware. */
#define LOOP_TOLERANCE 2e-3

typedef struct {
  GHashTable *segments; /* number → EntClockFit */
  double fastest_rate;  /* NaN if ticks are sample numbers */
  EntClockFit *best;
} Clock;

struct _EntClocks {
  GHashTable *by_name;
};

static void
clock_free (gpointer data)
{
  g_hash_table_unref (((Clock *) data)->segments);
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

EntClockFit *
ent_clocks_get (EntClocks *clocks, const char *name, guint32 segment, double rate)
{
  Clock *clock = g_hash_table_lookup (clocks->by_name, name);

  if (!clock) {
    clock = g_new0 (Clock, 1);
    clock->segments = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) ent_clock_fit_free);
    clock->fastest_rate = NAN;
    g_hash_table_insert (clocks->by_name, g_strdup (name), clock);
  }
  clock->fastest_rate = fmax (clock->fastest_rate, rate);

  if (!g_hash_table_contains (clock->segments, GUINT_TO_POINTER (segment)))
    g_hash_table_insert (clock->segments, GUINT_TO_POINTER (segment), ent_clock_fit_new ());
  return g_hash_table_lookup (clock->segments, GUINT_TO_POINTER (segment));
}

static int
longest_first (gconstpointer a, gconstpointer b)
{
  return (ent_clock_fit_length (a) < ent_clock_fit_length (b)) -
         (ent_clock_fit_length (a) > ent_clock_fit_length (b));
}

static void
solve_clock (gpointer name, gpointer data, gpointer user_data)
{
  Clock *clock = data;
  g_autoptr (GList) fits = g_list_sort (g_hash_table_get_values (clock->segments), longest_first);
  gboolean nominal = !isnan (clock->fastest_rate);
  EntClockPrior prior = { nominal ? 1 : NAN, nominal ? CRYSTAL_TOLERANCE : LOOP_TOLERANCE };

  for (const GList *link = fits; link; link = link->next) {
    if (ent_clock_fit_solve (link->data, prior, nominal ? 1 / clock->fastest_rate : 1) &&
        link == fits) {
      clock->best = link->data;
      prior.slope = ent_clock_fit_slope (clock->best);
    }
  }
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

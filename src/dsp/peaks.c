/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "dsp/peaks.h"

#include <math.h>

typedef struct {
  double height;
  guint place;
} Rank;

static GArray *
local_maxima (const double *x, gsize count, double height)
{
  GArray *peaks = g_array_new (FALSE, FALSE, sizeof (gsize));

  for (gsize i = 1; i + 1 < count; i++) {
    if (x[i] < height || !(x[i - 1] < x[i]))
      continue;

    gsize ahead = i + 1;

    while (ahead + 1 < count && x[ahead] == x[i])
      ahead++;
    if (x[ahead] < x[i]) {
      gsize middle = (i + ahead - 1) / 2;

      g_array_append_val (peaks, middle);
    }
    i = ahead - 1;
  }
  return peaks;
}

static int
highest_first (const void *a, const void *b)
{
  const Rank *left = a;
  const Rank *right = b;

  if (left->height != right->height)
    return left->height > right->height ? -1 : 1;
  return left->place > right->place ? -1 : 1;
}

typedef struct {
  const double *x;
  const gsize *peaks;
  guint count;
  const EntPeakRules *rules;
  gboolean *dropped;
} Contest;

static double
distance_of (const Contest *contest, guint i)
{
  const EntPeakRules *rules = contest->rules;

  return rules->distances ? rules->distances[contest->peaks[i]] : rules->distance;
}

static gboolean
are_close (const Contest *contest, guint earlier, guint later, double distance)
{
  return (double) (contest->peaks[later] - contest->peaks[earlier]) < distance;
}

static void
drop_around (const Contest *contest, guint i)
{
  double distance = distance_of (contest, i);

  for (guint k = i; k-- > 0 && are_close (contest, k, i, distance);)
    contest->dropped[k] = TRUE;
  for (guint k = i + 1; k < contest->count && are_close (contest, i, k, distance); k++)
    contest->dropped[k] = TRUE;
}

/* Looks both ways in turn, as a higher peak is mostly near. */
static gboolean
is_highest_within (const Contest *contest, guint i, double distance)
{
  const double *x = contest->x;
  const gsize *peaks = contest->peaks;

  for (guint apart = 1;; apart++) {
    gboolean before = apart <= i && are_close (contest, i - apart, i, distance);
    gboolean after = i + apart < contest->count && are_close (contest, i, i + apart, distance);

    if (!before && !after)
      return TRUE;
    if ((before && x[peaks[i - apart]] > x[peaks[i]]) ||
        (after && x[peaks[i + apart]] >= x[peaks[i]]))
      return FALSE;
  }
}

/* From the highest down, each peak that is left drops those around it. One that no higher peak can
 * reach may do so out of turn, which leaves few to sort. */
static void
drop_close (const Contest *contest)
{
  g_autofree Rank *ranks = g_new (Rank, contest->count);
  guint n_ranks = 0;
  double longest = 0;

  for (guint i = 0; i < contest->count; i++)
    if (distance_of (contest, i) > longest)
      longest = distance_of (contest, i);
  for (guint i = 0; i < contest->count; i++)
    if (!contest->dropped[i] && is_highest_within (contest, i, longest))
      drop_around (contest, i);

  for (guint i = 0; i < contest->count; i++)
    if (!contest->dropped[i])
      ranks[n_ranks++] = (Rank){ contest->x[contest->peaks[i]], i };
  qsort (ranks, n_ranks, sizeof (Rank), highest_first);
  for (guint r = 0; r < n_ranks; r++)
    if (!contest->dropped[ranks[r].place])
      drop_around (contest, ranks[r].place);
}

/* Whether the signal falls far enough on one side before it rises above the peak. */
static gboolean
falls_by (const double *x, gsize count, gsize peak, gssize step, double depth)
{
  for (gssize i = (gssize) peak; i >= 0 && i < (gssize) count && x[i] <= x[peak]; i += step)
    if (x[peak] - x[i] >= depth)
      return TRUE;
  return FALSE;
}

GArray *
ent_find_peaks (const double *x, gsize count, const EntPeakRules *rules)
{
  GArray *found = local_maxima (x, count, rules->height);
  gsize *peaks = (gsize *) found->data;
  g_autofree gboolean *dropped = g_new0 (gboolean, found->len);
  guint kept = 0;

  if (found->len > 1 && (rules->distances || rules->distance > 1))
    drop_close (&(Contest){ x, peaks, found->len, rules, dropped });
  for (guint i = 0; i < found->len; i++)
    if (!dropped[i] &&
        (!(rules->prominence > 0) || (falls_by (x, count, peaks[i], -1, rules->prominence) &&
                                      falls_by (x, count, peaks[i], 1, rules->prominence))))
      peaks[kept++] = peaks[i];
  return g_array_set_size (found, kept);
}

GArray *
ent_find_turns (const double *x, const double *hysteresis, gsize count)
{
  GArray *turns = g_array_new (FALSE, FALSE, sizeof (gsize));
  double direction = -1;
  gsize extreme = 0;

  for (gsize i = 1; i < count; i++) {
    double beyond = direction * (x[i] - x[extreme]);

    if (beyond > 0) {
      extreme = i;
    } else if (-beyond > hysteresis[extreme]) {
      g_array_append_val (turns, extreme);
      direction = -direction;
      extreme = i;
    }
  }
  if (turns->len > 0)
    g_array_append_val (turns, extreme);
  return turns;
}

gsize
ent_highest (const double *x, gsize first, gsize last)
{
  gsize best = first;

  for (gsize i = first + 1; i <= last; i++)
    if (x[i] > x[best])
      best = i;
  return best;
}

double
ent_refine_extreme (const double *x, gsize count, gsize index)
{
  if (index == 0 || index + 1 >= count)
    return (double) index;

  double curvature = x[index - 1] - 2 * x[index] + x[index + 1];
  double shift = curvature != 0 ? (x[index - 1] - x[index + 1]) / (2 * curvature) : 0;

  return (double) index + CLAMP (shift, -0.5, 0.5);
}

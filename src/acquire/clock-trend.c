/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/clock-trend.h"

#include <math.h>

#define FEWEST_SECONDS 3
/* Slopes are taken over at most this many seconds, so that few of them span a loss. */
#define LONGEST_LAG 8
#define REFINEMENTS 3
#define UNKNOWN_NOISE 0.002

/* A crystal's rate stays this close to its mean. */
#define WANDER 300e-6
/* Below this a lasting step is more likely a change in the network's delay than a loss. */
#define SMALLEST_LOSS 0.005
#define LOSS_OVER_NOISE 3.0
/* The level before a step is the least delay of this many seconds. */
#define LOOK_BACK 3.0
/* The last reads before a loss are rarely the earliest ones, so a step starts a little early. */
#define LOOK_AHEAD 0.75
/* A new level must hold for this long. Less than CONVINCING raises the threshold. */
#define SHORTEST_EVIDENCE 0.5
#define CONVINCING 3.0

static double
delay_of (EntObservation point, double slope)
{
  return point.arrival - slope * point.tick;
}

GArray *
ent_clock_earliest_each_second (const EntObservation *points, gsize count, double slope)
{
  GArray *earliest = g_array_new (FALSE, FALSE, sizeof (EntObservation));

  for (gsize first = 0, end = 0; first < count; first = end) {
    while (end < count && points[end].arrival < points[first].arrival + 1)
      end++;

    EntObservation best = isnan (slope)
                              ? points[end - 1]
                              : ent_envelope_support (points + first, end - first, slope).through;
    g_array_append_val (earliest, best);
  }
  return earliest;
}

static double
median_slope (const GArray *seconds, guint lag)
{
  g_autoptr (GArray) slopes = g_array_new (FALSE, FALSE, sizeof (double));
  const EntObservation *points = (const EntObservation *) seconds->data;

  for (guint i = lag; i < seconds->len; i++) {
    double slope =
        (points[i].arrival - points[i - lag].arrival) / (points[i].tick - points[i - lag].tick);

    g_array_append_val (slopes, slope);
  }
  return ent_quantile_in_place (slopes, 0.5);
}

static double
median_scatter (const GArray *seconds, double slope)
{
  g_autoptr (GArray) changes = g_array_new (FALSE, FALSE, sizeof (double));
  const EntObservation *points = (const EntObservation *) seconds->data;

  for (guint i = 1; i < seconds->len; i++) {
    double change = fabs (delay_of (points[i], slope) - delay_of (points[i - 1], slope));

    g_array_append_val (changes, change);
  }
  return ent_quantile_in_place (changes, 0.5);
}

EntClockTrend
ent_clock_trend (const EntObservation *points, gsize count)
{
  EntClockTrend trend = { NAN, INFINITY, UNKNOWN_NOISE };

  for (int round = 0; round <= REFINEMENTS; round++) {
    g_autoptr (GArray) seconds = ent_clock_earliest_each_second (points, count, trend.slope);
    guint lag = CLAMP (seconds->len / 8, 1, LONGEST_LAG);

    if (seconds->len < FEWEST_SECONDS)
      break;
    trend.slope = median_slope (seconds, lag);
    trend.noise = median_scatter (seconds, trend.slope);
    if (seconds->len < 2 * FEWEST_SECONDS)
      trend.noise = fmax (trend.noise, UNKNOWN_NOISE);
    trend.tolerance = 2 * trend.noise / lag / sqrt (seconds->len);
  }
  return trend;
}

typedef struct {
  const EntObservation *points;
  gsize count;
  double slope;
  const double *ceiling;
  double threshold;
} Search;

static double
seconds_between (const Search *search, gsize first, gsize last)
{
  return search->slope * (search->points[last].tick - search->points[first].tick);
}

static double
level_before (const Search *search, gsize run_start, gsize last)
{
  double level = search->ceiling[last];

  for (gsize i = last; i-- > run_start && seconds_between (search, i, last) < LOOK_BACK;)
    level = fmin (level, search->ceiling[i]);
  return level;
}

/* A backlog that is still draining when the recording ends is no loss. */
static gboolean
holds_level (const Search *search, gsize first)
{
  double length = seconds_between (search, first, search->count - 1);
  double least = INFINITY;

  if (length >= 2 * CONVINCING)
    return TRUE;
  for (gsize i = first; seconds_between (search, first, i) < length / 2; i++)
    least = fmin (least, delay_of (search->points[i], search->slope));
  return least - search->ceiling[first] < search->threshold;
}

static gboolean
steps_up_at (const Search *search, gsize run_start, gsize index)
{
  double evidence = seconds_between (search, index, search->count - 1);

  if (evidence < SHORTEST_EVIDENCE || search->ceiling[index] <= search->ceiling[index - 1])
    return FALSE;

  double rise = search->ceiling[index] - level_before (search, run_start, index - 1);
  return rise > search->threshold * (1 + CONVINCING / evidence) && holds_level (search, index);
}

/* Of the rises that follow closely, the largest is the loss itself. */
static gsize
locate_step (const Search *search, gsize first)
{
  const double *ceiling = search->ceiling;
  gsize step = first;

  for (gsize i = first + 1; i < search->count && seconds_between (search, first, i) < LOOK_AHEAD &&
                            seconds_between (search, i, search->count - 1) >= SHORTEST_EVIDENCE;
       i++)
    if (ceiling[i] - ceiling[i - 1] > ceiling[step] - ceiling[step - 1])
      step = i;
  return step;
}

GArray *
ent_clock_find_losses (const EntObservation *points, gsize count, EntClockTrend trend,
                       double sample_period)
{
  g_autofree double *ceiling =
      ent_envelope_ceiling (points, count, trend.slope, WANDER + 2 * trend.tolerance);
  double threshold =
      fmax (fmax (SMALLEST_LOSS, 0.5 * sample_period), LOSS_OVER_NOISE * trend.noise);
  const Search search = { points, count, trend.slope, ceiling, threshold };
  GArray *losses = g_array_new (FALSE, FALSE, sizeof (gsize));
  gsize run_start = 0;

  for (gsize i = 1; i < count; i++) {
    if (steps_up_at (&search, run_start, i)) {
      i = run_start = locate_step (&search, i);
      g_array_append_val (losses, run_start);
    }
  }
  return losses;
}

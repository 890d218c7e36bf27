/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/clock-trend.h"

#include <math.h>

#define FEWEST_SECONDS 3
/* Slopes are taken over at most this many seconds, so that few of them span a loss. */
#define LONGEST_LAG 8
#define REFINEMENTS 3
#define UNKNOWN_NOISE 0.002
#define CLEARLY_BETTER 2.0

/* A crystal's rate stays this close to its mean. */
#define WANDER 300e-6
/* Below this a lasting step is more likely a change in the network's delay than a loss. */
#define SMALLEST_LOSS 0.005
#define LOSS_OVER_NOISE 3.0
/* The level before a step is the least delay of this many seconds. */
#define LOOK_BACK 3.0
/* A new level must hold for this long: up to the end, where it could yet be a stall, or up to the
 * next loss. Less than CONVINCING raises the threshold. */
#define EVIDENCE_AT_END 0.5
#define EVIDENCE_BETWEEN 0.05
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
ent_clock_trend (const EntObservation *points, gsize count, double expected_slope)
{
  EntClockTrend trend = { NAN, INFINITY, UNKNOWN_NOISE };

  for (int round = 0; round <= REFINEMENTS; round++) {
    g_autoptr (GArray) seconds = ent_clock_earliest_each_second (points, count, trend.slope);
    guint lag = CLAMP (seconds->len / 8, 1, LONGEST_LAG);

    if (seconds->len < FEWEST_SECONDS)
      break;
    trend.slope = median_slope (seconds, lag);
    trend.noise = median_scatter (seconds, trend.slope);

    /* Losses within most of the lags pass for a slower clock, but single seconds still tell. */
    double expected_noise = isnan (expected_slope) ? NAN : median_scatter (seconds, expected_slope);
    if (expected_noise < trend.noise / CLEARLY_BETTER) {
      trend.slope = expected_slope;
      trend.noise = expected_noise;
    }
    if (seconds->len < 2 * FEWEST_SECONDS)
      trend.noise = fmax (trend.noise, UNKNOWN_NOISE);
    trend.tolerance = 2 * trend.noise / lag / sqrt (seconds->len);
  }
  return trend;
}

typedef struct {
  const EntObservation *points;
  double slope;
  double tolerance;
  const double *ceiling;
  double threshold;
} Search;

static double
seconds_between (const Search *search, gsize first, gsize last)
{
  return search->slope * (search->points[last].tick - search->points[first].tick);
}

static double
level_before (const Search *search, gsize start, gsize step)
{
  double level = search->ceiling[step - 1];

  for (gsize i = step - 1; i-- > start && seconds_between (search, i, step - 1) < LOOK_BACK;)
    level = fmin (level, search->ceiling[i]);
  return level;
}

/* As low as drift allows, up to the first prompt read that is well past the step. After a long
 * stall that one is far away. */
static double
level_after (const Search *search, gsize step, gsize end)
{
  double level = INFINITY;

  for (gsize i = step; i < end; i++) {
    double delay = delay_of (search->points[i], search->slope);
    double distance = seconds_between (search, step, i);

    level = fmin (level, delay - search->tolerance * distance);
    if (distance > CONVINCING && delay <= search->ceiling[i])
      break;
  }
  return level;
}

/* A backlog that is still draining is no loss. */
static gboolean
holds_level (const Search *search, gsize step, double evidence)
{
  double least = INFINITY;

  if (evidence >= 2 * CONVINCING)
    return TRUE;
  for (gsize i = step; seconds_between (search, step, i) < evidence / 2; i++)
    least = fmin (least, delay_of (search->points[i], search->slope));
  return least - search->ceiling[step] < search->threshold * (1 + CONVINCING / evidence);
}

/* The last point before the burst with which the points end, if they do. A burst shows no level. */
static gsize
last_before_burst (const Search *search, gsize step, gsize end)
{
  double final_delay = delay_of (search->points[end - 1], search->slope);
  gsize first = end - 1;

  while (first > step &&
         delay_of (search->points[first - 1], search->slope) > final_delay + search->threshold)
    first--;
  return first > step && first < end - 1 ? first - 1 : end - 1;
}

/* Whether the points from `step` to `end` lie lastingly above those from `start` to it. */
static gboolean
is_loss (const Search *search, gsize start, gsize step, gsize end, double least_evidence)
{
  double evidence = seconds_between (search, step, end - 1);
  double prompt = seconds_between (search, step, last_before_burst (search, step, end));

  return evidence >= least_evidence &&
         level_after (search, step, end) - level_before (search, start, step) >
             search->threshold * (1 + CONVINCING / fmax (prompt, EVIDENCE_BETWEEN)) &&
         holds_level (search, step, evidence);
}

static double
jump_at (const Search *search, gsize index)
{
  return search->ceiling[index] - search->ceiling[index - 1];
}

static int
largest_jump_first (gconstpointer a, gconstpointer b, gpointer search)
{
  double difference = jump_at (search, *(const gsize *) b) - jump_at (search, *(const gsize *) a);

  return (difference > 0) - (difference < 0);
}

/* The last reads before a loss are rarely prompt ones, so the ceiling climbs a little there too.
 * Taking the largest jumps first leaves those climbs with too little evidence. */
GArray *
ent_clock_split_at_losses (const EntObservation *points, gsize count, EntClockTrend trend,
                           double sample_period)
{
  double tolerance = WANDER + 2 * trend.tolerance;
  double threshold =
      fmax (fmax (SMALLEST_LOSS, 0.5 * sample_period), LOSS_OVER_NOISE * trend.noise);
  g_autofree double *ceiling = ent_envelope_ceiling (points, count, trend.slope, tolerance);
  Search search = { points, trend.slope, tolerance, ceiling, threshold };
  g_autoptr (GArray) candidates = g_array_new (FALSE, FALSE, sizeof (gsize));
  GArray *edges =
      g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (gsize)), (gsize[]){ 0, count }, 2);

  for (gsize i = 1; i < count; i++)
    if (jump_at (&search, i) > threshold / 2)
      g_array_append_val (candidates, i);
  g_array_sort_with_data (candidates, largest_jump_first, &search);

  for (guint i = 0; i < candidates->len; i++) {
    const gsize *edge = (const gsize *) edges->data;
    gsize step = g_array_index (candidates, gsize, i);
    guint next = 1;

    while (edge[next] < step)
      next++;
    if (is_loss (&search, edge[next - 1], step, edge[next],
                 edge[next] == count ? EVIDENCE_AT_END : EVIDENCE_BETWEEN))
      g_array_insert_val (edges, next, step);
  }
  return edges;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/clock-fit.h"

#include <math.h>

#include "acquire/clock-curve.h"

/* Of the observations in each such stretch of arrivals, only the lower hull is kept. */
#define THINNING_TIME 0.25
#define GUESSED_SLOPE 0.001
/* With this many kept, which takes over an hour, the older ones give way to their fit. */
#define MOST_POINTS (1 << 17)
/* One such fit passes into the next over this many seconds. */
#define SEAM_TIME 1.0
#define LEAST_RUN_TIME 0.001

/* The samples between two losses. */
typedef struct {
  double after_tick;
  GArray *knots; /* of EntObservation */
} Run;

struct _EntClockFit {
  GArray *points;
  guint stretch_start;
  double sample_ticks;
  double first_arrival;
  double last_arrival;
  gboolean solved;

  GArray *runs;
  double seam; /* until it is solved, the tick at which the runs so far end */
  double slope;
  double longest_run; /* the one that gave the slope, in ticks */
  double residual_sum;
  double residual_weight;
};

static void
run_clear (gpointer data)
{
  g_array_unref (((Run *) data)->knots);
}

static GArray *
runs_new (void)
{
  GArray *runs = g_array_new (FALSE, FALSE, sizeof (Run));

  g_array_set_clear_func (runs, run_clear);
  return runs;
}

static guint
find_run (const GArray *runs, double tick)
{
  guint low = 0;

  for (guint high = runs->len - 1; low < high;) {
    guint middle = high - (high - low) / 2;

    if (g_array_index (runs, Run, middle).after_tick < tick)
      low = middle;
    else
      high = middle - 1;
  }
  return low;
}

static GArray *
knots_at (const GArray *runs, double tick)
{
  return g_array_index (runs, Run, find_run (runs, tick)).knots;
}

EntClockFit *
ent_clock_fit_new (void)
{
  EntClockFit *fit = g_new0 (EntClockFit, 1);

  fit->points = ent_observations_new ();
  fit->runs = runs_new ();
  return fit;
}

void
ent_clock_fit_free (EntClockFit *fit)
{
  g_array_unref (fit->points);
  g_array_unref (fit->runs);
  g_free (fit);
}

static EntClockTrend
settle_trend (const EntClockFit *fit, EntClockPrior prior)
{
  const EntObservation *first = ent_observations (fit->points);
  const EntObservation *last = first + fit->points->len - 1;
  EntClockTrend trend = ent_clock_trend (first, fit->points->len, prior.slope);

  trend.slope = ent_clock_blend_slope (prior, trend.slope, trend.tolerance);
  if (!isfinite (trend.tolerance))
    trend.tolerance = prior.tolerance;
  if (isnan (trend.slope) && last->arrival > first->arrival) {
    trend.slope = (last->arrival - first->arrival) / (last->tick - first->tick);
    trend.tolerance = 1;
  }
  return trend;
}

static double
mean_slope (const GArray *knots)
{
  const EntObservation *first = ent_observations (knots);
  const EntObservation *last = first + knots->len - 1;

  return (last->arrival - first->arrival) / (last->tick - first->tick);
}

/* The longest run goes first, since it tells the rate of the short ones. */
static GArray *
fit_runs (EntClockFit *fit, const GArray *edges, EntClockTrend trend)
{
  const EntObservation *points = ent_observations (fit->points);
  const gsize *edge = (const gsize *) edges->data;
  guint n_runs = edges->len - 1;
  GArray *runs = g_array_set_size (runs_new (), n_runs);
  guint longest = 0;

  for (guint i = 1; i < n_runs; i++)
    if (edge[i + 1] - edge[i] > edge[longest + 1] - edge[longest])
      longest = i;

  EntClockPrior prior = { trend.slope, fmax (trend.tolerance, 100e-6) };
  for (guint turn = 0; turn < n_runs; turn++) {
    guint i = (longest + turn) % n_runs;
    Run *run = &g_array_index (runs, Run, i);

    run->after_tick = i == 0 ? -INFINITY : points[edge[i] - 1].tick;
    run->knots = ent_curve_fit (points + edge[i], edge[i + 1] - edge[i], prior, trend);
    if (turn == 0)
      prior.slope = mean_slope (run->knots);
  }

  double ticks = points[edge[longest + 1] - 1].tick - points[edge[longest]].tick;
  if (ticks >= fit->longest_run) {
    fit->longest_run = ticks;
    fit->slope = prior.slope;
  }
  return runs;
}

static void
measure_residual (EntClockFit *fit, const GArray *runs)
{
  g_autoptr (GArray) seconds =
      ent_clock_earliest_each_second (ent_observations (fit->points), fit->points->len, fit->slope);
  g_autoptr (GArray) heights = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint i = 0; i < seconds->len; i++) {
    EntObservation point = ent_observations (seconds)[i];
    double height = fabs (point.arrival - ent_curve_at (knots_at (runs, point.tick), point.tick));

    g_array_append_val (heights, height);
  }
  fit->residual_sum += heights->len * ent_quantile_in_place (heights, 0.5);
  fit->residual_weight += heights->len;
}

/* Adds those of the knots that lie beyond the last in both tick and time. */
static void
continue_with (GArray *curve, const GArray *knots)
{
  for (guint i = 0; i < knots->len; i++) {
    EntObservation last = ent_observations (curve)[curve->len - 1];
    EntObservation knot = ent_observations (knots)[i];

    if (knot.tick > last.tick && knot.arrival > last.arrival)
      g_array_append_val (curve, knot);
  }
}

static void
sew (EntClockFit *fit, const GArray *knots)
{
  GArray *curve = knots_at (fit->runs, fit->seam);
  double earliest = ent_observations (curve)[curve->len - 1].arrival + SEAM_TIME / 2;
  double tick = fit->seam + SEAM_TIME / fit->slope;
  EntObservation start = { tick, fmax (ent_curve_at (knots, tick), earliest) };

  g_array_append_val (curve, start);
  continue_with (curve, knots);
}

/* Among very dense losses a run's rate can be so wrong that it reaches back into the one before. */
static void
append_run (EntClockFit *fit, const Run *run)
{
  EntObservation before = { run->after_tick, -INFINITY };
  Run added = { run->after_tick };

  if (fit->runs->len > 0)
    before.arrival = ent_clock_fit_time (fit, before.tick);
  if (ent_curve_at (run->knots, before.tick) < before.arrival) {
    EntObservation end = ent_observations (run->knots)[run->knots->len - 1];

    end.arrival = fmax (end.arrival, before.arrival + LEAST_RUN_TIME);
    added.knots = g_array_append_val (ent_observations_new (), before);
    continue_with (added.knots, run->knots);
    if (added.knots->len == 1)
      g_array_append_val (added.knots, end);
  } else {
    added.knots = g_array_ref (run->knots);
  }
  g_array_append_val (fit->runs, added);
}

static void
append_runs (EntClockFit *fit, const GArray *runs)
{
  guint next = 0;

  if (fit->runs->len > 0) {
    sew (fit, knots_at (runs, fit->seam));
    next = find_run (runs, fit->seam) + 1;
  }
  for (; next < runs->len; next++)
    append_run (fit, &g_array_index (runs, Run, next));
}

static gboolean
fit_points (EntClockFit *fit, EntClockPrior prior)
{
  EntClockTrend trend = settle_trend (fit, prior);
  gboolean known = trend.slope > 0;

  if (!known)
    trend = (EntClockTrend){ GUESSED_SLOPE, 1, trend.noise };

  g_autoptr (GArray) edges = ent_clock_split_at_losses (
      ent_observations (fit->points), fit->points->len, trend, fit->sample_ticks * trend.slope);
  g_autoptr (GArray) runs = fit_runs (fit, edges, trend);
  measure_residual (fit, runs);
  append_runs (fit, runs);
  return known;
}

/* The tick in the range that is furthest from any loss, since two fits might differ about one. */
static double
choose_seam (const GArray *runs, double from, double to)
{
  double seam = from;
  double widest = 0;

  for (guint i = find_run (runs, from); i <= find_run (runs, to); i++) {
    double start = fmax (from, g_array_index (runs, Run, i).after_tick);
    double end = i + 1 < runs->len ? fmin (to, g_array_index (runs, Run, i + 1).after_tick) : to;

    if (end - start > widest) {
      widest = end - start;
      seam = (start + end) / 2;
    }
  }
  return seam;
}

/* Keeps the fit up to a seam, and the observations from well before it. */
static void
condense (EntClockFit *fit)
{
  const EntObservation *points = ent_observations (fit->points);
  guint eighth = fit->points->len / 8;

  fit_points (fit, (EntClockPrior){ NAN, 1 });
  fit->seam = choose_seam (fit->runs, points[6 * eighth].tick, points[7 * eighth].tick);
  g_array_set_size (fit->runs, find_run (fit->runs, fit->seam) + 1);

  GArray *knots = knots_at (fit->runs, fit->seam);
  EntObservation end = { fit->seam, ent_curve_at (knots, fit->seam) };
  while (knots->len > 0 && ent_observations (knots)[knots->len - 1].tick >= end.tick)
    g_array_set_size (knots, knots->len - 1);
  g_array_append_val (knots, end);

  g_array_remove_range (fit->points, 0, 5 * eighth);
  fit->stretch_start = fit->points->len - 1;
}

void
ent_clock_fit_set_period (EntClockFit *fit, double sample_ticks)
{
  fit->sample_ticks = sample_ticks;
}

void
ent_clock_fit_observe (EntClockFit *fit, double tick, double arrival)
{
  const EntObservation *points = ent_observations (fit->points);
  guint count = fit->points->len;

  if (fit->solved || !isfinite (tick) || !isfinite (arrival) ||
      (count > 0 && tick <= points[count - 1].tick))
    return;
  if (count == 0)
    fit->first_arrival = arrival;
  else if (arrival > points[fit->stretch_start].arrival + THINNING_TIME)
    fit->stretch_start = count;
  fit->last_arrival = arrival;
  ent_hull_add (fit->points, fit->stretch_start, (EntObservation){ tick, arrival });
  if (fit->points->len == MOST_POINTS)
    condense (fit);
}

double
ent_clock_fit_length (const EntClockFit *fit)
{
  return fit->last_arrival - fit->first_arrival;
}

gboolean
ent_clock_fit_solve (EntClockFit *fit, EntClockPrior prior)
{
  g_return_val_if_fail (fit->points->len > 0, FALSE);

  gboolean known = fit_points (fit, prior);
  g_array_unref (fit->points);
  fit->points = ent_observations_new ();
  fit->solved = TRUE;
  return known;
}

guint
ent_clock_fit_losses_before (const EntClockFit *fit, double tick)
{
  return find_run (fit->runs, tick);
}

double
ent_clock_fit_time (const EntClockFit *fit, double tick)
{
  ent_clock_fit_times (fit, &tick, 1);
  return tick;
}

void
ent_clock_fit_times (const EntClockFit *fit, double *ticks, gsize count)
{
  for (gsize i = 0; i < count;) {
    guint losses = ent_clock_fit_losses_before (fit, ticks[i]);
    const Run *run = &g_array_index (fit->runs, Run, losses);
    const EntObservation *knot = ent_curve_piece (run->knots, ticks[i]);
    double until =
        losses + 1 < fit->runs->len ? MIN (knot[1].tick, run[1].after_tick) : knot[1].tick;

    do
      ticks[i] = ent_curve_piece_at (knot, ticks[i]);
    while (++i < count && ticks[i] < until);
  }
}

double
ent_clock_fit_slope (const EntClockFit *fit)
{
  return fit->slope;
}

double
ent_clock_fit_residual (const EntClockFit *fit)
{
  return fit->residual_sum / fit->residual_weight;
}

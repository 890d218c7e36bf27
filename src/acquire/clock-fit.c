/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/clock-fit.h"

#include <math.h>

#include "acquire/clock-trend.h"

/* Of the observations in each such stretch of arrivals, only the lower hull is kept. */
#define THINNING_TIME 0.25
#define GUESSED_SLOPE 0.001
/* A read is surely late if a later one beats it by more than this error of rate could explain. */
#define BACKLOG_TOLERANCE 0.01

/* Over a window of W seconds the envelope lies about NOISE_PER_WINDOW × noise / W above the truth.
 */
#define NOISE_PER_WINDOW 2.5
#define WANTED_ERROR 50e-6
#define SHORTEST_WINDOW 20.0
#define LONGEST_WINDOW 300.0
#define KNOTS_PER_WINDOW 4
/* A curve must lie this many times its noise above the straight line, on average, to be believed.
 */
#define BENT 3.0

/* The samples between two losses. Its clock is the polyline through the knots, extended. */
typedef struct {
  double after_tick;
  GArray *knots; /* of EntObservation */
} Run;

struct _EntClockFit {
  GArray *points;
  guint stretch_start;
  GArray *runs;
  double slope;
  double residual;
};

static void
run_clear (gpointer data)
{
  g_array_unref (((Run *) data)->knots);
}

static GArray *
observations_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (EntObservation));
}

static EntObservation *
items (const GArray *observations)
{
  return (EntObservation *) observations->data;
}

EntClockFit *
ent_clock_fit_new (void)
{
  EntClockFit *fit = g_new0 (EntClockFit, 1);

  fit->points = observations_new ();
  fit->runs = g_array_new (FALSE, FALSE, sizeof (Run));
  g_array_set_clear_func (fit->runs, run_clear);
  return fit;
}

void
ent_clock_fit_free (EntClockFit *fit)
{
  g_array_unref (fit->points);
  g_array_unref (fit->runs);
  g_free (fit);
}

void
ent_clock_fit_observe (EntClockFit *fit, double tick, double arrival)
{
  const EntObservation *points = items (fit->points);
  guint count = fit->points->len;

  if (!isfinite (tick) || !isfinite (arrival) || (count > 0 && tick <= points[count - 1].tick))
    return;
  if (count > 0 && arrival > points[fit->stretch_start].arrival + THINNING_TIME)
    fit->stretch_start = count;
  ent_hull_add (fit->points, fit->stretch_start, (EntObservation){ tick, arrival });
}

double
ent_clock_fit_length (const EntClockFit *fit)
{
  const EntObservation *points = items (fit->points);

  return fit->points->len > 0 ? points[fit->points->len - 1].arrival - points[0].arrival : 0;
}

/* The first of the two knots whose line gives the time at `tick`. */
static const EntObservation *
knot_before (const GArray *knots, double tick)
{
  gsize after = ent_observations_after (items (knots), knots->len, tick);

  return items (knots) + CLAMP (after, 1, knots->len - 1) - 1;
}

static inline double
between_knots (const EntObservation *start, double tick)
{
  const EntObservation *end = start + 1;

  return start->arrival +
         (end->arrival - start->arrival) * ((tick - start->tick) / (end->tick - start->tick));
}

static double
polyline_at (const GArray *knots, double tick)
{
  return between_knots (knot_before (knots, tick), tick);
}

static void
add_knot (GArray *knots, EntLine line, double tick)
{
  EntObservation knot = { tick, ent_line_at (line, tick) };

  g_array_append_val (knots, knot);
}

/* Weighs a measured slope against the prior, unless the two are too far apart to both be right. */
static double
blend_slope (EntClockPrior prior, double measured, double tolerance)
{
  if (!(measured > 0) || !isfinite (tolerance))
    return prior.slope;
  if (!(fabs (measured / prior.slope - 1) <= 5 * hypot (tolerance, prior.tolerance)))
    return measured;

  double trust = pow (prior.tolerance, 2) / (pow (prior.tolerance, 2) + pow (tolerance, 2));
  return prior.slope + trust * (measured - prior.slope);
}

/* A burst after a stall says nothing of the rate, and at the start of a run it would tilt the fit.
 */
static GArray *
without_backlog (const EntObservation *points, gsize count, EntClockTrend trend)
{
  g_autofree double *ceiling =
      ent_envelope_ceiling (points, count, trend.slope, BACKLOG_TOLERANCE + 3 * trend.tolerance);
  GArray *prompt = observations_new ();

  for (gsize i = 0; i < count; i++)
    if (points[i].arrival - trend.slope * points[i].tick <= ceiling[i])
      g_array_append_val (prompt, points[i]);
  return prompt;
}

static EntLine
fit_line (const GArray *prompt, EntClockPrior prior, EntClockTrend trend)
{
  const EntObservation *points = items (prompt);
  double ticks = points[prompt->len - 1].tick - points[0].tick;
  double length = ticks * trend.slope;
  double slope = prior.slope;

  if (length >= 1) {
    EntLine line = ent_envelope_tangent (points, prompt->len, points[0].tick + ticks / 2);
    double error = NOISE_PER_WINDOW * trend.noise / length + WANTED_ERROR;

    slope = blend_slope (prior, line.slope, 4 * error / length);
  }
  return ent_envelope_support (points, prompt->len, slope);
}

/* The envelope of a window that slides along the points, as knots. */
static GArray *
trace_envelope (const GArray *prompt, double window)
{
  const EntObservation *points = items (prompt);
  double start = points[0].tick;
  double end = points[prompt->len - 1].tick;
  guint n_steps = (guint) ceil ((end - start) / window * KNOTS_PER_WINDOW);
  GArray *knots = observations_new ();

  for (guint step = 0; step <= n_steps; step++) {
    double tick = start + (end - start) * step / n_steps;
    double centre = CLAMP (tick, start + window / 2, end - window / 2);
    gsize first = ent_observations_after (points, prompt->len, centre - window / 2);
    gsize last = ent_observations_after (points, prompt->len, centre + window / 2);

    /* The neighbours on both sides carry the window across a stall. */
    first -= first > 0;
    last += last < prompt->len;
    add_knot (knots, ent_envelope_tangent (points + first, last - first, centre), tick);
  }
  return knots;
}

/* The envelope of what the knots leave unexplained. */
static GArray *
trace_remainder (const GArray *prompt, const GArray *knots, double window)
{
  g_autoptr (GArray) remainder = g_array_copy ((GArray *) prompt);

  for (guint i = 0; i < remainder->len; i++)
    items (remainder)[i].arrival -= polyline_at (knots, items (remainder)[i].tick);
  return trace_envelope (remainder, window);
}

/* A hull cuts across the inside of a bend. A second pass takes that out. */
static GArray *
fit_curve (const GArray *prompt, double window)
{
  GArray *knots = trace_envelope (prompt, window);
  g_autoptr (GArray) correction = trace_remainder (prompt, knots, window);

  for (guint i = 0; i < knots->len; i++)
    items (knots)[i].arrival += items (correction)[i].arrival;
  return knots;
}

static double
mean_height (const GArray *knots, EntLine above)
{
  double sum = 0;

  for (guint i = 0; i < knots->len; i++)
    sum += items (knots)[i].arrival - ent_line_at (above, items (knots)[i].tick);
  return sum / knots->len;
}

/* Any curve lies above the line, by its own noise. Halving the window adds as much noise again. */
static gboolean
is_believable_curve (const GArray *knots, const GArray *prompt, EntLine line, double window)
{
  g_autoptr (GArray) finer = trace_remainder (prompt, knots, window / 2);
  double noise = fmax (mean_height (finer, (EntLine){ { 0 } }), WANTED_ERROR / 2);

  for (guint i = 1; i < knots->len; i++)
    if (items (knots)[i].arrival <= items (knots)[i - 1].arrival)
      return FALSE;
  return mean_height (knots, line) > BENT * noise;
}

static GArray *
fit_run (const EntObservation *points, gsize count, EntClockPrior prior, EntClockTrend trend)
{
  g_autoptr (GArray) prompt = without_backlog (points, count, trend);
  EntLine line = fit_line (prompt, prior, trend);
  double length = (items (prompt)[prompt->len - 1].tick - items (prompt)[0].tick) * trend.slope;
  double window =
      CLAMP (NOISE_PER_WINDOW * trend.noise / WANTED_ERROR, SHORTEST_WINDOW, LONGEST_WINDOW);

  if (length > 2 * window) {
    g_autoptr (GArray) curve = fit_curve (prompt, window / trend.slope);

    if (is_believable_curve (curve, prompt, line, window / trend.slope))
      return g_steal_pointer (&curve);
  }

  GArray *knots = observations_new ();
  add_knot (knots, line, points[0].tick);
  add_knot (knots, line, points[count - 1].tick + 1);
  return knots;
}

static EntClockTrend
settle_trend (const EntClockFit *fit, EntClockPrior prior)
{
  const EntObservation *first = items (fit->points);
  const EntObservation *last = first + fit->points->len - 1;
  EntClockTrend trend = ent_clock_trend (first, fit->points->len);

  trend.slope = blend_slope (prior, trend.slope, trend.tolerance);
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
  const EntObservation *first = items (knots);
  const EntObservation *last = first + knots->len - 1;

  return (last->arrival - first->arrival) / (last->tick - first->tick);
}

/* The longest run goes first, since it tells the rate of the short ones. */
static void
fit_runs (EntClockFit *fit, const GArray *edges, EntClockTrend trend)
{
  const EntObservation *points = items (fit->points);
  const gsize *edge = (const gsize *) edges->data;
  guint n_runs = edges->len - 1;
  guint longest = 0;

  for (guint i = 1; i < n_runs; i++)
    if (edge[i + 1] - edge[i] > edge[longest + 1] - edge[longest])
      longest = i;

  g_array_set_size (fit->runs, n_runs);
  EntClockPrior prior = { trend.slope, fmax (trend.tolerance, 100e-6) };
  for (guint turn = 0; turn < n_runs; turn++) {
    guint i = (longest + turn) % n_runs;
    Run *run = &g_array_index (fit->runs, Run, i);

    run->after_tick = i == 0 ? -INFINITY : points[edge[i] - 1].tick;
    run->knots = fit_run (points + edge[i], edge[i + 1] - edge[i], prior, trend);
    if (turn == 0)
      prior.slope = fit->slope = mean_slope (run->knots);
  }
}

static double
measure_residual (const EntClockFit *fit)
{
  g_autoptr (GArray) seconds =
      ent_clock_earliest_each_second (items (fit->points), fit->points->len, fit->slope);
  g_autoptr (GArray) heights = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint i = 0; i < seconds->len; i++) {
    double height =
        fabs (items (seconds)[i].arrival - ent_clock_fit_time (fit, items (seconds)[i].tick));

    g_array_append_val (heights, height);
  }
  return ent_quantile_in_place (heights, 0.5);
}

gboolean
ent_clock_fit_solve (EntClockFit *fit, EntClockPrior prior, double sample_ticks)
{
  g_return_val_if_fail (fit->points->len > 0 && fit->runs->len == 0, FALSE);

  EntClockTrend trend = settle_trend (fit, prior);
  gboolean known = trend.slope > 0;
  if (!known)
    trend = (EntClockTrend){ GUESSED_SLOPE, 1, trend.noise };

  g_autoptr (GArray) edges = ent_clock_split_at_losses (items (fit->points), fit->points->len,
                                                        trend, sample_ticks * trend.slope);
  fit_runs (fit, edges, trend);
  fit->residual = measure_residual (fit);
  return known;
}

guint
ent_clock_fit_losses_before (const EntClockFit *fit, double tick)
{
  guint low = 0;

  for (guint high = fit->runs->len - 1; low < high;) {
    guint middle = high - (high - low) / 2;

    if (g_array_index (fit->runs, Run, middle).after_tick < tick)
      low = middle;
    else
      high = middle - 1;
  }
  return low;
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
    const EntObservation *knot = knot_before (run->knots, ticks[i]);
    double until =
        losses + 1 < fit->runs->len ? MIN (knot[1].tick, run[1].after_tick) : knot[1].tick;

    do
      ticks[i] = between_knots (knot, ticks[i]);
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
  return fit->residual;
}

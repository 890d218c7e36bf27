/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/clock-curve.h"

#include <math.h>

/* A read is surely late if a later one beats it by more than this error of rate could explain. */
#define BACKLOG_TOLERANCE 0.01

/* Over a window of W seconds the envelope lies about NOISE_PER_WINDOW × noise / W above the truth.
 */
#define NOISE_PER_WINDOW 2.5
#define WANTED_ERROR 50e-6
#define SHORTEST_WINDOW 20.0
#define LONGEST_WINDOW 300.0
#define KNOTS_PER_WINDOW 4
/* So that a long silence costs nothing. */
#define MOST_KNOTS_PER_POINT 64.0
/* A curve must lie this many times its noise above the straight line, on average, to be believed.
 */
#define BENT 3.0

const EntObservation *
ent_curve_piece (const GArray *knots, double tick)
{
  gsize after = ent_observations_after (ent_observations (knots), knots->len, tick);

  return ent_observations (knots) + CLAMP (after, 1, knots->len - 1) - 1;
}

double
ent_curve_at (const GArray *knots, double tick)
{
  return ent_curve_piece_at (ent_curve_piece (knots, tick), tick);
}

static void
add_knot (GArray *knots, EntLine line, double tick)
{
  EntObservation knot = { tick, ent_line_at (line, tick) };

  g_array_append_val (knots, knot);
}

double
ent_clock_blend_slope (EntClockPrior prior, double measured, double tolerance)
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
  GArray *prompt = ent_observations_new ();

  for (gsize i = 0; i < count; i++)
    if (points[i].arrival - trend.slope * points[i].tick <= ceiling[i])
      g_array_append_val (prompt, points[i]);
  return prompt;
}

static EntLine
fit_line (const GArray *prompt, EntClockPrior prior, EntClockTrend trend)
{
  const EntObservation *points = ent_observations (prompt);
  double ticks = points[prompt->len - 1].tick - points[0].tick;
  double length = ticks * trend.slope;
  double slope = prior.slope;

  if (length >= 1) {
    EntLine line = ent_envelope_tangent (points, prompt->len, points[0].tick + ticks / 2);
    double error = NOISE_PER_WINDOW * trend.noise / length + WANTED_ERROR;

    slope = ent_clock_blend_slope (prior, line.slope, 4 * error / length);
  }
  return ent_envelope_support (points, prompt->len, slope);
}

/* The envelope of a window that slides along the points, as knots. */
static GArray *
trace_envelope (const GArray *prompt, double window)
{
  const EntObservation *points = ent_observations (prompt);
  double start = points[0].tick;
  double end = points[prompt->len - 1].tick;
  guint n_steps = (guint) fmin (ceil ((end - start) / window * KNOTS_PER_WINDOW),
                                MOST_KNOTS_PER_POINT * prompt->len);
  GArray *knots = ent_observations_new ();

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
    ent_observations (remainder)[i].arrival -=
        ent_curve_at (knots, ent_observations (remainder)[i].tick);
  return trace_envelope (remainder, window);
}

/* A hull cuts across the inside of a bend. A second pass takes that out. */
static GArray *
fit_curve (const GArray *prompt, double window)
{
  GArray *knots = trace_envelope (prompt, window);
  g_autoptr (GArray) correction = trace_remainder (prompt, knots, window);

  for (guint i = 0; i < knots->len; i++)
    ent_observations (knots)[i].arrival += ent_observations (correction)[i].arrival;
  return knots;
}

static double
mean_height (const GArray *knots, EntLine above)
{
  double sum = 0;

  for (guint i = 0; i < knots->len; i++)
    sum +=
        ent_observations (knots)[i].arrival - ent_line_at (above, ent_observations (knots)[i].tick);
  return sum / knots->len;
}

/* Any curve lies above the line, by its own noise. Halving the window adds as much noise again. */
static gboolean
is_believable_curve (const GArray *knots, const GArray *prompt, EntLine line, double window)
{
  g_autoptr (GArray) finer = trace_remainder (prompt, knots, window / 2);
  double noise = fmax (mean_height (finer, (EntLine){ { 0 } }), WANTED_ERROR / 2);

  for (guint i = 1; i < knots->len; i++)
    if (ent_observations (knots)[i].arrival <= ent_observations (knots)[i - 1].arrival)
      return FALSE;
  return mean_height (knots, line) > BENT * noise;
}

GArray *
ent_curve_fit (const EntObservation *points, gsize count, EntClockPrior prior, EntClockTrend trend)
{
  g_autoptr (GArray) prompt = without_backlog (points, count, trend);
  EntLine line = fit_line (prompt, prior, trend);
  double length =
      (ent_observations (prompt)[prompt->len - 1].tick - ent_observations (prompt)[0].tick) *
      trend.slope;
  double window =
      CLAMP (NOISE_PER_WINDOW * trend.noise / WANTED_ERROR, SHORTEST_WINDOW, LONGEST_WINDOW);

  if (length > 2 * window) {
    g_autoptr (GArray) curve = fit_curve (prompt, window / trend.slope);

    if (is_believable_curve (curve, prompt, line, window / trend.slope))
      return g_steal_pointer (&curve);
  }

  GArray *knots = ent_observations_new ();
  add_knot (knots, line, points[0].tick);
  add_knot (knots, line, points[count - 1].tick + 1);
  return knots;
}

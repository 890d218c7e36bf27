/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/strokes.h"

#include "dsp/integrate.h"
#include "dsp/stats.h"

/* Shares of a brisk flow: above MOVING the plunger surely moves, and below STILL it rests. */
#define MOVING 0.15
#define STILL 0.04
#define BRISK_QUANTILE 0.99
/* L/min. Below this there is only noise. */
#define LEAST_BRISK_FLOW 6.0
/* A stroke's slow start and end are looked for this far. A longer pause is not integrated, so that
 * a sensor's offset cannot build up in it. */
#define LONGEST_TAIL_S 0.5

static double
brisk_flow (const EntSamples *flow)
{
  g_autoptr (GArray) sizes = ent_numbers_new ();

  for (gsize i = 0; i < flow->count; i++)
    if (fabs (flow->columns[0][i]) >= LEAST_BRISK_FLOW)
      ent_numbers_add (sizes, fabs (flow->columns[0][i]));
  return ent_quantile (ent_numbers (sizes), sizes->len, BRISK_QUANTILE);
}

/* Walks from a moving sample until the flow reverses or has long been still. `cut` is set if it
 * meets `limit` while the plunger moves. */
static gsize
find_end (const EntSamples *flow, gsize from, gsize limit, double still, gboolean *cut)
{
  const double *values = flow->columns[0];
  double direction = values[from] > 0 ? 1 : -1;
  gsize moving = from;
  gsize at = from;

  while (at != limit && direction * values[at] > 0 &&
         fabs (flow->times[at] - flow->times[moving]) < LONGEST_TAIL_S) {
    at = limit > from ? at + 1 : at - 1;
    if (direction * values[at] > still)
      moving = at;
  }
  *cut |= moving == limit;
  return at;
}

static void
find_in_stretch (const EntSamples *flow, const EntStretch *stretch, double brisk, GArray *strokes,
                 guint *n_cut)
{
  const double *values = flow->columns[0];
  gsize end = stretch->first + stretch->count;

  for (gsize at = stretch->first; at < end; at++) {
    if (!(fabs (values[at]) > MOVING * brisk))
      continue;

    /* A hesitation is part of the stroke: only the opposite direction ends it. */
    double direction = values[at] > 0 ? 1 : -1;
    EntStroke stroke = { 0 };
    gsize last = at;
    for (gsize i = at; i < end && direction * values[i] >= -MOVING * brisk; i++) {
      stroke.peak_flow = fmax (stroke.peak_flow, direction * values[i]);
      if (direction * values[i] > MOVING * brisk)
        last = i;
    }

    gboolean cut = FALSE;
    stroke.first = find_end (flow, at, stretch->first, STILL * brisk, &cut);
    stroke.last = find_end (flow, last, end - 1, STILL * brisk, &cut);
    stroke.volume = ent_integrate (ENT_TRAPEZOID, flow->times, values, flow->count,
                                   flow->times[stroke.first], flow->times[stroke.last]) /
                    60;
    if (cut)
      (*n_cut)++;
    else
      g_array_append_val (strokes, stroke);
    at = last;
  }
}

GArray *
ent_find_strokes (const EntSamples *flow, guint *n_cut)
{
  GArray *strokes = g_array_new (FALSE, FALSE, sizeof (EntStroke));
  double brisk = brisk_flow (flow);

  *n_cut = 0;
  for (guint i = 0; i < flow->stretches->len; i++)
    find_in_stretch (flow, &g_array_index (flow->stretches, EntStretch, i), brisk, strokes, n_cut);
  return strokes;
}

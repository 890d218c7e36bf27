/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/step-guard.h"

#include "analysis/cycles.h"
#include "analysis/strides.h"
#include "analysis/workspace.h"
#include "dsp/filter.h"
#include "dsp/peaks.h"
#include "dsp/resample.h"
#include "dsp/stats.h"
#include "dsp/turn.h"

#define ORDER 4
#define ARTEFACT_CUTOFF 0.6 /* of the lowest rhythm to remove: 2 % of it is left */
#define LOWEST_CUTOFF 1.25  /* breathing rates: the breath itself must pass */
#define BELT_CUTOFF 2.0     /* breathing rates, as in detection */
#define FARTHEST_SHIFT 0.25 /* of a breath */
#define NEIGHBOURS 3

typedef struct {
  const EntBreathing *breathing;
  const EntStepTrack *track;
} Inputs;

/* The breaths of one stretch, and its signal at an even rate. */
typedef struct {
  const EntBreath *breaths;
  gsize n_breaths;
  gboolean is_flow;
  const GArray *bouts;
  EntWave wave;
  double start;
} Piece;

static void
guarded_free (gpointer data)
{
  EntGuardedBreaths *guarded = data;

  g_array_unref (guarded->starts);
  g_array_unref (guarded->peaks);
  g_array_unref (guarded->ends);
  g_array_unref (guarded->artefacts);
  g_free (guarded);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntGuardedBreaths, guarded_free)

/* A belt also sways once a stride, while airflow only answers to each step. */
static double
cutoff_for (const Piece *piece, const EntBreath *breath)
{
  const EntBout *bout = ent_bout_at (piece->bouts, breath->peak);
  double rate = 1 / (breath->end - breath->start);
  double strides =
      bout ? ent_bout_strides_at (bout, breath->end) - ent_bout_strides_at (bout, breath->start)
           : BELT_CUTOFF / ARTEFACT_CUTOFF;
  double cutoff = piece->is_flow ? ARTEFACT_CUTOFF * 2 * strides
                                 : fmin (ARTEFACT_CUTOFF * strides, BELT_CUTOFF);

  return fmax (cutoff, LOWEST_CUTOFF) * rate;
}

static double *
remove_steps (const Piece *piece)
{
  g_autofree double *times = g_new (double, piece->n_breaths);
  g_autofree double *wanted = g_new (double, piece->n_breaths);

  for (gsize b = 0; b < piece->n_breaths; b++) {
    times[b] = (piece->breaths[b].peak - piece->start) * piece->wave.rate;
    wanted[b] = cutoff_for (piece, &piece->breaths[b]);
  }

  g_autofree double *steady = ent_moving_quantile (wanted, piece->n_breaths, NEIGHBOURS, 0.5);
  g_autofree double *cutoffs =
      ent_interpolate_samples (times, steady, piece->n_breaths, piece->wave.count);

  return ent_tracking_low_pass (piece->wave.values, cutoffs, piece->wave.count, ORDER,
                                piece->wave.rate);
}

/* The times at which flow turns inward, or a belt has a trough, in the signal `x`. */
static GArray *
find_reversals (const Piece *piece, const double *x)
{
  GArray *reversals = ent_numbers_new ();

  for (gsize i = 1; i + 1 < piece->wave.count; i++) {
    if (piece->is_flow && x[i - 1] <= 0 && x[i] > 0)
      ent_numbers_add (reversals, (double) i - x[i] / (x[i] - x[i - 1]));
    if (!piece->is_flow && x[i - 1] > x[i] && x[i] <= x[i + 1])
      ent_numbers_add (reversals, ent_refine_extreme (x, piece->wave.count, i));
  }
  for (guint i = 0; i < reversals->len; i++)
    ent_numbers (reversals)[i] = piece->start + ent_numbers (reversals)[i] / piece->wave.rate;
  return reversals;
}

static double
nearest_reversal (const GArray *reversals, double time, double farthest)
{
  const double *times = ent_numbers (reversals);
  gsize next = ent_count_below (times, reversals->len, time);
  double before = next > 0 ? times[next - 1] : -INFINITY;
  double after = next < reversals->len ? times[next] : INFINITY;
  double nearest = time - before < after - time ? before : after;

  return fabs (nearest - time) < farthest ? nearest : time;
}

/* Compares the Fourier components of one breath at the step rate and at its own rate. */
static double
artefact_share (const Piece *piece, const EntBreath *breath)
{
  const EntBout *bout = ent_bout_at (piece->bouts, breath->peak);
  gsize first = (gsize) ceil ((breath->start - piece->start) * piece->wave.rate);
  gsize end =
      MIN ((gsize) ((breath->end - piece->start) * piece->wave.rate) + 1, piece->wave.count);
  double sums[2][2] = { { 0 } };
  gsize cursor = 0;

  if (!bout || end <= first)
    return 0;

  double mean = ent_mean (piece->wave.values + first, end - first);

  for (gsize i = first; i < end; i++) {
    double time = piece->start + (double) i / piece->wave.rate;
    double phases[] = { 2 * ent_bout_strides_from (bout, time, &cursor),
                        time / (breath->end - breath->start) };

    for (guint k = 0; k < 2; k++) {
      EntTurn turn = ent_turn (phases[k]);

      sums[k][0] += (piece->wave.values[i] - mean) * turn.cos;
      sums[k][1] += (piece->wave.values[i] - mean) * turn.sin;
    }
  }
  return hypot (sums[0][0], sums[0][1]) / (hypot (sums[1][0], sums[1][1]) + DBL_MIN);
}

static void
guard_piece (const Piece *piece, EntGuardedBreaths *guarded)
{
  g_autofree double *x = remove_steps (piece);
  g_autoptr (GArray) reversals = find_reversals (piece, x);

  for (gsize i = 0; i < piece->wave.count; i++)
    x[i] = -x[i];

  g_autoptr (GArray) peaks = find_reversals (piece, x);

  for (gsize b = 0; b < piece->n_breaths; b++) {
    const EntBreath *breath = &piece->breaths[b];
    double farthest = FARTHEST_SHIFT * (breath->end - breath->start);
    gboolean follows = b > 0 && breath[-1].end == breath->start;
    double next = b + 1 < piece->n_breaths ? breath[1].end - breath[1].start : INFINITY;
    double start = follows ? ent_numbers (guarded->ends)[guarded->ends->len - 1]
                           : nearest_reversal (reversals, breath->start, farthest);
    double end = nearest_reversal (reversals, breath->end, fmin (farthest, FARTHEST_SHIFT * next));

    ent_numbers_add (guarded->starts, breath->manual_start ? breath->start : start);
    ent_numbers_add (guarded->ends, breath->manual_end ? breath->end : end);
    ent_numbers_add (guarded->peaks, nearest_reversal (peaks, breath->peak, farthest));
    ent_numbers_add (guarded->artefacts, artefact_share (piece, breath));
  }
}

static gpointer
guard (const EntJob *job, gconstpointer data, GError **error)
{
  const Inputs *inputs = data;
  const EntSamples *samples = &inputs->breathing->samples;
  const GArray *breaths = inputs->breathing->breaths;
  g_autoptr (GArray) bouts = ent_find_bouts (inputs->track, inputs->track->automatic);
  g_autoptr (EntGuardedBreaths) guarded = g_new (EntGuardedBreaths, 1);

  *guarded = (EntGuardedBreaths){ ent_numbers_new (), ent_numbers_new (), ent_numbers_new (),
                                  ent_numbers_new () };
  while (guarded->starts->len < breaths->len) {
    Piece piece = { &g_array_index (breaths, EntBreath, guarded->starts->len), 1,
                    inputs->breathing->source.is_flow, bouts };
    const EntStretch *stretch = ent_samples_stretch_at (samples, piece.breaths->peak);
    g_autofree double *values = ent_samples_resample (
        samples, stretch, samples->columns[0], ENT_BELT_RATE, &piece.wave.count, &piece.wave.rate);

    if (!ent_job_advance (job, (double) guarded->starts->len / breaths->len, error))
      return NULL;
    while (guarded->starts->len + piece.n_breaths < breaths->len &&
           piece.breaths[piece.n_breaths].peak <= stretch->span.end)
      piece.n_breaths++;
    piece.wave.values = values;
    piece.start = stretch->span.start;
    guard_piece (&piece, guarded);
  }
  return g_steal_pointer (&guarded);
}

const EntGuardedBreaths *
ent_guard_breaths (const EntJob *job, const EntBreathing *breathing, const EntStepTrack *track,
                   GError **error)
{
  g_autofree char *key = g_strdup_printf ("%s without %s %d %u", breathing->key,
                                          track->acceleration->key, track->site, track->per_stride);

  return ent_workspace_fetch (job, key, guard, &(Inputs){ breathing, track }, guarded_free, error);
}

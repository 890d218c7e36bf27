/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/fatigue/scan.h"

#include "core/parallel.h"

#define ORDER 3
#define NOTCH_QUALITY 30
#define BLOCK_SAMPLES 65536
/* What is left of a block's edges where its windows start. */
#define SETTLED 1e-7
#define MOST_BANDS 128
#define SPECTRUM_REACH 1.04 /* times the top of the pass band */

/* Long enough to hold a few of the signal's waves. */
static const double slice_s[] = { [ENT_MUSCLE_EMG] = 0.1, [ENT_MUSCLE_MMG] = 0.25 };

typedef struct {
  const EntScan *scan;
  gsize n_blocks;
  EntScanBlock *blocks[ENT_MOST_WORKERS];
} Team;

static gboolean
measure_block (gsize index, guint worker, gpointer data, GError **error)
{
  Team *team = data;

  if (!team->blocks[worker])
    team->blocks[worker] = ent_scan_block_new (team->scan);
  return ent_scan_block_measure (team->blocks[worker], index, error) &&
         ent_job_advance (team->scan->job, (double) (index + 1) / (double) team->n_blocks, error);
}

static gboolean
run_team (const EntScan *scan, GError **error)
{
  Team team = { scan, (scan->count - 1) / (scan->per_block * scan->window) + 1 };
  gboolean measured = ent_parallel_for (team.n_blocks, measure_block, &team, error);

  for (guint w = 0; w < ENT_MOST_WORKERS; w++)
    g_clear_pointer (&team.blocks[w], ent_scan_block_free);
  return measured;
}

static void
plan (EntScan *scan, const EntMuscleMethod *method)
{
  gboolean resamples = method->sensor == ENT_MUSCLE_MMG && scan->rate > 1.01 * ENT_MMG_RATE;

  scan->window = MAX (2, lround (method->window * scan->rate));
  scan->points = resamples ? (gsize) lround (method->window * ENT_MMG_RATE) : scan->window;
  scan->step = (double) scan->window / (double) scan->points;

  double rate = scan->rate / scan->step;
  scan->filter = ent_butterworth (ORDER, method->low, method->high, rate);
  if (method->notch > 0 && method->notch < rate / 2)
    ent_filter_add_notch (&scan->filter, method->notch, NOTCH_QUALITY, rate);
  scan->margin =
      (gsize) ceil (fmax ((double) ent_filter_settling (&scan->filter, SETTLED) * scan->step,
                          ENT_STUCK_S * scan->rate));
  scan->per_block = MAX (BLOCK_SAMPLES, 8 * scan->margin) / scan->window + 1;
}

static void
make_room (EntScan *scan, EntMuscle *muscle)
{
  const EntMuscleMethod *method = &muscle->method;
  double bin_hz = scan->rate / (double) scan->window;
  guint n_bins = MIN ((guint) (SPECTRUM_REACH * method->high / bin_hz), scan->points / 2) + 1;
  guint n_windows = scan->count / scan->window;

  scan->bins_per_band = (n_bins - 1) / MOST_BANDS + 1;
  muscle->n_bands = n_bins / scan->bins_per_band;
  muscle->band_hz = scan->bins_per_band * bin_hz;
  muscle->first_hz = (muscle->band_hz - bin_hz) / 2;
  muscle->n_slices = MAX (1, lround (method->window / slice_s[method->sensor]));
  g_array_set_size (muscle->windows, n_windows);
  g_array_set_size (muscle->slices, (scan->count * muscle->n_slices - 1) / scan->window + 1);
  g_array_set_size (muscle->spectra, method->spectra ? n_windows * muscle->n_bands : 0);
}

static gboolean
scan_together (EntMuscle *const *muscles, guint n_muscles, EntSpan span, const EntJob *job,
               GError **error)
{
  const EntMuscle *lead = muscles[0];
  EntScan scan = { job, lead->input.stream, muscles, n_muscles,
                   .rate = ent_stream_rate (lead->input.stream) };

  span = (EntSpan){ fmax (span.start, lead->usable.start), fmin (span.end, lead->usable.end) };
  if (!ent_stream_locate (scan.stream, span, &scan.offset, &scan.count, error))
    return FALSE;
  plan (&scan, &lead->method);
  if (scan.count < scan.window)
    return TRUE;
  for (guint m = 0; m < n_muscles; m++)
    make_room (&scan, muscles[m]);
  return run_team (&scan, error);
}

static gboolean
go_together (const EntMuscle *a, const EntMuscle *b)
{
  return a->input.stream == b->input.stream && a->method.sensor == b->method.sensor &&
         a->usable.start == b->usable.start;
}

gboolean
ent_muscles_scan (const GPtrArray *muscles, EntSpan span, const EntJob *job, GError **error)
{
  EntMuscle *const *all = (EntMuscle *const *) muscles->pdata;

  for (guint first = 0, end = 0; first < muscles->len; first = end) {
    while (end < muscles->len && go_together (all[first], all[end]))
      end++;

    EntJob part = ent_job_part (job, (double) first / muscles->len, (double) end / muscles->len);
    if (!scan_together (all + first, end - first, span, &part, error))
      return FALSE;
  }
  return TRUE;
}

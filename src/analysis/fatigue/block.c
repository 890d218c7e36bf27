/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/fatigue/scan.h"
#include "dsp/lanes.h"
#include "dsp/levels.h"
#include "dsp/resample.h"

/* Few enough rows to stay in the processor's cache while they are turned into columns. */
#define ROWS_AT_ONCE 256
#define GAP_PERIODS 2.5 /* for a loss that the stream does not list */
/* Cutting that much off normal noise lowers its RMS by about as much. */
#define MOST_CLIPPED_SHARE 0.02
#define ANTI_ALIAS_ORDER 6
#define ANTI_ALIAS_SHARE 0.4 /* of the new rate */

struct _EntScanBlock {
  const EntScan *scan;
  EntTransform *transform;
  gsize room; /* in `times` and in each column */
  double *times;
  double *columns;
  double *rows;
  GArray *stretches; /* of EntSampleRun: no gap and no excluded span lies within one */
  EntSampleRun held; /* with the margins */
  guint first_window;
  guint end_window; /* may lie beyond the last whole one */
};

/* The same run of a few muscles, which are filtered together. */
typedef struct {
  EntSampleRun samples;
  EntSampleRun points;
  guint n_muscles;
  EntMuscle *muscles[ENT_LANES];
  const double *recorded[ENT_LANES]; /* one value for each sample */
  double *filtered[ENT_LANES];       /* one for each point */
} Bundle;

EntScanBlock *
ent_scan_block_new (const EntScan *scan)
{
  EntScanBlock *block = g_new0 (EntScanBlock, 1);

  block->scan = scan;
  block->transform = ent_transform_new_hamming (scan->points);
  block->room = MIN (scan->count, scan->per_block * scan->window + 2 * scan->margin);
  block->times = g_new (double, block->room);
  block->columns = g_new (double, block->room * scan->n_muscles);
  block->rows = g_new (double, (gsize) ROWS_AT_ONCE * scan->stream->channels->len);
  block->stretches = g_array_new (FALSE, FALSE, sizeof (EntSampleRun));
  return block;
}

void
ent_scan_block_free (EntScanBlock *block)
{
  ent_transform_free (block->transform);
  g_free (block->times);
  g_free (block->columns);
  g_free (block->rows);
  g_array_unref (block->stretches);
  g_free (block);
}

static gboolean
read_samples (EntScanBlock *block, GError **error)
{
  const EntScan *scan = block->scan;
  gsize first = scan->offset + block->held.first;
  gsize count = block->held.end - block->held.first;
  gsize width = scan->stream->channels->len;

  for (gsize done = 0; done < count; done += ROWS_AT_ONCE) {
    gsize n_rows = MIN (ROWS_AT_ONCE, count - done);

    if (!ent_stream_read_rows (scan->stream, first + done, n_rows, block->rows, error))
      return FALSE;
    for (guint m = 0; m < scan->n_muscles; m++) {
      const double *from = block->rows + scan->muscles[m]->input.index;
      double *to = block->columns + m * block->room + done;

#pragma GCC unroll 8
      for (gsize i = 0; i < n_rows; i++)
        to[i] = from[i * width];
    }
  }
  return ent_stream_read_times (scan->stream, first, count, block->times, error);
}

/* Stretches count from the block's first sample. */
static void
find_stretches (EntScanBlock *block)
{
  const EntScan *scan = block->scan;
  const double *times = block->times;
  gsize count = block->held.end - block->held.first;
  g_autofree guint8 *resumes = g_new0 (guint8, count + 1);
  g_autoptr (GArray) parts = ent_edits_included_parts (
      scan->job->edits, (EntSpan){ times[0], nextafter (times[count - 1], INFINITY) });

  for (guint g = 0; g < scan->stream->gaps->len; g++) {
    EntSpan gap = g_array_index (scan->stream->gaps, EntSpan, g);

    resumes[ent_count_below (times, count, (gap.start + gap.end) / 2)] = TRUE;
  }
  g_array_set_size (block->stretches, 0);
  for (guint p = 0; p < parts->len; p++) {
    EntSpan part = g_array_index (parts, EntSpan, p);
    gsize end = ent_count_below (times, count, part.end);
    EntSampleRun run = { ent_count_below (times, count, part.start) };

    for (run.end = run.first + 1; run.end <= end; run.end++) {
      if (run.end == end || resumes[run.end] ||
          (times[run.end] - times[run.end - 1]) * scan->rate > GAP_PERIODS) {
        g_array_append_val (block->stretches, run);
        run.first = run.end;
      }
    }
  }
}

static double
time_of (const EntScanBlock *block, gsize sample)
{
  return block->times[sample - block->held.first];
}

/* Until it is measured, a window counts as one that lacks samples. */
static void
lay_out (const EntScanBlock *block, EntMuscle *muscle)
{
  const EntScan *scan = block->scan;

  for (guint w = block->first_window; w < MIN (block->end_window, muscle->windows->len); w++) {
    EntSpan span = { time_of (block, w * scan->window),
                     time_of (block, (w + 1) * scan->window - 1) };

    *ent_muscle_window (muscle, w) = (EntMuscleWindow){
      { span.start, span.end + 1 / scan->rate },
      { NAN, NAN, NAN, NAN },
      ent_edits_touch_excluded (scan->job->edits, span) ? ENT_WINDOW_EXCLUDED : ENT_WINDOW_GAP,
    };
  }
  for (guint s = block->first_window * muscle->n_slices;
       s < MIN (block->end_window * muscle->n_slices, muscle->slices->len); s++)
    g_array_index (muscle->slices, EntMuscleSlice, s) = (EntMuscleSlice){ { NAN, NAN }, NAN };
}

static void
resample_bundle (const EntScan *scan, const Bundle *run, double **resampled)
{
  gsize count = run->samples.end - run->samples.first;
  gsize n_points = run->points.end - run->points.first;

  ent_band_pass_each (run->recorded, run->n_muscles, count, ANTI_ALIAS_ORDER, 0,
                      ANTI_ALIAS_SHARE * scan->rate / scan->step, scan->rate, resampled);
  for (guint m = 0; m < run->n_muscles; m++) {
    g_autofree double *smooth = resampled[m];

    resampled[m] = g_new (double, n_points);
    for (gsize i = 0; i < n_points; i++)
      resampled[m][i] = ent_value_at (smooth, count,
                                      (double) (run->points.first + i) * scan->step -
                                          (double) run->samples.first);
  }
}

static void
filter_bundle (const EntScan *scan, Bundle *run)
{
  gboolean resamples = scan->points != scan->window;
  double *resampled[ENT_LANES] = { NULL };

  run->points = (EntSampleRun){ (gsize) ceil ((double) run->samples.first / scan->step),
                                (gsize) ((double) (run->samples.end - 1) / scan->step) + 1 };
  if (resamples)
    resample_bundle (scan, run, resampled);
  /* The padding is SciPy's, so that the first and the last window agree with it too. */
  ent_filter_zero_phase_each (
      &scan->filter, resamples ? (const double *const *) resampled : run->recorded, run->n_muscles,
      run->points.end - run->points.first, 3 * (2 * (gsize) scan->filter.count + 1), run->filtered);
  for (guint m = 0; m < run->n_muscles; m++)
    g_free (resampled[m]);
}

/* The mean absolute value and the RMS of each muscle over some points. */
static void
measure_levels (const Bundle *run, gsize first, gsize count, double *arv, double *rms)
{
  ent_levels_each ((const double *const *) run->filtered, run->n_muscles, first - run->points.first,
                   count, arv, rms);
}

static void
measure_slices (const EntScanBlock *block, const Bundle *run)
{
  const EntScan *scan = block->scan;
  gsize last_point = (gsize) ((double) (scan->count - 1) / scan->step);
  gsize n = run->muscles[0]->n_slices;

  for (gsize s = MAX (block->first_window * n, run->points.first * n / scan->points);
       s < MIN (block->end_window * n, run->muscles[0]->slices->len); s++) {
    gsize first = s * scan->points / n;
    gsize end = MIN ((s + 1) * scan->points / n, last_point + 1);
    double arv[ENT_LANES];
    double rms[ENT_LANES];

    if (end > run->points.end)
      break;
    if (first < run->points.first || first >= end)
      continue;

    gsize end_sample = MIN ((gsize) lround ((double) end * scan->step), run->samples.end);
    EntSpan span = { time_of (block, (gsize) lround ((double) first * scan->step)),
                     time_of (block, end_sample - 1) };

    measure_levels (run, first, end - first, arv, rms);
    for (guint m = 0; m < run->n_muscles; m++)
      g_array_index (run->muscles[m]->slices, EntMuscleSlice, s) = (EntMuscleSlice){ span, rms[m] };
  }
}

static void
keep_spectrum (const EntScan *scan, EntMuscle *muscle, guint window, const double *power)
{
  float *bands = ent_muscle_spectrum (muscle, window);

  for (guint b = 0; b < muscle->n_bands; b++) {
    double sum = 0;

    for (guint k = 0; k < scan->bins_per_band; k++)
      sum += *power++;
    bands[b] = (float) (sum / scan->bins_per_band);
  }
}

static void
measure_spectrum (const EntScanBlock *block, EntMuscle *muscle, guint index, const double *x)
{
  const EntScan *scan = block->scan;
  EntMuscleWindow *window = ent_muscle_window (muscle, index);
  const double *power = ent_power_density (block->transform, x, scan->rate / scan->step);
  double bin_hz = scan->rate / (double) scan->window;
  double mean = NAN;
  double median = NAN;

  ent_spectrum_centres (power, scan->points / 2 + 1, &mean, &median);
  window->of[ENT_MUSCLE_MEAN_HZ] = mean * bin_hz;
  window->of[ENT_MUSCLE_MEDIAN_HZ] = median * bin_hz;
  window->state = isfinite (mean) ? ENT_WINDOW_SOUND : ENT_WINDOW_DROP_OUT;
  if (muscle->method.spectra)
    keep_spectrum (scan, muscle, index, power);
}

static void
measure_window (const EntScanBlock *block, const Bundle *run, gsize index)
{
  const EntScan *scan = block->scan;
  double arv[ENT_LANES];
  double rms[ENT_LANES];

  measure_levels (run, index * scan->points, scan->points, arv, rms);
  for (guint m = 0; m < run->n_muscles; m++) {
    EntMuscleWindow *window = ent_muscle_window (run->muscles[m], index);
    gsize clipped = ent_count_clipped (
        ent_input_channel (run->muscles[m]->input),
        run->recorded[m] + (index * scan->window - run->samples.first), scan->window);

    window->clips = clipped > 0;
    if ((double) clipped > MOST_CLIPPED_SHARE * (double) scan->window) {
      window->state = ENT_WINDOW_CLIPPED;
      continue;
    }
    window->of[ENT_MUSCLE_ARV] = arv[m];
    window->of[ENT_MUSCLE_RMS] = rms[m];
    measure_spectrum (block, run->muscles[m], index,
                      run->filtered[m] + (index * scan->points - run->points.first));
  }
}

/* Leaves the bundle without muscles. */
static void
measure_bundle (const EntScanBlock *block, Bundle *run)
{
  const EntScan *scan = block->scan;

  if (run->n_muscles == 0)
    return;
  filter_bundle (scan, run);
  for (gsize w = MAX (block->first_window, (run->samples.first + scan->window - 1) / scan->window);
       w < MIN (block->end_window, run->samples.end / scan->window); w++)
    measure_window (block, run, w);
  measure_slices (block, run);
  while (run->n_muscles > 0)
    g_free (run->filtered[--run->n_muscles]);
}

/* Only muscles with the same run can share a bundle, as nearly all do. */
static void
add_to_bundle (const EntScanBlock *block, Bundle *run, EntMuscle *muscle, const double *x,
               EntSampleRun samples)
{
  if (run->n_muscles == ENT_LANES || samples.first != run->samples.first ||
      samples.end != run->samples.end)
    measure_bundle (block, run);
  run->samples = samples;
  run->muscles[run->n_muscles] = muscle;
  run->recorded[run->n_muscles++] = x;
}

static void
mark_drop_out (const EntScanBlock *block, EntMuscle *muscle, EntSampleRun samples)
{
  gsize window = block->scan->window;

  for (gsize w = MAX (block->first_window, samples.first / window);
       w < MIN (block->end_window, muscle->windows->len) && w * window < samples.end; w++)
    ent_muscle_window (muscle, w)->state = ENT_WINDOW_DROP_OUT;
}

static void
measure_stretch (const EntScanBlock *block, EntSampleRun stretch)
{
  const EntScan *scan = block->scan;
  gsize origin = block->held.first;
  Bundle bundle = { .n_muscles = 0 };

  for (guint m = 0; m < scan->n_muscles; m++) {
    const double *column = block->columns + m * block->room;

    for (gsize first = stretch.first; first < stretch.end;) {
      EntSampleRun dead = ent_next_dead_run (column, first, stretch.end, scan->rate);

      if (dead.first > first)
        add_to_bundle (block, &bundle, scan->muscles[m], column + first,
                       (EntSampleRun){ origin + first, origin + dead.first });
      if (dead.first < dead.end && isfinite (column[dead.first]))
        mark_drop_out (block, scan->muscles[m],
                       (EntSampleRun){ origin + dead.first, origin + dead.end });
      first = dead.end;
    }
  }
  measure_bundle (block, &bundle);
}

gboolean
ent_scan_block_measure (EntScanBlock *block, guint index, GError **error)
{
  const EntScan *scan = block->scan;

  block->first_window = index * scan->per_block;
  block->end_window = block->first_window + scan->per_block;

  gsize first = block->first_window * scan->window;
  block->held =
      (EntSampleRun){ first - MIN (first, scan->margin),
                      MIN (block->end_window * scan->window + scan->margin, scan->count) };
  if (!read_samples (block, error))
    return FALSE;
  find_stretches (block);
  for (guint m = 0; m < scan->n_muscles; m++)
    lay_out (block, scan->muscles[m]);
  for (guint s = 0; s < block->stretches->len; s++)
    measure_stretch (block, g_array_index (block->stretches, EntSampleRun, s));
  return TRUE;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/fatigue/scan.h"
#include "dsp/resample.h"

/* Few enough rows to stay in the processor's cache while they are turned into columns. */
#define ROWS_AT_ONCE 1024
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

/* A run of one muscle after filtering. */
typedef struct {
  EntSampleRun samples;
  EntSampleRun points;
  double *values; /* one for each point */
} Filtered;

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

static Filtered
filter_run (const EntScan *scan, const double *x, EntSampleRun samples)
{
  gsize count = samples.end - samples.first;
  Filtered run = { samples,
                   { (gsize) ceil ((double) samples.first / scan->step),
                     (gsize) ((double) (samples.end - 1) / scan->step) + 1 } };
  gsize n_points = run.points.end - run.points.first;
  g_autofree double *resampled = NULL;

  if (scan->points != scan->window) {
    g_autofree double *smooth = ent_band_pass (
        x, count, ANTI_ALIAS_ORDER, 0, ANTI_ALIAS_SHARE * scan->rate / scan->step, scan->rate);

    x = resampled = g_new (double, n_points);
    for (gsize i = 0; i < n_points; i++)
      resampled[i] = ent_value_at (
          smooth, count, (double) (run.points.first + i) * scan->step - (double) samples.first);
  }
  /* The padding is SciPy's, so that the first and the last window agree with it too. */
  run.values =
      ent_filter_zero_phase (&scan->filter, x, n_points, 3 * (2 * (gsize) scan->filter.count + 1));
  return run;
}

static void
measure_slices (const EntScanBlock *block, EntMuscle *muscle, const Filtered *run)
{
  const EntScan *scan = block->scan;
  gsize last_point = (gsize) ((double) (scan->count - 1) / scan->step);
  gsize n = muscle->n_slices;

  for (gsize s = MAX (block->first_window * n, run->points.first * n / scan->points);
       s < MIN (block->end_window * n, muscle->slices->len); s++) {
    gsize first = s * scan->points / n;
    gsize end = MIN ((s + 1) * scan->points / n, last_point + 1);
    double squares = 0;

    if (end > run->points.end)
      break;
    if (first < run->points.first || first >= end)
      continue;
    for (gsize i = first - run->points.first; i < end - run->points.first; i++)
      squares += run->values[i] * run->values[i];

    gsize end_sample = MIN ((gsize) lround ((double) end * scan->step), run->samples.end);
    g_array_index (muscle->slices, EntMuscleSlice, s) = (EntMuscleSlice){
      { time_of (block, (gsize) lround ((double) first * scan->step)),
        time_of (block, end_sample - 1) },
      sqrt (squares / (double) (end - first)),
    };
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
measure_window (const EntScanBlock *block, EntMuscle *muscle, guint index, const double *x)
{
  const EntScan *scan = block->scan;
  EntMuscleWindow *window = ent_muscle_window (muscle, index);
  const double *power = ent_power_density (block->transform, x, scan->rate / scan->step);
  double bin_hz = scan->rate / (double) scan->window;
  double sum = 0;
  double squares = 0;
  double mean = NAN;
  double median = NAN;

  for (gsize i = 0; i < scan->points; i++) {
    sum += fabs (x[i]);
    squares += x[i] * x[i];
  }
  ent_spectrum_centres (power, scan->points / 2 + 1, &mean, &median);
  window->of[ENT_MUSCLE_ARV] = sum / (double) scan->points;
  window->of[ENT_MUSCLE_RMS] = sqrt (squares / (double) scan->points);
  window->of[ENT_MUSCLE_MEAN_HZ] = mean * bin_hz;
  window->of[ENT_MUSCLE_MEDIAN_HZ] = median * bin_hz;
  window->state = isfinite (mean) ? ENT_WINDOW_SOUND : ENT_WINDOW_DROP_OUT;
  if (muscle->method.spectra)
    keep_spectrum (scan, muscle, index, power);
}

/* `x` holds the samples of the run. */
static void
measure_run (const EntScanBlock *block, EntMuscle *muscle, const double *x, EntSampleRun samples)
{
  const EntScan *scan = block->scan;
  Filtered run = filter_run (scan, x, samples);

  for (gsize w = MAX (block->first_window, (samples.first + scan->window - 1) / scan->window);
       w < MIN (block->end_window, samples.end / scan->window); w++) {
    EntMuscleWindow *window = ent_muscle_window (muscle, w);
    gsize clipped = ent_count_clipped (ent_input_channel (muscle->input),
                                       x + (w * scan->window - samples.first), scan->window);

    window->clips = clipped > 0;
    if ((double) clipped > MOST_CLIPPED_SHARE * (double) scan->window)
      window->state = ENT_WINDOW_CLIPPED;
    else
      measure_window (block, muscle, w, run.values + (w * scan->points - run.points.first));
  }
  measure_slices (block, muscle, &run);
  g_free (run.values);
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
measure_muscle (const EntScanBlock *block, EntMuscle *muscle, const double *column)
{
  gsize origin = block->held.first;

  lay_out (block, muscle);
  for (guint s = 0; s < block->stretches->len; s++) {
    EntSampleRun left = g_array_index (block->stretches, EntSampleRun, s);

    while (left.first < left.end) {
      EntSampleRun dead = ent_next_dead_run (column, left.first, left.end, block->scan->rate);

      if (dead.first > left.first)
        measure_run (block, muscle, column + left.first,
                     (EntSampleRun){ origin + left.first, origin + dead.first });
      if (dead.first < dead.end && isfinite (column[dead.first]))
        mark_drop_out (block, muscle, (EntSampleRun){ origin + dead.first, origin + dead.end });
      left.first = dead.end;
    }
  }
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
    measure_muscle (block, scan->muscles[m], block->columns + m * block->room);
  return TRUE;
}

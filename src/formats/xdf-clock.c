/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The times of an XDF stream: clock offsets, resets, jitter and drop-outs. */

#include <glib/gi18n-lib.h>
#include <stdlib.h>

#include "core/compare.h"
#include "formats/xdf.h"

#define RESET_S 1.0
#define OFFSET_NOISE_S 1e-4 /* offsets further from the line than this count less */
#define ROBUST_ROUNDS 50
#define MIN_WINDOW 32 /* samples over which jitter is judged; a second's worth between these */
#define MAX_WINDOW 2000
#define JITTER_MARGIN 1.5
#define LARGE_JITTER_S 0.1
#define SMALLEST_STEP_S 1e-6

typedef struct {
  double x;
  double y;
  double slope;
} Line;

static double
line_at (Line line, double x)
{
  return line.y + line.slope * (x - line.x);
}

/* Huber's fit, by least squares that are weighted again in each round. */
static Line
fit_offsets (const EntXdfOffset *offsets, gsize count)
{
  Line line = { offsets[0].time, offsets[0].value, 0 };

  for (int round = 0; round < ROBUST_ROUNDS; round++) {
    double sum = 0, sum_x = 0, sum_y = 0, sum_xx = 0, sum_xy = 0;

    for (gsize i = 0; i < count; i++) {
      double x = offsets[i].time - line.x;
      double y = offsets[i].value - line_at (line, offsets[i].time);
      double weight = round == 0 ? 1 : OFFSET_NOISE_S / fmax (fabs (y), OFFSET_NOISE_S);

      sum += weight;
      sum_x += weight * x;
      sum_y += weight * y;
      sum_xx += weight * x * x;
      sum_xy += weight * x * y;
    }

    double spread = sum_xx - sum_x * sum_x / sum;
    double turn = spread > 1e-9 * sum ? (sum_xy - sum_x * sum_y / sum) / spread : 0;
    line.y += (sum_y - turn * sum_x) / sum;
    line.slope += turn;
  }
  return line;
}

static gboolean
is_reset (const EntXdfOffset *before, const EntXdfOffset *after)
{
  return after->time < before->time || fabs (after->value - before->value) > RESET_S;
}

static void
drop_stray_offsets (GArray *array)
{
  EntXdfOffset *offsets = (EntXdfOffset *) array->data;
  guint kept = 0;

  for (guint i = 0; i < array->len; i++)
    if (kept == 0 || i + 1 == array->len || !is_reset (&offsets[kept - 1], &offsets[i]) ||
        is_reset (&offsets[kept - 1], &offsets[i + 1]))
      offsets[kept++] = offsets[i];
  g_array_set_size (array, kept);
}

/* The offsets from one reset to the next. */
typedef struct {
  const EntXdfOffset *first;
  const EntXdfOffset *last;
} Stretch;

static Stretch
stretch_from (const EntXdfOffset *first, const EntXdfOffset *end)
{
  Stretch stretch = { first, first };

  while (stretch.last + 1 < end && !is_reset (stretch.last, stretch.last + 1))
    stretch.last++;
  return stretch;
}

static double
distance (Stretch stretch, double time)
{
  return fmax (0, fmax (stretch.first->time - time, time - stretch.last->time));
}

/* The first sample from `from` on that was stamped after the reset. A clock that started again may
 * give the same times twice, so the order in the file counts too. */
static gsize
find_reset (const EntXdfStream *stream, gsize from, Stretch before, Stretch after)
{
  const double *times = stream->times;
  gboolean backwards = after.first->time < before.last->time;
  gsize written = before.last->samples_before;

  for (gsize i = MAX (from, written < stream->count ? written : 0); i < stream->count; i++)
    if (distance (after, times[i]) < distance (before, times[i]) ||
        (backwards && i > from && times[i] < times[i - 1] - RESET_S))
      return i;
  return stream->count;
}

void
ent_xdf_synchronise (EntXdfStream *stream, EntRecording *recording)
{
  drop_stray_offsets (stream->offsets);
  if (stream->offsets->len == 0)
    return;

  const EntXdfOffset *end = &g_array_index (stream->offsets, EntXdfOffset, stream->offsets->len);
  Stretch stretch = stretch_from (end - stream->offsets->len, end);
  gboolean was_reset = FALSE;

  for (gsize i = 0; i < stream->count;) {
    gboolean more = stretch.last + 1 < end;
    Stretch next = more ? stretch_from (stretch.last + 1, end) : stretch;
    gsize until = more ? find_reset (stream, i, stretch, next) : stream->count;
    Line line = fit_offsets (stretch.first, stretch.last - stretch.first + 1);

    was_reset |= i > 0;
    for (; i < until; i++)
      stream->times[i] += line_at (line, stream->times[i]);
    stretch = next;
  }
  if (was_reset)
    ent_recording_warn (
        recording, _ ("The clock of “%s” was reset. Each part was aligned by its own offsets."),
        stream->name);
}

/* How a regular stream's stamps lie where nothing is lost. */
typedef struct {
  gsize window;
  double period;
  double tolerance; /* a lasting shift beyond this is no jitter */
} Rhythm;

/* The range of how late the samples from `from` to `to` are, for that period. */
static EntSpan
lateness (const double *times, gsize from, gsize to, double period)
{
  EntSpan range = { INFINITY, -INFINITY };

  for (gsize i = from; i < to; i++) {
    range.start = MIN (range.start, times[i] - i * period);
    range.end = MAX (range.end, times[i] - i * period);
  }
  return range;
}

/* Losses only add to periods and ranges, so a low one is typical. */
static double
lower_quartile (double *values, gsize count)
{
  qsort (values, count, sizeof (double), ent_compare_doubles);
  return values[count / 4];
}

static Rhythm
measure_rhythm (const EntXdfStream *stream)
{
  const double *times = stream->times;
  gsize window = MIN ((gsize) CLAMP (stream->rate, MIN_WINDOW, MAX_WINDOW), stream->count / 8 + 1);
  gsize n_windows = (stream->count - 1) / window;
  g_autofree double *values = g_new (double, n_windows);

  for (gsize w = 0; w < n_windows; w++)
    values[w] = (times[(w + 1) * window] - times[w * window]) / window;

  double period = lower_quartile (values, n_windows);
  if (!(period > 0))
    period = 1 / stream->rate;
  for (gsize w = 0; w < n_windows; w++) {
    EntSpan range = lateness (times, w * window, (w + 1) * window + 1, period);

    values[w] = range.end - range.start;
  }
  return (Rhythm){ window, period,
                   fmax (period / 2, JITTER_MARGIN * lower_quartile (values, n_windows)) };
}

/* Late stamps catch up again. After a loss, even the earliest of them stay late. */
static gsize
end_of_run (const EntXdfStream *stream, gsize start, Rhythm rhythm)
{
  const double *times = stream->times;

  for (gsize i = start + 1; i < stream->count; i++) {
    double excess = times[i] - times[i - 1] - rhythm.period;

    if (excess < -fmax (RESET_S, rhythm.tolerance))
      return i;
    if (excess <= rhythm.tolerance)
      continue;

    EntSpan before = lateness (times, i - MIN (i - start, rhythm.window), i, rhythm.period);
    EntSpan after = lateness (times, i, MIN (i + rhythm.window, stream->count), rhythm.period);
    if (after.start - before.start > rhythm.tolerance)
      return i;
  }
  return stream->count;
}

/* Puts the times on their least-squares line, and returns how far the furthest moved. */
static double
straighten (double *times, gsize count, double period)
{
  Line line = { (count - 1) / 2.0, 0, 0 };
  double moved = 0;

  for (gsize i = 0; i < count; i++) {
    line.y += (times[i] - times[0]) / count;
    line.slope += (i - line.x) * (times[i] - times[0]);
  }
  line.y += times[0];
  line.slope /= count * ((double) count * count - 1) / 12;
  if (!(line.slope > period / 2))
    line.slope = period;
  for (gsize i = 0; i < count; i++) {
    moved = fmax (moved, fabs (line_at (line, i) - times[i]));
    times[i] = line_at (line, i);
  }
  return moved;
}

/* Returns whether the time ever went back by more than jitter could explain. */
static gboolean
make_rise (double *times, gsize count, double period)
{
  double shift = 0;

  for (gsize i = 1; i < count; i++) {
    if (times[i] + shift < times[i - 1] - RESET_S)
      shift = times[i - 1] + 2 * period - times[i];
    times[i] =
        fmax (times[i] + shift, times[i - 1] + SMALLEST_STEP_S + 1e-15 * fabs (times[i - 1]));
  }
  return shift != 0;
}

void
ent_xdf_smooth (EntXdfStream *stream, GArray *gaps, EntRecording *recording)
{
  g_autoptr (GArray) seams = g_array_new (FALSE, FALSE, sizeof (gsize));
  gboolean regular = stream->rate > 0 && stream->count > 1;
  Rhythm rhythm = regular ? measure_rhythm (stream) : (Rhythm){ .period = RESET_S };
  double moved = 0;

  for (gsize start = 0, end = 0; regular && start < stream->count; start = end) {
    end = end_of_run (stream, start, rhythm);
    moved = fmax (moved, straighten (stream->times + start, end - start, rhythm.period));
    if (start > 0)
      g_array_append_val (seams, start);
  }
  if (make_rise (stream->times, stream->count, rhythm.period))
    ent_recording_warn (recording,
                        _ ("The time of “%s” goes back, and no clock offset explains it. The later "
                           "samples follow on after a short gap."),
                        stream->name);
  if (moved > fmax (LARGE_JITTER_S, rhythm.period))
    ent_recording_warn (recording,
                        _ ("The stamps of “%s” are unsteady. Spacing them evenly moved them by up "
                           "to %.3f s."),
                        stream->name, moved);
  for (guint i = 0; i < seams->len; i++) {
    const double *after = stream->times + g_array_index (seams, gsize, i);
    EntSpan gap = { after[-1] + rhythm.period, after[0] };

    if (gap.end - gap.start > rhythm.period / 4)
      g_array_append_val (gaps, gap);
  }
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/samples.h"

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "dsp/resample.h"
#include "dsp/stats.h"
#include "session/pyramid.h"

/* A step in time is a gap if it is this many usual steps. The times of some loggers jitter, so it
 * must also stand out from nearly all the other steps. */
#define GAP_STEPS 1.75
#define JITTER_QUANTILE 0.95
#define JITTER_MARGIN 1.5

static void
add_stretch (GArray *stretches, const double *times, gsize first, gsize end)
{
  if (end > first) {
    EntStretch stretch = { first, end - first, { times[first], times[end - 1] } };

    g_array_append_val (stretches, stretch);
  }
}

/* A quick way to see that no step is a gap. */
static gboolean
is_even (const double *times, gsize count)
{
  double shortest = INFINITY;
  double longest = 0;

  for (gsize i = 1; i < count; i++) {
    shortest = MIN (shortest, times[i] - times[i - 1]);
    longest = MAX (longest, times[i] - times[i - 1]);
  }
  return longest <= GAP_STEPS * shortest;
}

static double
longest_step (const double *times, gsize count)
{
  if (is_even (times, count))
    return INFINITY;

  g_autofree double *steps = g_new (double, count - 1);

  for (gsize i = 1; i < count; i++)
    steps[i - 1] = times[i] - times[i - 1];

  double usual = ent_median (steps, count - 1);

  return fmax (GAP_STEPS * usual,
               JITTER_MARGIN * fmin (ent_quantile (steps, count - 1, JITTER_QUANTILE), 4 * usual));
}

static void
split_at_gaps (EntSamples *samples, const EntStream *stream)
{
  const GArray *gaps = stream->gaps;
  const double *times = samples->times;
  /* What Entrain timed itself has all its gaps on record. */
  double longest = g_variant_dict_contains (stream->attributes, "timing")
                       ? INFINITY
                       : longest_step (times, samples->count);
  g_autofree guint8 *resumes = g_new0 (guint8, samples->count + 1);
  gsize first = 0;

  for (guint g = 0; g < gaps->len; g++) {
    EntSpan gap = g_array_index (gaps, EntSpan, g);

    resumes[ent_count_below (times, samples->count, (gap.start + gap.end) / 2)] = TRUE;
  }
  for (gsize i = 1; i <= samples->count; i++) {
    if (i == samples->count || resumes[i] || times[i] - times[i - 1] > longest) {
      add_stretch (samples->stretches, times, first, i);
      first = i;
    }
  }
}

static double
measure_rate (const EntSamples *samples)
{
  double steps = 0;
  double duration = 0;

  for (guint s = 0; s < samples->stretches->len; s++) {
    const EntStretch *stretch = &g_array_index (samples->stretches, EntStretch, s);

    steps += (double) stretch->count - 1;
    duration += stretch->span.end - stretch->span.start;
  }
  return duration > 0 ? steps / duration : NAN;
}

void
ent_samples_split (EntSamples *samples)
{
  g_autoptr (GArray) whole = samples->stretches;

  samples->stretches = g_array_new (FALSE, FALSE, sizeof (EntStretch));
  for (guint s = 0; s < whole->len; s++) {
    gsize first = g_array_index (whole, EntStretch, s).first;
    gsize end = first + g_array_index (whole, EntStretch, s).count;

    for (gsize i = first; i < end; i++) {
      for (guint c = 0; c < samples->n_columns; c++) {
        if (!isfinite (samples->columns[c][i])) {
          add_stretch (samples->stretches, samples->times, first, i);
          first = i + 1;
        }
      }
    }
    add_stretch (samples->stretches, samples->times, first, end);
  }
}

GArray *
ent_samples_included (const EntSamples *samples, const EntEdits *edits)
{
  GArray *included = g_array_new (FALSE, FALSE, sizeof (EntStretch));

  for (guint s = 0; s < samples->stretches->len; s++) {
    EntSpan span = g_array_index (samples->stretches, EntStretch, s).span;
    g_autoptr (GArray) parts = ent_edits_included_parts (edits, span);

    if (span.start == span.end && !ent_edits_touch_excluded (edits, span))
      g_array_append_val (parts, span);
    for (guint p = 0; p < parts->len; p++) {
      EntSpan part = g_array_index (parts, EntSpan, p);

      add_stretch (
          included, samples->times, ent_count_below (samples->times, samples->count, part.start),
          ent_count_below (samples->times, samples->count, nextafter (part.end, INFINITY)));
    }
  }
  return included;
}

void
ent_samples_exclude (EntSamples *samples, const EntEdits *edits)
{
  GArray *included = ent_samples_included (samples, edits);

  g_array_unref (samples->stretches);
  samples->stretches = included;
}

/* Reads a channel of another stream at the times of `samples`. */
static gboolean
read_aligned (const EntSamples *samples, EntInput input, double *column, GError **error)
{
  EntSamples other;
  gboolean loaded = ent_samples_load (&other, &input, 1, error);

  for (gsize i = 0; loaded && i < samples->count; i++) {
    const EntStretch *stretch = ent_samples_stretch_at (&other, samples->times[i]);

    column[i] =
        !stretch ? NAN
                 : ent_interpolate (other.times + stretch->first, other.columns[0] + stretch->first,
                                    stretch->count, samples->times[i]);
  }
  ent_samples_clear (&other);
  return loaded;
}

gboolean
ent_samples_load (EntSamples *samples, const EntInput *inputs, guint n_inputs, GError **error)
{
  return ent_samples_load_span (samples, inputs, n_inputs, ENT_SPAN_ALL, error);
}

gboolean
ent_samples_load_span (EntSamples *samples, const EntInput *inputs, guint n_inputs, EntSpan span,
                       GError **error)
{
  const EntStream *stream = inputs[0].stream;
  gsize first = 0;

  *samples = (EntSamples){
    .span = { NAN, NAN },
    .n_columns = n_inputs,
    .stretches = g_array_new (FALSE, FALSE, sizeof (EntStretch)),
  };
  if (!ent_stream_locate (stream, span, &first, &samples->count, error))
    return FALSE;
  samples->times = g_new (double, samples->count);
  if (!ent_stream_read_times (stream, first, samples->count, samples->times, error))
    return FALSE;
  if (samples->count > 0)
    samples->span = (EntSpan){ samples->times[0], samples->times[samples->count - 1] };
  for (guint c = 0; c < n_inputs; c++) {
    double *column = samples->columns[c] = g_new (double, samples->count);

    if (!(inputs[c].stream == stream ? ent_stream_read_channel (stream, inputs[c].index, first,
                                                                samples->count, column, error)
                                     : read_aligned (samples, inputs[c], column, error)))
      return FALSE;
  }
  split_at_gaps (samples, stream);
  samples->rate = measure_rate (samples);
  ent_samples_split (samples);
  return TRUE;
}

void
ent_samples_clear (EntSamples *samples)
{
  g_free (samples->times);
  for (guint c = 0; c < G_N_ELEMENTS (samples->columns); c++)
    g_free (samples->columns[c]);
  g_clear_pointer (&samples->stretches, g_array_unref);
}

static int
compare_time_with_stretch (const void *time, const void *stretch)
{
  EntSpan span = ((const EntStretch *) stretch)->span;

  return (*(const double *) time > span.end) - (*(const double *) time < span.start);
}

const EntStretch *
ent_samples_stretch_at (const EntSamples *samples, double time)
{
  if (samples->stretches->len == 0)
    return NULL;
  return bsearch (&time, samples->stretches->data, samples->stretches->len, sizeof (EntStretch),
                  compare_time_with_stretch);
}

double *
ent_samples_resample (const EntSamples *samples, const EntStretch *stretch, const double *values,
                      double highest_rate, gsize *count, double *rate)
{
  *rate = fmin (samples->rate, highest_rate);
  return ent_resample (samples->times + stretch->first, values + stretch->first, stretch->count,
                       *rate, count);
}

EntStream *
ent_samples_to_stream (const EntSamples *samples, const double *values, EntChannel *channel)
{
  GPtrArray *channels = ent_channel_array_new ();
  gsize size = samples->count * sizeof (double);

  g_ptr_array_add (channels, channel);

  EntStream *stream = ent_stream_new (channel->name, "analysis", channels);

  stream->nominal_rate = samples->rate;
  for (guint s = 1; s < samples->stretches->len; s++) {
    const EntStretch *next = &g_array_index (samples->stretches, EntStretch, s);
    EntSpan gap = { fmin (next[-1].span.end + 1 / samples->rate, next->span.start),
                    next->span.start };

    if (next[-1].first + next[-1].count == next->first)
      g_array_append_val (stream->gaps, gap);
  }
  ent_stream_take_samples (stream, samples->count, g_memdup2 (samples->times, size),
                           g_memdup2 (values, size));
  ent_stream_build_pyramid (stream, NULL); /* reading memory cannot fail */
  return stream;
}

gboolean
ent_samples_narrow_span (const EntSamples *samples, const char *name, EntResult *result,
                         GError **error)
{
  if (samples->count == 0)
    return ent_fail (error, ENT_ERROR_INPUT, _ ("“%s” holds no samples"), name);
  if (samples->span.start > result->span.end || samples->span.end < result->span.start)
    return ent_fail (
        error, ENT_ERROR_INPUT,
        _ ("“%s” covers %.2f to %.2f s, and has nothing in the span from %.2f to %.2f s"), name,
        samples->span.start, samples->span.end, result->span.start, result->span.end);
  result->span.start = fmax (result->span.start, samples->span.start);
  result->span.end = fmin (result->span.end, samples->span.end);
  return TRUE;
}

/* Between an excluded span and the next sample lies up to one period, which is no loss. */
static double
lost_time (const EntSamples *samples, const EntEdits *edits, EntSpan hole)
{
  if (!ent_edits_touch_excluded (edits, hole))
    return hole.end - hole.start;

  g_autoptr (GArray) parts = ent_edits_included_parts (edits, hole);
  double lost = 0;

  for (guint p = 0; p < parts->len; p++) {
    double length = g_array_index (parts, EntSpan, p).end - g_array_index (parts, EntSpan, p).start;

    lost += length > GAP_STEPS / samples->rate ? length : 0;
  }
  return lost;
}

void
ent_samples_warn_of_gaps (const EntSamples *samples, const char *name, EntResult *result)
{
  double covered_until = fmax (result->span.start, samples->span.start);
  double lost = 0;
  guint gaps = 0;

  for (guint s = 0; s <= samples->stretches->len; s++) {
    EntSpan next = s < samples->stretches->len
                       ? g_array_index (samples->stretches, EntStretch, s).span
                       : (EntSpan){ samples->span.end, samples->span.end };
    double length = lost_time (samples, result->edits,
                               (EntSpan){ covered_until, fmin (next.start, result->span.end) });

    if (length > 0) {
      lost += length;
      gaps++;
    }
    covered_until = fmax (covered_until, next.end);
  }
  if (gaps > 0)
    ent_result_warn (
        result,
        g_dngettext (GETTEXT_PACKAGE, "“%s” has %u gap of %.2f s. Nothing is measured across it.",
                     "“%s” has %u gaps, %.2f s in all. Nothing is measured across them.", gaps),
        name, gaps, lost);
}

gboolean
ent_all_is_excluded (const EntResult *result)
{
  g_autoptr (GArray) parts = ent_edits_included_parts (result->edits, result->span);

  return parts->len == 0 && ent_edits_touch_excluded (result->edits, result->span);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/pyramid.h"

#include "core/columns.h"
#include "session/reducer.h"

#define FEWEST_BINS_PER_COLUMN 1.5
#define READ_VALUES 32768

/* The coarsest level that still resolves a column, or the stream itself. */
static const EntStream *
choose_level (const EntStream *stream, double column_seconds)
{
  double samples_per_column = ent_stream_rate (stream) * column_seconds;
  const EntStream *chosen = stream;

  for (guint i = 0; i < stream->levels->len; i++) {
    const EntStream *level = stream->levels->pdata[i];

    if (samples_per_column * level->n_samples / stream->n_samples >= FEWEST_BINS_PER_COLUMN)
      chosen = level;
  }
  return chosen;
}

/* Several channels on their way to columns. A row of a level holds two values for each. */
typedef struct {
  const GArray *gaps;
  guint next_gap;
  const EntChannelColumns *channels;
  EntColumns *columns; /* for each of them */
  guint n_channels;
  guint first_channel; /* of those that are read */
  guint per_channel;
  guint width;
} Reduction;

/* Moves past the gaps that begin before `time`, and says whether there were any. */
static gboolean
pass_gaps (Reduction *reduction, double time)
{
  guint before = reduction->next_gap;

  while (reduction->next_gap < reduction->gaps->len &&
         g_array_index (reduction->gaps, EntSpan, reduction->next_gap).start < time)
    reduction->next_gap++;
  return reduction->next_gap > before;
}

/* Of the rows within a column, only the first value, the last and the extremes leave a trace. */
static void
add_column (Reduction *reduction, const double *times, const double *rows, gsize count)
{
  gboolean broken = pass_gaps (reduction, times[0]);
  guint last = reduction->per_channel - 1;

  pass_gaps (reduction, times[count - 1]);
  for (guint c = 0; c < reduction->n_channels; c++) {
    const double *values =
        rows + (reduction->channels[c].channel - reduction->first_channel) * reduction->per_channel;
    EntColumns *columns = &reduction->columns[c];
    double low = INFINITY;
    double high = -INFINITY;

    for (gsize at = 0; at < count * reduction->width; at += reduction->width) {
      low = isfinite (values[at]) ? MIN (values[at], low) : low;
      high = isfinite (values[at + last]) ? MAX (values[at + last], high) : high;
    }
    if (broken)
      ent_columns_add (columns, times[0], NAN);
    ent_columns_add (columns, times[0], values[0]);
    ent_columns_add (columns, times[0], low);
    ent_columns_add (columns, times[0], high);
    ent_columns_add (columns, times[count - 1], values[(count - 1) * reduction->width + last]);
  }
}

static void
add_rows (Reduction *reduction, const double *times, const double *rows, gsize count)
{
  double start = reduction->columns->start;
  double rate = reduction->columns->columns_per_second;

  for (gsize first = 0, end = 0; first < count; first = end) {
    double edge = floor ((times[first] - start) * rate) + 1;

    for (end = first + 1; end < count && (times[end] - start) * rate < edge;)
      end++;
    add_column (reduction, times + first, rows + first * reduction->width, end - first);
  }
}

static gboolean
read_level (Reduction *reduction, const EntStream *level, EntSpan span, GError **error)
{
  gsize block = READ_VALUES / reduction->width + 1;
  g_autofree double *times = g_new (double, block);
  g_autofree double *rows = g_new (double, block * reduction->width);
  gsize first = 0;
  gsize count = 0;

  if (!ent_stream_locate (level, span, &first, &count, error))
    return FALSE;

  /* One more row on each side carries the line to the edges. */
  gsize end = MIN (first + count + 1, level->n_samples);
  for (first -= first > 0; first < end; first += count) {
    count = MIN (block, end - first);
    if (!ent_stream_read_times (level, first, count, times, error) ||
        !level->source->read_values (level->source_data, first, count,
                                     reduction->first_channel * reduction->per_channel,
                                     reduction->width, rows, error))
      return FALSE;
    add_rows (reduction, times, rows, count);
  }
  return TRUE;
}

gboolean
ent_stream_reduce (const EntStream *stream, EntSpan span, guint n_columns,
                   const EntChannelColumns *channels, guint n_channels, GError **error)
{
  const EntStream *level = choose_level (stream, (span.end - span.start) / n_columns);
  g_autofree EntColumns *columns = g_new (EntColumns, n_channels);
  Reduction reduction = { stream->gaps,           0, channels, columns, n_channels, G_MAXUINT,
                          level == stream ? 1 : 2 };
  guint last_channel = 0;

  for (guint c = 0; c < n_channels; c++) {
    ent_columns_init (&columns[c], span, n_columns, channels[c].low, channels[c].high);
    reduction.first_channel = MIN (reduction.first_channel, channels[c].channel);
    last_channel = MAX (last_channel, channels[c].channel);
  }
  g_return_val_if_fail (n_channels > 0 && last_channel < stream->channels->len, FALSE);

  reduction.width = (last_channel - reduction.first_channel + 1) * reduction.per_channel;
  if (read_level (&reduction, level, span, error))
    return TRUE;
  for (guint c = 0; c < n_channels; c++)
    ent_columns_init (&columns[c], span, n_columns, channels[c].low, channels[c].high);
  return FALSE;
}

gboolean
ent_stream_columns (const EntStream *stream, guint channel, EntSpan span, guint n_columns,
                    float *low, float *high, GError **error)
{
  return ent_stream_reduce (stream, span, n_columns, &(EntChannelColumns){ channel, low, high }, 1,
                            error);
}

typedef struct {
  GArray *times;
  GArray *rows;
} Level;

static void
keep_bin (guint level, double time, const double *row, gpointer user_data)
{
  Level *levels = user_data;

  g_array_append_val (levels[level].times, time);
  g_array_append_vals (levels[level].rows, row, 1);
}

static gboolean
reduce_block (const double *times, const double *rows, gsize count, gpointer reducer,
              GError **error)
{
  ent_reducer_add (reducer, times, rows, count);
  return TRUE;
}

gboolean
ent_stream_build_pyramid (EntStream *stream, GError **error)
{
  guint n_levels = ent_reducer_n_levels (stream->n_samples);
  guint width = stream->channels->len;

  if (stream->levels->len > 0 || n_levels == 0)
    return TRUE;

  g_autofree Level *levels = g_new (Level, n_levels);
  for (guint i = 0; i < n_levels; i++)
    levels[i] = (Level){ g_array_new (FALSE, FALSE, sizeof (double)),
                         g_array_new (FALSE, FALSE, 2 * width * sizeof (double)) };

  g_autoptr (EntReducer) reducer = ent_reducer_new (stream->n_samples, width, keep_bin, levels);
  gboolean whole = ent_stream_visit (stream, ENT_SPAN_ALL, reduce_block, reducer, error);

  for (guint i = 0; i < n_levels; i++) {
    g_autoptr (EntStream) level = ent_reducer_new_level (stream);
    gsize n_bins = levels[i].times->len;

    ent_stream_take_samples (level, n_bins, (double *) g_array_free (levels[i].times, FALSE),
                             (double *) g_array_free (levels[i].rows, FALSE));
    if (whole)
      g_ptr_array_add (stream->levels, g_steal_pointer (&level));
  }
  return whole;
}

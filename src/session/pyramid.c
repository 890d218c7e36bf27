/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/pyramid.h"

#include "core/columns.h"
#include "session/reducer.h"

#define FEWEST_BINS_PER_COLUMN 1.5
#define READ_ROWS 8192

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

/* Moves past the gaps that begin before `time`, and breaks the line at each. */
static void
pass_gaps (const GArray *gaps, guint *next, double time, EntColumns *columns)
{
  for (; *next < gaps->len && g_array_index (gaps, EntSpan, *next).start < time; (*next)++)
    ent_columns_add (columns, time, NAN);
}

gboolean
ent_stream_columns (const EntStream *stream, guint channel, EntSpan span, guint n_columns,
                    float *low, float *high, GError **error)
{
  const EntStream *level = choose_level (stream, (span.end - span.start) / n_columns);
  guint width = level == stream ? 1 : 2;
  g_autofree double *times = g_new (double, READ_ROWS);
  g_autofree double *values = g_new (double, width *READ_ROWS);
  EntColumns columns;
  guint next_gap = 0;
  gsize first = 0;
  gsize count = 0;

  g_return_val_if_fail (channel < stream->channels->len, FALSE);

  ent_columns_init (&columns, span, n_columns, low, high);
  if (!ent_stream_locate (level, span, &first, &count, error))
    return FALSE;

  /* One more row on each side carries the line to the edges. */
  gsize end = MIN (first + count + 1, level->n_samples);
  for (first -= first > 0; first < end; first += count) {
    count = MIN (READ_ROWS, end - first);
    if (!ent_stream_read_times (level, first, count, times, error) ||
        !level->source->read_values (level->source_data, first, count, channel * width, width,
                                     values, error))
      return FALSE;
    for (gsize i = 0; i < count * width; i++) {
      pass_gaps (stream->gaps, &next_gap, times[i / width], &columns);
      ent_columns_add (&columns, times[i / width], values[i]);
    }
  }
  return TRUE;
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

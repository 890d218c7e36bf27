/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/timeline.h"

#include <string.h>

/* How far apart the rows of one read from the grid may lie. */
#define READ_ROWS 4096

/* A stream's samples, in a table's grid. */
typedef struct {
  EntGrid *grid;
  guint width; /* of the grid */
  guint *columns;
  double *times;
  guint *rows; /* NULL if sample i is row i */
} Samples;

gboolean
ent_timeline_init (EntTimeline *timeline, const EntTable *table, GError **error)
{
  *timeline = (EntTimeline){ .table = table, .count = table->n_rows };
  if (!ent_import_reserve (&timeline->times, table->n_rows, 1, error))
    return FALSE;
  timeline->rows = g_new (guint, table->n_rows);
  for (gsize i = 0; i < table->n_rows; i++)
    timeline->rows[i] = i;
  return TRUE;
}

void
ent_timeline_clear (EntTimeline *timeline)
{
  g_free (timeline->times);
  g_free (timeline->rows);
}

static gboolean
samples_read_times (gpointer data, gsize first, gsize count, double *times, GError **error)
{
  const Samples *samples = data;

  memcpy (times, samples->times + first, count * sizeof (double));
  return TRUE;
}

/* Samples whose rows lie close together: `count` of them, among `n_rows` from `first_row` on. */
typedef struct {
  gsize count;
  gsize first_row;
  gsize n_rows;
} Batch;

static Batch
next_batch (const Samples *samples, gsize first, gsize most)
{
  if (!samples->rows)
    return (Batch){ MIN (most, READ_ROWS), first, MIN (most, READ_ROWS) };

  const guint *rows = samples->rows + first;
  guint low = rows[0];
  guint high = rows[0];
  gsize count = 1;

  for (; count < most && MAX (high, rows[count]) - MIN (low, rows[count]) < READ_ROWS; count++) {
    low = MIN (low, rows[count]);
    high = MAX (high, rows[count]);
  }
  return (Batch){ count, low, high - low + 1 };
}

static gboolean
read_column (const Samples *samples, guint column, Batch batch, double *values, GError **error)
{
  if (column < samples->width)
    return ent_grid_read (samples->grid, column, batch.first_row, batch.n_rows, values, error);
  for (gsize i = 0; i < batch.n_rows; i++)
    values[i] = NAN;
  return TRUE;
}

static gboolean
samples_read_values (gpointer data, gsize first, gsize count, guint first_channel, guint n_channels,
                     double *rows, GError **error)
{
  const Samples *samples = data;
  g_autofree double *values = g_new (double, READ_ROWS);

  for (gsize end = first + count; first < end;) {
    Batch batch = next_batch (samples, first, end - first);
    const guint *order = samples->rows ? samples->rows + first : NULL;

    for (guint c = 0; c < n_channels; c++) {
      if (!read_column (samples, samples->columns[first_channel + c], batch, values, error))
        return FALSE;
      for (gsize i = 0; i < batch.count; i++)
        rows[i * n_channels + c] = values[order ? order[i] - batch.first_row : i];
    }
    first += batch.count;
    rows += batch.count * n_channels;
  }
  return TRUE;
}

static void
samples_free (gpointer data)
{
  Samples *samples = data;

  ent_grid_unref (samples->grid);
  g_free (samples->columns);
  g_free (samples->times);
  g_free (samples->rows);
  g_free (samples);
}

static gboolean
follows_the_file (const EntTimeline *timeline)
{
  for (gsize i = 0; i < timeline->count; i++)
    if (timeline->rows[i] != i)
      return FALSE;
  return TRUE;
}

void
ent_timeline_fill_stream (EntTimeline *timeline, const guint *columns, EntStream *stream)
{
  static const EntStreamSource source = { samples_read_times, samples_read_values, samples_free };
  Samples *samples = g_new0 (Samples, 1);

  samples->grid = ent_grid_ref (timeline->table->values);
  samples->width = timeline->table->width;
  samples->columns = g_memdup2 (columns, stream->channels->len * sizeof (guint));
  samples->times = g_steal_pointer (&timeline->times);
  if (!follows_the_file (timeline))
    samples->rows = g_memdup2 (timeline->rows, timeline->count * sizeof (guint));
  ent_stream_set_source (stream, timeline->count, &source, samples, NULL);
}

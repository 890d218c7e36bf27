/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "export/cursor.h"

#define BLOCK_VALUES 65536

struct _EntCursor {
  const EntStream *stream;
  EntSpan span;
  gboolean located;
  gsize first; /* of the samples in the span */
  gsize count;
  gsize passed; /* this and the next two count from `first` */
  gsize block_start;
  gsize block_end;
  gsize capacity;
  double *times;
  double *rows;
  guint next_gap;
};

EntCursor *
ent_cursor_new (const EntStream *stream, EntSpan span)
{
  EntCursor *cursor = g_new (EntCursor, 1);
  gsize capacity = BLOCK_VALUES / (stream->channels->len + 1) + 2;

  *cursor = (EntCursor){ stream, span, .capacity = capacity, .times = g_new (double, capacity),
                         .rows = g_new (double, capacity * stream->channels->len) };
  return cursor;
}

void
ent_cursor_free (EntCursor *cursor)
{
  g_free (cursor->times);
  g_free (cursor->rows);
  g_free (cursor);
}

/* A block starts with the last sample that was passed, so that it holds both neighbours. */
static gboolean
load_block (EntCursor *cursor, GError **error)
{
  gsize start = cursor->passed - (cursor->passed > 0);
  gsize count = MIN (cursor->capacity, cursor->count - start);

  cursor->block_start = start;
  cursor->block_end = start + count;
  return ent_stream_read_times (cursor->stream, cursor->first + start, count, cursor->times,
                                error) &&
         ent_stream_read_rows (cursor->stream, cursor->first + start, count, cursor->rows, error);
}

static gboolean
has_gap_between (EntCursor *cursor, double before, double after)
{
  const GArray *gaps = cursor->stream->gaps;

  for (; cursor->next_gap < gaps->len; cursor->next_gap++) {
    EntSpan gap = g_array_index (gaps, EntSpan, cursor->next_gap);
    double middle = (gap.start + gap.end) / 2;

    if (middle > before)
      return middle <= after;
  }
  return FALSE;
}

gboolean
ent_cursor_move (EntCursor *cursor, double time, EntNeighbours *neighbours, GError **error)
{
  guint width = cursor->stream->channels->len;

  if (!cursor->located && cursor->stream->n_samples > 0 &&
      !ent_stream_locate (cursor->stream, cursor->span, &cursor->first, &cursor->count, error))
    return FALSE;
  cursor->located = TRUE;
  for (; cursor->passed < cursor->count; cursor->passed++) {
    if (cursor->passed == cursor->block_end && !load_block (cursor, error))
      return FALSE;
    if (cursor->times[cursor->passed - cursor->block_start] > time)
      break;
  }

  gsize next = cursor->passed - cursor->block_start;
  *neighbours = (EntNeighbours){ -INFINITY, INFINITY, .passed = cursor->passed };
  if (cursor->passed > 0) {
    neighbours->before = cursor->times[next - 1];
    neighbours->row_before = cursor->rows + (next - 1) * width;
  }
  if (cursor->passed < cursor->count) {
    neighbours->after = cursor->times[next];
    neighbours->row_after = cursor->rows + next * width;
  }
  neighbours->joined = neighbours->row_before && neighbours->row_after &&
                       !has_gap_between (cursor, neighbours->before, neighbours->after);
  return TRUE;
}

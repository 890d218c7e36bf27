/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/columns.h"

void
ent_columns_init (EntColumns *columns, EntSpan span, guint count, float *low, float *high)
{
  *columns = (EntColumns){ span.start, count / (span.end - span.start), count, low, high, 0, NAN };
  for (guint i = 0; i < count; i++)
    low[i] = high[i] = NAN;
}

static inline void
include (EntColumns *columns, double position, double value)
{
  if (!(position >= 0 && position < columns->count))
    return;

  guint column = (guint) position;
  if (!(columns->low[column] <= value))
    columns->low[column] = (float) value;
  if (!(columns->high[column] >= value))
    columns->high[column] = (float) value;
}

/* Where the line from the last sample crosses a column's edge, both neighbours take its value. */
static void
join (EntColumns *columns, double position, double value)
{
  double slope = (value - columns->last_value) / (position - columns->last_position);
  gint64 first = (gint64) CLAMP (floor (columns->last_position) + 1, 0, columns->count + 1.0);
  gint64 last = (gint64) CLAMP (floor (position), -1, columns->count);

  for (gint64 edge = first; edge <= last; edge++) {
    double crossing = columns->last_value + slope * (edge - columns->last_position);

    include (columns, edge - 1, crossing);
    include (columns, edge, crossing);
  }
}

void
ent_columns_add (EntColumns *columns, double time, double value)
{
  double position = (time - columns->start) * columns->columns_per_second;

  if (!isfinite (value) || !isfinite (position)) {
    columns->last_value = NAN;
    return;
  }
  if (!isnan (columns->last_value) && floor (position) > floor (columns->last_position))
    join (columns, position, value);
  include (columns, position, value);
  columns->last_position = position;
  columns->last_value = value;
}

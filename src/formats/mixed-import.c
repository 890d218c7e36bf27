/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Makes a stream of each set of columns that share a clock. */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "formats/spacing.h"
#include "formats/timeline.h"
#include "formats/vocabulary.h"

/* EMGworks writes seven digits, so late in a long recording its times repeat. */
#define TIME_ROUNDING 1e-6
#define DROP_OUT_S 0.1
#define DURATION_SLACK_S 0.1

static gboolean
is_signal (const EntTable *table, guint column)
{
  return !table->mixed->columns[column].is_time && !table->columns[column].moments &&
         ent_table_column_has_values (&table->columns[column]);
}

/* Up to its last sample. Some versions fill the rest of a slow column with zeros. */
static gsize
column_length (const EntTable *table, guint column)
{
  const EntMixedColumn *own = &table->mixed->columns[column];
  gsize length = table->n_rows;

  for (; length > 1; length--) {
    double value = ent_table_value (table, length - 1, column);
    double time = own->time < 0 ? 1 : ent_table_value (table, length - 1, own->time);
    gboolean padding = time == 0 ? !(ent_table_value (table, 0, own->time) < 0) : isnan (time);

    if (!isnan (value) && !(value == 0 && (padding || length > own->points)))
      break;
  }
  return length;
}

static gboolean
share_clock (const EntTable *table, guint a, guint b, const gsize *lengths)
{
  const EntMixedColumn *first = &table->mixed->columns[a];
  const EntMixedColumn *second = &table->mixed->columns[b];

  if (lengths[a] != lengths[b] || islessgreater (first->rate, second->rate) ||
      (first->time < 0) != (second->time < 0))
    return FALSE;
  for (gsize i = 0; first->time != second->time && i < lengths[a]; i++) {
    double one = ent_table_value (table, i, first->time);
    double other = ent_table_value (table, i, second->time);

    if (one != other && !(isnan (one) && isnan (other)))
      return FALSE;
  }
  return TRUE;
}

/* Undoes the rounding of times that all lie at that rate. */
static gboolean
space_at_rate (EntTimeline *timeline, double rate)
{
  double *times = timeline->times;

  for (gsize i = 0; i < timeline->count; i++)
    if (!(fabs (times[0] + i / rate - times[i]) <= 0.25 / rate + TIME_ROUNDING * fabs (times[i])))
      return FALSE;
  if (!(fabs (times[0]) * rate < 1e13))
    return FALSE;
  for (gsize i = 1; i < timeline->count; i++)
    times[i] = times[0] + i / rate;
  return TRUE;
}

/* `rate` becomes NaN unless the samples are evenly spaced at it. */
static gboolean
time_column (EntTimeline *timeline, guint column, gsize length, double *rate,
             EntRecording *recording, GError **error)
{
  const EntTable *table = timeline->table;
  const EntMixedColumn *own = &table->mixed->columns[column];

  if (own->time < 0 && (isnan (own->rate) || 2 * table->columns[column].n_values <= length))
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("The column “%s” has no times, and lacks a rate or most of its cells. "
                        "Export the table with a time for each channel."),
                     table->columns[column].name);
  timeline->count = 0;
  for (gsize i = 0; i < length; i++) {
    double time = own->time < 0 ? i / own->rate : ent_table_value (table, i, own->time);

    if (!isnan (time) || !isnan (ent_table_value (table, i, column))) {
      timeline->rows[timeline->count] = i;
      timeline->times[timeline->count++] = time;
    }
  }

  gsize last = MAX (timeline->count, 1) - 1;
  *rate = own->rate;
  if (isnan (*rate) && last > 0)
    *rate = ent_mixed_exact_rate (ent_spacing_round_rate (
        last / (timeline->times[last] - timeline->times[0]), TIME_ROUNDING / 4));
  if (timeline->count > 0 && space_at_rate (timeline, *rate))
    return TRUE;
  *rate = NAN;
  return ent_timeline_mend (timeline, recording, error);
}

/* The kind goes by what follows the sensor's name, which is the user's and may say anything. */
static EntChannel *
make_channel (const EntTable *table, guint index, const char *name)
{
  const EntTableColumn *column = &table->columns[index];
  const char *colon = g_strrstr (column->name, ": ");
  const char *own = colon ? colon + 2 : column->name;
  EntChannel *read = ent_vocabulary_channel (own, column->unit);
  const char *kind = g_ascii_strncasecmp (own, "gyro", 4) == 0  ? ENT_KIND_ANGULAR_VELOCITY
                     : g_ascii_strncasecmp (own, "mag", 3) == 0 ? ENT_KIND_MAGNETIC_FIELD
                                                                : read->kind;
  const char *unit = read->unit;

  if (!*unit && table->mixed->from_api)
    unit = g_str_equal (kind, ENT_KIND_ACCELERATION)       ? "g"
           : g_str_equal (kind, ENT_KIND_ANGULAR_VELOCITY) ? "deg/s"
                                                           : "";

  EntChannel *channel = ent_channel_new (name, unit, kind);
  ent_channel_free (read);
  return channel;
}

/* Rows of a column that are to count as missing. */
typedef struct {
  guint column;
  guint first;
  guint end;
} DropOut;

static void
add_drop_out (GArray *drop_outs, guint column, guint row)
{
  DropOut *last = drop_outs->len ? &g_array_index (drop_outs, DropOut, drop_outs->len - 1) : NULL;

  if (last && last->column == column && last->end == row)
    last->end++;
  else
    g_array_append_vals (drop_outs, &(DropOut){ column, row, row + 1 }, 1);
}

/* Not until every stream has its times, since copies of rows are known by all their values. */
static void
blank_drop_outs (const EntTable *table, const GArray *drop_outs)
{
  for (guint i = 0; i < drop_outs->len; i++) {
    DropOut drop_out = g_array_index (drop_outs, DropOut, i);

    for (guint row = drop_out.first; row < drop_out.end; row++)
      ent_grid_set (table->values, row, drop_out.column, NAN);
  }
}

/* A sensor that is out of range reads exactly zero, which would pass for a muscle at rest. The
 * zeros before a sensor's first sample stay. */
static void
find_drop_outs (const EntTimeline *timeline, guint column, const char *name, GArray *drop_outs,
                EntRecording *recording)
{
  double first = NAN;

  for (gsize start = 0, end = 0; start < timeline->count; start = ++end) {
    while (end < timeline->count &&
           ent_table_value (timeline->table, timeline->rows[end], column) == 0)
      end++;
    if (start == 0 || end == start ||
        timeline->times[end - 1] - timeline->times[start] < DROP_OUT_S)
      continue;
    first = fmin (first, timeline->times[start]);
    for (gsize i = start; i < end; i++)
      add_drop_out (drop_outs, column, timeline->rows[i]);
  }
  if (!isnan (first))
    ent_recording_warn (recording,
                        _ ("“%s” drops out to exact zeros, first at %.3f s. Those samples count as "
                           "missing."),
                        name, first);
}

static gboolean
add_stream (const EntTable *table, const GArray *columns, gsize length, GStrv names,
            GArray *drop_outs, const EntImport *import, EntRecording *recording, GError **error)
{
  g_auto (EntTimeline) timeline = { NULL };
  const guint *indices = (const guint *) columns->data;
  double rate = NAN;

  if (!ent_timeline_init (&timeline, table, error) ||
      !time_column (&timeline, indices[0], length, &rate, recording, error))
    return FALSE;

  GPtrArray *channels = ent_channel_array_new ();
  for (guint c = 0; c < columns->len; c++) {
    EntChannel *channel = make_channel (table, indices[c], names[indices[c]]);

    if (g_str_equal (channel->kind, ENT_KIND_EMG))
      find_drop_outs (&timeline, indices[c], channel->name, drop_outs, recording);
    g_ptr_array_add (channels, channel);
  }

  const char *kind = ((EntChannel *) channels->pdata[0])->kind;
  const double *times = timeline.times;
  EntStream *stream = ent_import_add_empty_stream (
      import, recording, g_str_equal (kind, ENT_KIND_OTHER) ? "signals" : kind, "table", channels);
  ent_timeline_fill_stream (&timeline, indices, stream);
  stream->nominal_rate = rate;
  if (isnan (rate))
    ent_spacing_describe (stream, times);
  return TRUE;
}

static void
warn_if_short (const EntTable *table, const gsize *lengths, EntRecording *recording)
{
  for (guint c = 0; c < table->width; c++) {
    const EntMixedColumn *own = &table->mixed->columns[c];
    double stated = isnan (own->points) ? table->mixed->duration * own->rate : own->points;
    double slack = isnan (own->points) ? DURATION_SLACK_S * own->rate + 1 : 0;

    if (lengths[c] > 0 && lengths[c] + slack < stated) {
      ent_recording_warn (recording,
                          _ ("“%s” has %zu samples, but the header promises %.0f. The file may be "
                             "cut off."),
                          table->columns[c].name, lengths[c], stated);
      return;
    }
  }
}

static void
add_details (const EntTable *table, EntRecording *recording)
{
  const EntMixed *mixed = table->mixed;

  for (guint i = 0; i < mixed->markers->len; i++) {
    const EntMark *mark = &g_array_index (mixed->markers, EntMark, i);

    ent_marks_add (recording->markers, mark->span, mark->label);
  }
  if (mixed->start)
    ent_table_state_start (table, mixed->start, recording);
}

gboolean
ent_mixed_import (const EntTable *table, const EntImport *import, EntRecording *recording,
                  GError **error)
{
  g_auto (GStrv) names = ent_table_channel_names (table);
  g_autofree gsize *lengths = g_new0 (gsize, table->width); /* 0 once a column is dealt with */
  g_autoptr (GArray) drop_outs = g_array_new (FALSE, FALSE, sizeof (DropOut));

  for (guint c = 0; c < table->width; c++) {
    lengths[c] = is_signal (table, c) ? column_length (table, c) : 0;
    ent_table_warn_of_column (table, c, recording);
  }
  warn_if_short (table, lengths, recording);
  if (ent_settings_has (import->options, "rate"))
    ent_recording_warn (recording, _ ("The columns state their own rates or times, which are used. "
                                      "To go by --rate, add --time-column none."));
  for (guint first = 0; first < table->width; first++) {
    g_autoptr (GArray) columns = g_array_new (FALSE, FALSE, sizeof (guint));

    if (lengths[first] == 0)
      continue;
    g_array_append_val (columns, first);
    for (guint c = first + 1; c < table->width; c++) {
      if (share_clock (table, first, c, lengths)) {
        g_array_append_val (columns, c);
        lengths[c] = 0;
      }
    }
    if (!ent_import_check_streams (recording->streams->len + 1, error) ||
        !add_stream (table, columns, lengths[first], names, drop_outs, import, recording, error))
      return FALSE;
  }
  blank_drop_outs (table, drop_outs);
  add_details (table, recording);
  return recording->streams->len > 0 ||
         ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("The table has no signal: no column beside the time holds numbers."));
}

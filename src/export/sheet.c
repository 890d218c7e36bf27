/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The rows are the samples of the fastest stream, so no stream is thinned out and none aliased. The
 * others are interpolated at those times. */

#include "export/sheet.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <unistd.h>

#include "core/error.h"
#include "core/files.h"
#include "core/text.h"
#include "core/units.h"
#include "export/cursor.h"
#include "formats/vocabulary.h"
#include "report/report.h"

#define FLUSH_BYTES 65536
#define SAME_TIME 1e-9 /* seconds */
#define MAX_ROWS_IN_GAP 1e8
#define CROWDED_SHARE 0.01 /* of the rows; clocks that drift pass two samples far less often */

typedef struct {
  const EntPart *part;
  EntCursor *cursor;
  EntNeighbours at;
  gsize crowded_rows; /* that came after more than one of its samples */
} Source;

typedef struct {
  Source *source;
  guint channel;
  double factor;
  gboolean is_float32;
  gboolean is_held; /* it has no values between its levels */
} Cell;

typedef struct {
  EntExportJob *job;
  const EntSheet *sheet;
  GPtrArray *sources;
  Cell *cells;
  const EntPart *leader;
  EntSpan span;
  FILE *file;
  GString *text;
  gint64 n_rows;
} Writer;

#define COLUMN(writer, c) (&g_array_index ((writer)->sheet->columns, EntSheetColumn, c))

static void
source_free (gpointer data)
{
  ent_cursor_free (((Source *) data)->cursor);
  g_free (data);
}

static void
writer_clear (Writer *writer)
{
  g_ptr_array_unref (writer->sources);
  g_free (writer->cells);
  g_clear_pointer (&writer->file, fclose);
  g_string_free (writer->text, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Writer, writer_clear)

static Source *
add_source (Writer *writer, const EntPart *part)
{
  Source *source = g_new (Source, 1);

  *source = (Source){ part, ent_cursor_new (part->stream, ENT_SPAN_ALL) };
  g_ptr_array_add (writer->sources, source);
  writer->span.start = fmax (writer->span.start, part->stream->span.start);
  writer->span.end = fmin (writer->span.end, part->stream->span.end);
  if (!writer->leader || ent_stream_rate (part->stream) > ent_stream_rate (writer->leader->stream))
    writer->leader = part;
  return source;
}

static void
plan_cells (Writer *writer)
{
  Source *source = NULL;

  for (guint c = 0; c < writer->sheet->columns->len; c++) {
    const EntSheetColumn *column = COLUMN (writer, c);
    const EntChannel *channel = column->part->channels->pdata[column->channel];

    if (!source || source->part != column->part)
      source = add_source (writer, column->part);
    writer->cells[c] = (Cell){
      .source = source,
      .channel = column->channel,
      .factor = g_str_equal (column->unit, channel->unit)
                    ? 1
                    : ent_unit_factor (channel->unit, column->unit),
      /* Only what was recorded has a timing. */
      .is_float32 = g_variant_dict_contains (column->part->stream->attributes, "timing"),
      .is_held = g_str_equal (channel->kind, ENT_KIND_DIGITAL),
    };
  }
}

static char *
column_name (const Writer *writer, guint index)
{
  const EntSheetColumn *column = COLUMN (writer, index);
  const char *name = ((const EntChannel *) column->part->channels->pdata[column->channel])->name;

  for (guint c = 0; writer->sources->len > 1 && c < writer->sheet->columns->len; c++) {
    const EntSheetColumn *other = COLUMN (writer, c);
    const EntChannel *channel = other->part->channels->pdata[other->channel];

    if (other->part != column->part && g_str_equal (channel->name, name))
      return g_strjoin (" ", column->part->name, name, NULL);
  }
  return g_strdup (name);
}

static void
add_header (Writer *writer)
{
  g_string_append (writer->text, "time_s");
  for (guint c = 0; c < writer->sheet->columns->len; c++) {
    const char *unit = COLUMN (writer, c)->unit;
    g_autofree char *name = column_name (writer, c);
    g_autoptr (EntChannel) as_read = ent_vocabulary_channel (name, NULL);
    g_autofree char *heading = *unit && !g_str_equal (as_read->unit, unit)
                                   ? g_strdup_printf ("%s [%s]", name, unit)
                                   : g_strdup (name);

    ent_csv_append_text (g_string_append_c (writer->text, ','), heading);
  }
  g_string_append_c (writer->text, '\n');
}

static double
value_at (const Cell *cell, double time)
{
  const EntNeighbours *at = &cell->source->at;

  if (time - at->before <= SAME_TIME)
    return at->row_before[cell->channel];
  if (at->after - time <= SAME_TIME)
    return at->row_after[cell->channel];
  if (!at->joined)
    return NAN;

  double from = at->row_before[cell->channel];
  double share = (time - at->before) / (at->after - at->before);
  return cell->is_held ? from : from + share * (at->row_after[cell->channel] - from);
}

static void
append_number (GString *text, double number, gboolean is_float32)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  g_autofree char *exact = is_float32 ? NULL : ent_format_exact (number);

  g_string_append (text,
                   exact ? exact : g_ascii_formatd (digits, sizeof digits, "%.9g", (float) number));
}

static gboolean
flush (Writer *writer, GError **error)
{
  gboolean written =
      fwrite (writer->text->str, 1, writer->text->len, writer->file) == writer->text->len;

  g_string_truncate (writer->text, 0);
  return written || ent_fail_to_write (error, writer->job->path);
}

static gboolean
add_row (Writer *writer, double time, GError **error)
{
  gboolean for_rig = writer->sheet->for_rig;

  for (guint i = 0; i < writer->sources->len; i++) {
    Source *source = writer->sources->pdata[i];
    gsize passed = source->at.passed;

    if (!ent_cursor_move (source->cursor, time, &source->at, error))
      return FALSE;
    source->crowded_rows += writer->n_rows > 0 && source->at.passed > passed + 1;
  }
  append_number (writer->text, time, FALSE);
  for (guint c = 0; c < writer->sheet->columns->len; c++) {
    const Cell *cell = &writer->cells[c];
    double value = value_at (cell, time) * cell->factor;

    g_string_append_c (writer->text, for_rig ? '\t' : ',');
    if (isfinite (value))
      append_number (writer->text, value, cell->is_float32);
    else if (for_rig)
      g_string_append (writer->text, "NaN");
  }
  g_string_append_c (writer->text, '\n');
  writer->n_rows++;

  double done = (time - writer->span.start) / (writer->span.end - writer->span.start);
  return writer->text->len < FLUSH_BYTES ||
         (flush (writer, error) && ent_export_advance (writer->job, done, error));
}

/* The rows go on through a gap of the leader, at its rate. */
static gboolean
fill_gap (Writer *writer, double before, double after, GError **error)
{
  double n_steps = round ((after - before) * ent_stream_rate (writer->leader->stream));

  if (n_steps > MAX_ROWS_IN_GAP)
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("The gap from %.3f to %.3f s is too long to fill with empty rows. Export "
                        "the parts before and after it one by one."),
                     before, after);
  for (gint64 i = 1; (double) i < n_steps; i++) {
    double time = before + (after - before) * (double) i / n_steps;

    if (time >= writer->span.start && time <= writer->span.end && !add_row (writer, time, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
add_rows (Writer *writer, GError **error)
{
  g_autoptr (EntCursor) clock = ent_cursor_new (writer->leader->stream, ENT_SPAN_ALL);
  gboolean fills = writer->sheet->for_rig || writer->sources->len > 1;
  EntNeighbours at;

  for (double time = nextafter (writer->span.start, -INFINITY);; time = at.after) {
    if (!ent_cursor_move (clock, time, &at, error))
      return FALSE;
    if (fills && !at.joined && at.row_before && at.row_after &&
        !fill_gap (writer, at.before, at.after, error))
      return FALSE;
    if (!at.row_after || at.after > writer->span.end)
      return TRUE;
    if (!add_row (writer, at.after, error))
      return FALSE;
  }
}

static void
note_resampling (const Writer *writer)
{
  ent_export_note (
      writer->job,
      _ ("%s has the sample times of %s, from %.3f to %.3f s, which its streams share. "
         "The others are interpolated linearly, and never across a gap."),
      writer->sheet->file, writer->leader->name, writer->span.start, writer->span.end);
  for (guint i = 0; i < writer->sources->len; i++) {
    const Source *source = writer->sources->pdata[i];

    if ((double) source->crowded_rows > CROWDED_SHARE * (double) writer->n_rows &&
        isnan (source->part->stream->nominal_rate))
      ent_export_note (
          writer->job,
          _ ("Some samples of %s lie closer together than the rows, so detail is lost. "
             "A table for each stream keeps them all."),
          source->part->name);
  }
}

static JsonArray *
describe_channels (const Writer *writer)
{
  JsonArray *channels = json_array_new ();

  for (guint c = 0; c < writer->sheet->columns->len; c++) {
    const EntSheetColumn *column = COLUMN (writer, c);
    const EntChannel *channel = column->part->channels->pdata[column->channel];
    g_autofree char *name = column_name (writer, c);
    JsonObject *object = json_object_new ();

    json_object_set_string_member (object, "name", name);
    json_object_set_string_member (object, "unit", column->unit);
    json_object_set_string_member (object, "kind", channel->kind);
    json_object_set_string_member (object, "label", channel->label);
    ent_description_set_number (object, "low", channel->low * writer->cells[c].factor);
    ent_description_set_number (object, "high", channel->high * writer->cells[c].factor);
    json_object_set_boolean_member (object, "float32", writer->cells[c].is_float32);
    json_array_add_object_element (channels, object);
  }
  return channels;
}

static void
describe (const Writer *writer, JsonObject *entry)
{
  const EntStream *leader = writer->leader->stream;
  gboolean alone = writer->sources->len == 1;
  JsonArray *gaps = json_array_new ();

  for (guint i = 0; alone && i < leader->gaps->len; i++) {
    EntSpan gap = g_array_index (leader->gaps, EntSpan, i);

    gap = (EntSpan){ fmax (gap.start, writer->job->request->span.start),
                     fmin (gap.end, writer->job->request->span.end) };
    if (gap.start < gap.end)
      ent_description_add_span (gaps, gap);
  }
  json_object_set_string_member (entry, "stream",
                                 alone ? writer->leader->name : writer->sheet->stream);
  json_object_set_boolean_member (entry, "header", !writer->sheet->for_rig);
  json_object_set_int_member (entry, "rows", writer->n_rows);
  ent_description_set_number (entry, "rate_hz", leader->nominal_rate);
  json_object_set_array_member (entry, "channels", describe_channels (writer));
  json_object_set_array_member (entry, "gaps", gaps);
}

gboolean
ent_sheet_write (EntExportJob *job, const EntSheet *sheet, JsonArray *files, GError **error)
{
  g_autofree char *path = g_build_filename (job->folder, sheet->file, NULL);
  g_auto (Writer) writer = { job,
                             sheet,
                             g_ptr_array_new_with_free_func (source_free),
                             g_new (Cell, sheet->columns->len),
                             .span = job->request->span,
                             .file = fopen (path, "wbe"),
                             .text = g_string_new (NULL) };

  if (!writer.file)
    return ent_fail_to_write (error, job->path);
  plan_cells (&writer);
  g_return_val_if_fail (writer.leader, FALSE);
  if (!sheet->for_rig)
    add_header (&writer);
  if (!add_rows (&writer, error) || !flush (&writer, error))
    return FALSE;
  if (fflush (writer.file) != 0 || fsync (fileno (writer.file)) != 0)
    return ent_fail_to_write (error, job->path);
  if (writer.sources->len > 1 && writer.n_rows == 0)
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("The streams share no span of time. Export a CSV table for each stream, "
                        "or a shorter range."));
  if (writer.sources->len > 1)
    note_resampling (&writer);
  describe (&writer, ent_description_add_file (files, sheet->file, ftello (writer.file)));
  return TRUE;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

/* TRC: a table of marker positions below five lines of its own. This reads those lines, and leaves
 * the rest to the table reader. */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "core/units.h"
#include "formats/cells.h"
#include "formats/lines.h"
#include "formats/number.h"
#include "formats/table.h"

#define SIGNATURE "PathFileType"
#define SAMPLE_ROWS 200

enum {
  TITLE,
  KEYS,
  VALUES,
  NAMES,
  AXES,
  N_HEAD_ROWS
};
enum {
  FRAME,
  TIME,
  FIRST_AXIS
};

typedef struct {
  EntLines *lines;
  char delimiter;
  GArray *rows; /* of EntRow: the head, then the first samples */
  double rate;
  double n_frames;
  double to_mm;
} Trc;

static void
row_clear (gpointer row)
{
  g_strfreev (((EntRow *) row)->cells);
}

static void
trc_clear (Trc *trc)
{
  g_clear_pointer (&trc->lines, ent_lines_free);
  g_array_unref (trc->rows);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Trc, trc_clear)

gboolean
ent_trc_sniff (const guint8 *head, gsize size)
{
  g_autofree char *text = ent_text_head (head, size);

  return text && g_regex_match_simple ("\\A\\W*" SIGNATURE, text, G_REGEX_CASELESS, 0);
}

/* Adds rows that are not blank until there are `wanted`, or the file ends. */
static gboolean
read_rows (Trc *trc, guint wanted, gboolean *last_is_whole, GError **error)
{
  g_autoptr (GPtrArray) cells = g_ptr_array_new ();
  EntLine line;

  while (trc->rows->len < wanted) {
    if (!ent_lines_next (trc->lines, &line, error))
      return FALSE;
    if (!line.text)
      break;

    /* A spreadsheet may have saved it with another delimiter. */
    const char *delimiter = trc->delimiter ? &trc->delimiter : strpbrk (line.text, "\t,;");
    char chosen = delimiter ? *delimiter : ' ';

    ent_cells_split (line.text, chosen, cells);
    g_ptr_array_add (cells, NULL);

    EntRow row = { (GStrv) cells->pdata, cells->len - 1, line.number };
    if (!ent_row_is_blank (&row)) {
      row.cells = g_strdupv (row.cells);
      g_array_append_val (trc->rows, row);
      trc->delimiter = chosen;
      *last_is_whole = line.ended;
    }
  }
  return TRUE;
}

static const char *
fact (const EntRow *head, const char *key)
{
  for (guint c = 0; c < head[KEYS].n_cells; c++)
    if (g_ascii_strcasecmp (head[KEYS].cells[c], key) == 0)
      return ent_row_cell (&head[VALUES], c);
  return "";
}

static double
number_fact (const EntRow *head, const char *key)
{
  const char *text = fact (head, key);
  double number = NAN;

  return ent_number_parse (text, strchr (text, ',') ? ',' : '.', &number) ? number : NAN;
}

/* One row that names every column, as a plain table has. */
static EntRow
make_header (const EntRow *names)
{
  GPtrArray *cells = g_ptr_array_new ();

  g_ptr_array_add (cells, g_strdup ("frame"));
  g_ptr_array_add (cells, g_strdup ("time_s"));
  for (guint c = FIRST_AXIS; c < names->n_cells; c++)
    for (const char *axis = "XYZ"; *names->cells[c] && *axis; axis++)
      g_ptr_array_add (cells, g_strdup_printf ("%s_%c", names->cells[c], *axis));
  g_ptr_array_add (cells, NULL);

  guint n_cells = cells->len - 1;
  return (EntRow){ (GStrv) g_ptr_array_free (cells, FALSE), n_cells, names->line };
}

/* Leaves the header as the only row before the samples. */
static gboolean
read_head (Trc *trc, GError **error)
{
  const EntRow *head = (const EntRow *) trc->rows->data;

  if (trc->rows->len <= N_HEAD_ROWS)
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("The TRC file ends before its first frame."));
  if (g_ascii_strncasecmp (head[NAMES].cells[0], "Frame", strlen ("Frame")) != 0)
    return ent_fail (
        error, ENT_ERROR_FORMAT,
        _ ("Line %u of a TRC file should read “Frame#”, “Time” and the markers’ names."),
        head[NAMES].line);
  trc->rate = number_fact (head, "DataRate");
  trc->n_frames = number_fact (head, "NumFrames");
  trc->to_mm = ent_unit_factor (fact (head, "Units"), "mm");

  EntRow header = make_header (&head[NAMES]);
  g_array_remove_range (trc->rows, 0, N_HEAD_ROWS);
  g_array_prepend_val (trc->rows, header);
  return (header.n_cells > FIRST_AXIS && header.n_cells <= ENT_IMPORT_MAX_CHANNELS) ||
         ent_fail (error, ENT_ERROR_FORMAT, _ ("Line %u should name from 1 to %d markers."),
                   header.line, (ENT_IMPORT_MAX_CHANNELS - FIRST_AXIS) / 3);
}

static gboolean
feed_table (Trc *trc, EntTable *table, gboolean last_is_whole, EntRecording *recording,
            GError **error)
{
  while (trc->rows->len > 0) {
    for (guint i = 0; i < trc->rows->len; i++) {
      const EntRow *row = &g_array_index (trc->rows, EntRow, i);

      if (i + 1 == trc->rows->len && !last_is_whole &&
          (row->n_cells < table->width || (double) table->n_rows + 1 < trc->n_frames))
        ent_recording_warn (recording, _ ("The file is cut off in line %u, which was left out."),
                            row->line);
      else if (!ent_table_add_row (table, row, error))
        return FALSE;
    }
    g_array_set_size (trc->rows, 0);
    if (!read_rows (trc, SAMPLE_ROWS, &last_is_whole, error))
      return FALSE;
  }
  ent_table_finish (table, recording);
  if ((double) table->n_rows < trc->n_frames)
    ent_recording_warn (recording, _ ("The header announces %.0f frames, but the file holds %.0f."),
                        trc->n_frames, (double) table->n_rows);
  return table->n_rows > 0 ||
         ent_fail (error, ENT_ERROR_FORMAT, _ ("The TRC file ends before its first frame."));
}

static double
time_by_frame (const EntTable *table, gsize row, double rate)
{
  return ent_table_value (table, 0, TIME) +
         (ent_table_value (table, row, FRAME) - ent_table_value (table, 0, FRAME)) / rate;
}

/* Times are often written to the millisecond, which would make 60 Hz look uneven. */
static void
unround_times (EntTable *table, double rate)
{
  for (gsize i = 0; i < table->n_rows; i++)
    if (!(fabs (time_by_frame (table, i, rate) - ent_table_value (table, i, TIME)) < 0.5 / rate))
      return;
  for (gsize i = 1; i < table->n_rows; i++)
    ent_grid_set (table->values, i, TIME, time_by_frame (table, i, rate));
}

static void
convert_to_mm (EntTable *table, double to_mm)
{
  for (guint c = FIRST_AXIS; c < table->width; c++) {
    g_free (table->columns[c].unit);
    table->columns[c].unit = g_strdup ("mm");
    for (gsize i = 0; i < table->n_rows; i++)
      ent_grid_set (table->values, i, c, ent_table_value (table, i, c) * to_mm);
  }
}

EntRecording *
ent_trc_import (const EntImport *import, GError **error)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_auto (Trc) trc = { ent_lines_open (import, error),
                       .rows = g_array_new (FALSE, FALSE, sizeof (EntRow)) };
  gboolean last_is_whole = TRUE;

  g_array_set_clear_func (trc.rows, row_clear);
  if (!trc.lines || !read_rows (&trc, SAMPLE_ROWS, &last_is_whole, error) ||
      !read_head (&trc, error))
    return NULL;

  g_autoptr (EntTable) table =
      ent_table_new ((const EntRow *) trc.rows->data, trc.rows->len, import->options, error);
  if (!table || !feed_table (&trc, table, last_is_whole, recording, error))
    return NULL;
  if (table->width > FIRST_AXIS)
    unround_times (table, trc.rate);
  if (isnan (trc.to_mm))
    ent_recording_warn (recording, _ ("The file gives its markers no unit that Entrain knows. "
                                      "State it, as in --unit \"*_?=mm\"."));
  else
    convert_to_mm (table, trc.to_mm);
  return ent_table_to_recording (table, import, recording, error) ? g_steal_pointer (&recording)
                                                                  : NULL;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Decides which rows of a table are samples, and keeps their values. */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "core/text.h"
#include "formats/cells.h"
#include "formats/number.h"
#include "formats/table.h"

#define PREVIEW_ROWS 6

static char
mark_of (EntDecimalSign sign)
{
  return sign == ENT_DECIMAL_POINT ? '.' : sign == ENT_DECIMAL_COMMA ? ',' : 0;
}

/* `value` becomes NaN if the cell holds none. Fails only if the cell can be read in two ways. */
static gboolean
read_cell (EntTableColumn *column, const char *cell, guint line, double *value, GError **error)
{
  EntMoment moment;

  *value = NAN;
  if (!*cell)
    return TRUE;
  if (column->moments) {
    return !ent_moment_parse (cell, &moment) ||
           ent_calendar_seconds (&column->calendar, &moment, value) ||
           ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("The date “%s” on line %u can be read with the day or the month first. Use "
                        "--date-order dmy or --date-order mdy."),
                     cell, line);
  }
  if (!column->decimal) {
    EntDecimalSign sign = ent_number_decimal_sign (cell);

    /* Instruments do not group digits with points, but they do write three decimals. */
    if (sign == ENT_DECIMAL_EITHER && strchr (cell, ','))
      return ent_fail (error, ENT_ERROR_FORMAT,
                       _ ("In “%s” on line %u, the comma may mark decimals or thousands. Use "
                          "--decimal comma or --decimal point."),
                       cell, line);
    column->decimal = mark_of (sign);
  }
  if (!ent_number_parse (cell, column->decimal ? column->decimal : '.', value))
    *value = NAN;
  return TRUE;
}

static gboolean
read_values (EntTable *table, const EntRow *row, guint *n_values, GError **error)
{
  guint n_known = row->numbers ? row->n_cells : 0;
  guint n_missing = 0;
  double *values = table->row_values;

  for (guint c = 0; c < table->width; c++) {
    if (c < n_known && !isnan (row->numbers[c]))
      values[c] = row->numbers[c];
    else if (read_cell (&table->columns[c], ent_row_cell (row, c), row->line, &values[c], error))
      n_missing += isnan (values[c]) != 0;
    else
      return FALSE;
  }
  *n_values = table->width - n_missing;
  return TRUE;
}

static gboolean
repeats_header (const EntTable *table, const EntRow *row)
{
  for (guint c = 0; table->header_cells && c < row->n_cells; c++)
    if (!table->header_cells[c] || !g_str_equal (table->header_cells[c], row->cells[c]))
      return FALSE;
  return table->header_cells && row->n_cells > 0;
}

/* Numbers beyond the last column: two rows have run together, or a cell has been split. */
static gboolean
overflows (const EntTable *table, const EntRow *row)
{
  for (guint c = table->width; c < row->n_cells; c++)
    if (ent_cell_type_is_value (ent_cell_type (row->cells[c])))
      return TRUE;
  return FALSE;
}

static gboolean
has_words (const EntRow *row)
{
  for (guint c = 0; c < row->n_cells; c++)
    if (ent_cell_type (row->cells[c]) == ENT_CELL_TEXT)
      return TRUE;
  return FALSE;
}

/* Whether a row is a sample, given the rows before it. One with no values is a missing sample if it
 * has the shape of the data. After a heading, rows count again once they have that shape. */
static gboolean
is_sample (EntTable *table, const EntRow *row, guint n_values)
{
  if (table->mixed)
    return (n_values > 0 || !has_words (row)) && !overflows (table, row);

  gboolean shaped = row->n_cells >= table->usual_width;
  gboolean heading = table->after_blank && table->columns[0].n_values > 0 &&
                     ent_cell_type (row->cells[0]) == ENT_CELL_TEXT;

  if (heading && n_values == 0 && shaped && table->usual_width > 1 && *row->cells[1])
    table->ended = TRUE; /* another table begins */
  if ((n_values == 0 || heading) && !shaped)
    table->after_words = TRUE;
  else if (table->after_words)
    table->after_words = 2 * n_values <= table->usual_width && (!shaped || has_words (row));
  return !table->ended && !table->after_words && !overflows (table, row);
}

/* A cart's table ends at the first heading after an empty row. Its summary follows. */
static gboolean
is_breath (EntTable *table, const EntRow *row, guint n_values)
{
  gboolean heading = table->cart->time >= 0
                         ? ent_cell_type (ent_row_cell (row, table->cart->time)) == ENT_CELL_TEXT
                         : n_values == 0 && has_words (row);

  if (heading && table->after_blank)
    table->ended = table->after_words = TRUE;
  return !table->ended && (!heading || 2 * n_values > table->width) && !overflows (table, row);
}

/* Below a cart's table, only what has the shape of a sample is worth a warning. */
static void
skip_row (EntTable *table, const EntRow *row)
{
  if (table->cart && table->ended) {
    const char *time = ent_row_cell (row, MAX (table->cart->time, 0));

    ent_cart_note_footer (table->cart, row);
    if (!ent_cell_type_is_value (ent_cell_type (time)) ||
        !(ent_cell_type (ent_row_cell (row, table->width / 2)) == ENT_CELL_NUMBER))
      return;
  }
  ent_tally_add (&table->skipped, row->line, row->cells[0]);
}

static void
keep_words (EntTable *table, const EntRow *row)
{
  if (table->cart)
    ent_cart_note_sample (table->cart, row, table->n_rows);
  if (table->first_rows->len == PREVIEW_ROWS)
    return;

  GStrv cells = g_new0 (char *, table->width + 1);
  for (guint c = 0; c < table->width; c++)
    cells[c] = ent_printable (ent_row_cell (row, c));
  g_ptr_array_add (table->first_rows, cells);
}

static void
note_text (EntTableColumn *column, guint line, const char *cell)
{
  guint hash = g_str_hash (cell);

  ent_tally_add (&column->unreadable, line, cell);
  column->n_text_changes += hash != column->text_hash;
  column->text_hash = hash;
}

static gboolean
keep_row (EntTable *table, const EntRow *row, guint n_values, GError **error)
{
  if (!ent_grid_append (table->values, table->row_values, error))
    return FALSE;
  for (guint c = 0; c < table->width; c++) {
    if (!isnan (table->row_values[c]))
      table->columns[c].n_values++;
    else if (*ent_row_cell (row, c) && ent_cell_type (row->cells[c]) > ENT_CELL_MISSING)
      note_text (&table->columns[c], row->line, row->cells[c]);
  }
  if (table->after_hole)
    ent_tally_add (&table->holes, table->after_blank, "");
  keep_words (table, row);
  if (table->n_rows == 0 || row->line != table->last_line + 1)
    g_array_append_vals (table->stretches, &(EntTableStretch){ table->n_rows, row->line }, 1);
  table->last_line = row->line;
  table->n_rows++;
  if (n_values > 0 || ent_cell_type (row->cells[0]) == ENT_CELL_MISSING)
    table->n_rows_with_values = table->n_rows;
  return TRUE;
}

gboolean
ent_table_add_row (EntTable *table, const EntRow *row, GError **error)
{
  EntRow cropped = table->cart ? ent_cart_crop (table->cart, row) : *row;
  guint n_values = 0;

  row = &cropped;
  if (row->line < table->first_line || row->comment)
    return TRUE;
  if (repeats_header (table, row)) {
    if (table->cart)
      table->after_blank = 0; /* the units that follow are no heading */
    return TRUE;
  }
  if (table->mixed)
    cropped = ent_mixed_take_marker (table->mixed, row);
  if (!ent_import_check_values (table->n_rows + 1, table->width, error) ||
      (!table->ended && !read_values (table, row, &n_values, error)))
    return FALSE;

  gboolean blank = n_values == 0 && ent_row_is_blank (row);
  gboolean kept = !blank && (table->cart ? is_breath : is_sample) (table, row, n_values);
  if (kept && !keep_row (table, row, n_values, error))
    return FALSE;
  if (!kept && !blank)
    skip_row (table, row);
  table->after_blank = blank ? row->line : 0;
  table->after_hole = blank && row->n_cells >= table->usual_width;
  return TRUE;
}

void
ent_table_finish (EntTable *table, EntRecording *recording)
{
  const EntTally *skipped = &table->skipped;

  /* Words below the last value are a footer, not missing samples. */
  table->n_rows = table->n_rows_with_values;
  if (skipped->count > 0)
    ent_recording_warn (
        recording,
        g_dngettext (
            GETTEXT_PACKAGE, "%u line does not fit the table and was left out: line %u (“%s”).",
            "%u lines do not fit the table and were left out. The first is line %u (“%s”).",
            skipped->count),
        skipped->count, skipped->line, skipped->text);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/table.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "core/text.h"
#include "formats/banner.h"
#include "formats/cells.h"
#include "formats/header.h"
#include "formats/number.h"

#define MAX_QUOTED_TEXT 40 /* characters of a cell that a message repeats */
#define PREVIEW_ROWS 6

void
ent_tally_add (EntTally *tally, guint line, const char *text)
{
  if (tally->count++ > 0)
    return;
  tally->line = line;
  tally->text = ent_printable (text);
  if (g_utf8_strlen (tally->text, -1) > MAX_QUOTED_TEXT)
    *g_utf8_offset_to_pointer (tally->text, MAX_QUOTED_TEXT) = '\0';
}

static char *
join_rows (const EntRow *rows, guint n_rows)
{
  GString *text = g_string_new (NULL);

  for (const EntRow *row = rows; row < rows + n_rows; row++) {
    g_autofree char *joined = g_strjoinv ("\t", row->cells);

    g_string_append_printf (text, "%s\n", row->text ? row->text : joined);
  }
  return g_string_free (text, FALSE);
}

static char
mark_of (EntDecimalSign sign)
{
  return sign == ENT_DECIMAL_POINT ? '.' : sign == ENT_DECIMAL_COMMA ? ',' : 0;
}

/* Learns from the first rows whether a column holds numbers or moments, and its decimal mark. */
static void
study_column (EntTableColumn *column, guint index, const EntRow *rows, guint n_rows)
{
  guint types[ENT_CELL_TEXT + 1] = { 0 };
  guint signs[ENT_DECIMAL_EITHER + 1] = { 0 };

  for (const EntRow *row = rows; row < rows + n_rows; row++) {
    if (!row->comment) {
      types[ent_cell_type (ent_row_cell (row, index))]++;
      signs[ent_number_decimal_sign (ent_row_cell (row, index))]++;
    }
  }
  column->moments = types[ENT_CELL_MOMENT] > types[ENT_CELL_NUMBER];
  if (signs[ENT_DECIMAL_POINT] + signs[ENT_DECIMAL_COMMA] > 0)
    column->decimal = signs[ENT_DECIMAL_COMMA] > signs[ENT_DECIMAL_POINT] ? ',' : '.';
}

/* A column that does not show its mark has that of the others, if they agree. */
static void
share_decimal_mark (EntTable *table, const char *option)
{
  gboolean points = FALSE;
  gboolean commas = FALSE;

  for (guint c = 0; c < table->width; c++) {
    points |= table->columns[c].decimal == '.';
    commas |= table->columns[c].decimal == ',';
  }
  for (guint c = 0; c < table->width; c++) {
    if (option)
      table->columns[c].decimal = g_str_equal (option, "comma") ? ',' : '.';
    else if (!table->columns[c].decimal && points != commas)
      table->columns[c].decimal = commas ? ',' : '.';
  }
}

static EntDateOrder
stated_date_order (const EntTable *table, const EntSettings *options)
{
  const char *option = ent_settings_text (options, "date-order");

  if (!option)
    return ent_banner_date_order (table->banner);
  return g_str_equal (option, "dmy") ? ENT_DATE_ORDER_DAY_FIRST : ENT_DATE_ORDER_MONTH_FIRST;
}

static guint
first_column (const EntTable *table)
{
  return table->cart ? table->cart->first_column : 0;
}

static void
add_columns (EntTable *table, const EntHeader *header, const EntSettings *options)
{
  g_auto (GStrv) labels = header->row ? NULL : ent_banner_labels (table->banner);
  gboolean labelled = labels && g_strv_length (labels) == header->width;
  EntDateOrder order = stated_date_order (table, options);

  table->has_header = header->row || labelled;
  table->header_cells = header->row ? g_strdupv (header->row->cells + first_column (table)) : NULL;
  table->width = header->width;
  table->columns = g_new0 (EntTableColumn, table->width);
  for (guint c = 0; c < table->width; c++) {
    table->columns[c].name = ent_printable (labelled ? labels[c] : header->names[c]);
    table->columns[c].unit = g_strdup (header->units[c]);
    table->columns[c].calendar.order = order;
  }
}

/* Says what the last row holds instead, since that is where data would be. */
static void
fail_without_values (const EntRow *rows, guint n_rows, GError **error)
{
  const EntRow *last = NULL;
  guint filled = 0;

  for (const EntRow *row = rows; row < rows + n_rows; row++) {
    if (!ent_row_is_blank (row)) {
      last = row;
      filled++;
    }
  }
  if (filled == 0) {
    ent_fail (error, ENT_ERROR_FORMAT, _ ("The file holds only empty lines."));
  } else if (filled == 1 && last->n_cells > 1) {
    ent_fail (error, ENT_ERROR_FORMAT,
              _ ("The file has one line of text and no rows of numbers below it."));
  } else {
    g_autofree char *text = g_strjoinv (" ", last->cells);
    EntTally example = { 0 };

    ent_tally_add (&example, last->line, text);
    ent_fail (
        error, ENT_ERROR_FORMAT,
        _ ("This is text, but not a recording: it has no rows of numbers. Line %u reads “%s”."),
        example.line, example.text);
    g_free (example.text);
  }
}

EntTable *
ent_table_new (const EntRow *rows, guint n_rows, const EntSettings *options, GError **error)
{
  int header_rows = ent_settings_has (options, "header-rows")
                        ? ent_settings_integer (options, "header-rows")
                        : -1;
  g_auto (EntHeader) header = { NULL };
  EntLayout layout;
  gboolean by_hand = header_rows >= 0 || ent_settings_has (options, "time-column");
  EntMixed *mixed = by_hand ? NULL : ent_mixed_find (rows, n_rows, &layout, &header);
  EntCart *cart =
      header_rows != 0 && !mixed ? ent_cart_find (rows, n_rows, options, &layout, &header) : NULL;

  if (!cart && !mixed && !ent_layout_find (rows, n_rows, &layout)) {
    fail_without_values (rows, n_rows, error);
    return NULL;
  }
  if (!cart && !mixed && !ent_header_read (&header, rows, &layout, header_rows, error))
    return NULL;

  EntTable *table = g_new0 (EntTable, 1);
  table->cart = cart;
  table->mixed = mixed;
  table->first_rows = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);
  table->banner = join_rows (rows, layout.first_data);
  table->lines = g_array_new (FALSE, FALSE, sizeof (guint));
  table->first_line = rows[layout.first_data].line;
  table->usual_width = layout.width;
  add_columns (table, &header, options);
  for (guint c = 0; c < table->width; c++)
    study_column (&table->columns[c], first_column (table) + c, rows + layout.first_data,
                  n_rows - layout.first_data);
  share_decimal_mark (table, ent_settings_text (options, "decimal"));
  return table;
}

void
ent_table_free (EntTable *table)
{
  for (guint c = 0; c < table->width; c++) {
    g_free (table->columns[c].name);
    g_free (table->columns[c].unit);
    g_free (table->columns[c].unreadable.text);
  }
  g_free (table->columns);
  g_clear_pointer (&table->cart, ent_cart_free);
  g_clear_pointer (&table->mixed, ent_mixed_free);
  g_ptr_array_unref (table->first_rows);
  g_free (table->banner);
  g_free (table->values);
  g_free (table->skipped.text);
  g_free (table->holes.text);
  g_strfreev (table->header_cells);
  g_array_unref (table->lines);
  g_free (table);
}

/* `value` becomes NaN if the cell holds none. Fails only if the cell can be read in two ways. */
static gboolean
read_cell (EntTableColumn *column, const char *cell, guint line, double *value, GError **error)
{
  EntMoment moment;

  if (column->moments) {
    *value = NAN;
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

static void
keep_row (EntTable *table, const EntRow *row, const double *values, guint n_values)
{
  for (guint c = 0; c < table->width; c++) {
    const char *cell = ent_row_cell (row, c);

    if (!isnan (values[c]))
      table->columns[c].n_values++;
    else if (*cell && ent_cell_type (cell) > ENT_CELL_MISSING)
      note_text (&table->columns[c], row->line, cell);
  }
  if (table->after_hole)
    ent_tally_add (&table->holes, table->after_blank, "");
  keep_words (table, row);
  g_array_append_val (table->lines, row->line);
  table->n_rows++;
  if (n_values > 0 || ent_cell_type (row->cells[0]) == ENT_CELL_MISSING)
    table->n_rows_with_values = table->n_rows;
}

static gboolean
make_room (EntTable *table, GError **error)
{
  if (table->n_rows < table->capacity)
    return TRUE;
  table->capacity = MIN (table->n_rows * 3 / 2 + 16, ENT_IMPORT_MAX_VALUES / table->width);
  table->capacity = MAX (table->capacity, table->n_rows + 1);
  return ent_import_reserve (&table->values, table->capacity, table->width, error);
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
  if (!make_room (table, error))
    return FALSE;

  double *values = table->values + table->n_rows * table->width;
  for (guint c = 0; c < table->width && !table->ended; c++) {
    if (!read_cell (&table->columns[c], ent_row_cell (row, c), row->line, &values[c], error))
      return FALSE;
    n_values += !isnan (values[c]);
  }

  gboolean blank = n_values == 0 && ent_row_is_blank (row);
  if (!blank && (table->cart ? is_breath : is_sample) (table, row, n_values))
    keep_row (table, row, values, n_values);
  else if (!blank)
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

gboolean
ent_table_never_falls (const EntTable *table, guint column)
{
  for (gsize i = 1; i < table->n_rows; i++)
    if (ent_table_value (table, i, column) < ent_table_value (table, i - 1, column))
      return FALSE;
  return TRUE;
}

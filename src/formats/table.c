/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/table.h"

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "core/text.h"
#include "formats/banner.h"
#include "formats/cells.h"
#include "formats/header.h"
#include "formats/number.h"

#define MAX_QUOTED_TEXT 40 /* characters of a cell that a message repeats */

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
  if (n_rows == 0) {
    ent_fail (error, ENT_ERROR_FORMAT, _ ("The file holds only empty lines."));
    return NULL;
  }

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
  table->stretches = g_array_new (FALSE, FALSE, sizeof (EntTableStretch));
  table->first_line = rows[layout.first_data].line;
  table->usual_width = layout.width;
  add_columns (table, &header, options);
  table->values = ent_grid_new (table->width);
  table->row_values = g_new (double, table->width);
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
  ent_grid_unref (table->values);
  g_free (table->row_values);
  g_free (table->skipped.text);
  g_free (table->holes.text);
  g_strfreev (table->header_cells);
  g_array_unref (table->stretches);
  g_free (table);
}

guint
ent_table_line (const EntTable *table, gsize row)
{
  const EntTableStretch *stretches = (const EntTableStretch *) table->stretches->data;
  guint low = 0;

  for (guint high = table->stretches->len; low + 1 < high;) {
    guint middle = low + (high - low) / 2;

    if (stretches[middle].row <= row)
      low = middle;
    else
      high = middle;
  }
  return stretches[low].line + (row - stretches[low].row);
}

gboolean
ent_table_never_falls (const EntTable *table, guint column)
{
  for (gsize i = 1; i < table->n_rows; i++)
    if (ent_table_value (table, i, column) < ent_table_value (table, i - 1, column))
      return FALSE;
  return TRUE;
}

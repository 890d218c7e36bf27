/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/text.h"
#include "report/content-private.h"
#include "report/report.h"

typedef struct {
  GString *text;
  char separator;
  guint n_cells; /* in this line so far */
} Sheet;

static GString *
next_cell (Sheet *sheet)
{
  if (sheet->n_cells++ > 0)
    g_string_append_c (sheet->text, sheet->separator);
  return sheet->text;
}

static void
end_line (Sheet *sheet)
{
  g_string_append_c (sheet->text, '\n');
  sheet->n_cells = 0;
}

void
ent_csv_append_text (GString *out, const char *text)
{
  g_autofree char *printable = ent_printable (text);
  g_autoptr (GString) cell = g_string_new (printable);
  char first = printable[strspn (printable, " ")];

  if (first && strchr ("=+-@", first))
    g_string_prepend_c (cell, '\'');
  /* Spreadsheets in some languages split at semicolons. */
  if (strpbrk (cell->str, ",;\"")) {
    g_string_replace (cell, "\"", "\"\"", 0);
    g_string_append_c (g_string_prepend_c (cell, '"'), '"');
  }
  g_string_append (out, cell->str);
}

static void
add_text (Sheet *sheet, const char *text)
{
  ent_csv_append_text (next_cell (sheet), text);
}

static void
append_number (GString *out, double number)
{
  gboolean whole = number == round (number) && fabs (number) < 1e15;
  g_autofree char *text = !isfinite (number) ? g_strdup ("")
                          : whole            ? ent_format_fixed (number, 0)
                                             : ent_format_exact (number);

  g_string_append (out, text);
}

/* `item` is NULL in a row that lacks it. */
static void
add_value (Sheet *sheet, const EntItem *item)
{
  if (item && item->text) {
    add_text (sheet, item->text);
    return;
  }

  GString *out = next_cell (sheet);
  if (item && item->type == ENT_ITEM_FLAG && !isnan (item->number))
    g_string_append (out, item->number != 0 ? "TRUE" : "FALSE");
  else if (item)
    append_number (out, item->number);
}

static void
add_headings (Sheet *sheet, const EntItem *row, const char *context)
{
  for (guint i = 0; i < row->children->len; i++) {
    const EntItem *item = row->children->pdata[i];
    g_autofree char *label = ent_item_label (item, context);
    g_autofree char *heading = ent_label_with_unit (label, item->unit);

    if (item->type == ENT_ITEM_GROUP)
      add_headings (sheet, item, label);
    else if (ent_item_is_value (item))
      add_text (sheet, heading);
  }
}

static void
add_cells (Sheet *sheet, const EntItem *first_row, const EntItem *row)
{
  for (guint i = 0; i < first_row->children->len; i++) {
    const EntItem *column = first_row->children->pdata[i];
    const EntItem *item = row && row->children ? ent_item_find (row, column->key) : NULL;

    if (column->type == ENT_ITEM_GROUP)
      add_cells (sheet, column, item);
    else if (ent_item_is_value (column))
      add_value (sheet, item);
  }
}

char *
ent_report_csv (const EntItem *table, char separator)
{
  const GPtrArray *rows = table->children;
  Sheet sheet = { g_string_new (NULL), separator };

  if (rows->len > 0) {
    add_headings (&sheet, rows->pdata[0], NULL);
    end_line (&sheet);
  }
  for (guint i = 0; i < rows->len; i++) {
    add_cells (&sheet, rows->pdata[0], rows->pdata[i]);
    end_line (&sheet);
  }
  return g_string_free (sheet.text, FALSE);
}

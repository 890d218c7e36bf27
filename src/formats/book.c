/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/book.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "core/text.h"
#include "formats/number.h"

#define MAX_SHEETS 256
#define MAX_BYTES 1000000000
#define ROW_BYTES 64 /* what a row costs beside its cells */
#define SAMPLE_ROWS 1000
#define LONGEST_DURATION 366 /* days */

typedef struct {
  const char *name;
  GArray *rows; /* of EntRow, which own only their arrays */
} Sheet;

struct _EntBook {
  GArray *sheets;
  GStringChunk *texts;
  GPtrArray *cells; /* of the row being filled */
  gsize bytes;
  gboolean decimal_commas; /* some numbers are stored as text, and show this */
};

static void
row_clear (gpointer row)
{
  g_free (((EntRow *) row)->cells);
}

static GArray *
rows_new (void)
{
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (EntRow));

  g_array_set_clear_func (rows, row_clear);
  return rows;
}

EntBook *
ent_book_new (void)
{
  EntBook *book = g_new0 (EntBook, 1);

  book->sheets = g_array_new (FALSE, FALSE, sizeof (Sheet));
  book->texts = g_string_chunk_new (1 << 16);
  book->cells = g_ptr_array_new ();
  return book;
}

static Sheet *
sheet_at (const EntBook *book, guint index)
{
  return &g_array_index (book->sheets, Sheet, index);
}

void
ent_book_free (EntBook *book)
{
  for (guint i = 0; i < book->sheets->len; i++)
    g_array_unref (sheet_at (book, i)->rows);
  g_array_unref (book->sheets);
  g_string_chunk_free (book->texts);
  g_ptr_array_unref (book->cells);
  g_free (book);
}

static gboolean
spend (EntBook *book, gsize bytes, GError **error)
{
  book->bytes += bytes;
  return book->bytes <= MAX_BYTES ||
         ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("Its cells would take more than 1 GB of memory. Save the sheet as CSV."));
}

gboolean
ent_book_add_sheet (EntBook *book, const char *name, GError **error)
{
  if (book->sheets->len == MAX_SHEETS)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("It has more than %d sheets. Save the one that you need by itself."),
                     MAX_SHEETS);

  g_autofree char *shown = ent_printable (name);
  Sheet sheet = { g_string_chunk_insert (book->texts, shown), rows_new () };
  g_array_append_val (book->sheets, sheet);
  return TRUE;
}

gboolean
ent_book_set_cell (EntBook *book, guint column, const char *text, GError **error)
{
  if (!*text)
    return TRUE;
  if (column >= ENT_IMPORT_MAX_CHANNELS)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("A row has more than %d cells. A table needs one row for each sample."),
                     ENT_IMPORT_MAX_CHANNELS);
  while (book->cells->len <= column)
    g_ptr_array_add (book->cells, (gpointer) "");

  char *cell = g_strstrip (g_string_chunk_insert (book->texts, text));
  book->cells->pdata[column] = cell;
  book->decimal_commas |= strchr (cell, ',') && ent_number_decimal_sign (cell) == ENT_DECIMAL_COMMA;
  return spend (book, strlen (text) + 1, error);
}

static gboolean
add_row (EntBook *book, GArray *rows, guint line, guint n_cells, GError **error)
{
  EntRow row = { g_memdup2 (book->cells->pdata, n_cells * sizeof (char *)), n_cells, line };

  g_array_append_val (rows, row);
  return spend (book, ROW_BYTES + n_cells * sizeof (char *), error);
}

gboolean
ent_book_end_row (EntBook *book, guint line, GError **error)
{
  guint n_cells = book->cells->len;

  if (n_cells == 0 || book->sheets->len == 0)
    return TRUE;

  /* One empty row stands for any run of them. */
  GArray *rows = sheet_at (book, book->sheets->len - 1)->rows;
  guint last = rows->len > 0 ? g_array_index (rows, EntRow, rows->len - 1).line : 0;
  gboolean added = (line <= last + 1 || add_row (book, rows, last + 1, 0, error)) &&
                   add_row (book, rows, MAX (line, last + 1), n_cells, error);
  g_ptr_array_set_size (book->cells, 0);
  return added;
}

char *
ent_book_format_days (double days)
{
  static const EntCalendar calendar = { ENT_DATE_ORDER_MONTH_FIRST, { 1899, 12, 30 }, TRUE };

  if (fabs (days) <= LONGEST_DURATION) {
    gint64 span = llround (fabs (days) * G_TIME_SPAN_DAY);
    g_autofree char *fraction = g_strdup_printf (".%06d", (int) (span % G_TIME_SPAN_SECOND));

    return g_strdup_printf ("%s%02d:%02d:%02d%s", days < 0 ? "-" : "",
                            (int) (span / G_TIME_SPAN_HOUR), (int) (span / G_TIME_SPAN_MINUTE % 60),
                            (int) (span / G_TIME_SPAN_SECOND % 60),
                            span % G_TIME_SPAN_SECOND ? fraction : "");
  }

  /* So large a count of days keeps about a microsecond, which is rounded away. */
  char *date = days > 0 && days < 1e6
                   ? ent_calendar_format (&calendar, round (days * ENT_SECONDS_PER_DAY * 1e4) / 1e4)
                   : NULL;
  if (date && days == floor (days))
    *strchr (date, 'T') = '\0';
  return date ? date : ent_format_exact (days);
}

/* Numbers stored as text may stand among true numbers, so they are given the same mark. */
static void
replace_decimal_commas (EntBook *book, GArray *rows)
{
  double number = 0;

  for (guint i = 0; i < rows->len; i++) {
    EntRow *row = &g_array_index (rows, EntRow, i);

    for (guint c = 0; c < row->n_cells; c++) {
      if (strchr (row->cells[c], ',') && ent_number_parse (row->cells[c], ',', &number)) {
        g_autofree char *text = ent_format_exact (number);

        row->cells[c] = g_string_chunk_insert (book->texts, text);
      }
    }
  }
}

/* A sheet leaves out the empty cells at the end of a row. Free only the array of cells. */
static EntRow
fit_row (const EntRow *row, guint width)
{
  EntRow fitted = { g_new0 (char *, width + 1), width, row->line };

  for (guint c = 0; c < width; c++)
    fitted.cells[c] = (char *) ent_row_cell (row, c);
  return fitted;
}

static EntTable *
study_sheet (const Sheet *sheet, const EntSettings *options, GError **error)
{
  const EntRow *rows = (const EntRow *) sheet->rows->data;
  guint count = MIN (sheet->rows->len, SAMPLE_ROWS);
  g_autoptr (GArray) sample = rows_new ();
  guint width = 1;

  for (guint i = 0; i < count; i++)
    width = MAX (width, rows[i].n_cells);
  g_array_set_size (sample, count);
  for (guint i = 0; i < count; i++)
    g_array_index (sample, EntRow, i) = fit_row (&rows[i], width);
  return ent_table_new ((const EntRow *) sample->data, count, options, error);
}

static char *
list_sheets (const EntBook *book)
{
  GString *names = g_string_new (NULL);

  for (guint i = 0; i < book->sheets->len; i++)
    g_string_append_printf (names, "%s%u “%s”", i ? ", " : "", i + 1, sheet_at (book, i)->name);
  return g_string_free (names, FALSE);
}

static Sheet *
find_sheet (const EntBook *book, const char *wanted, GError **error)
{
  g_autofree char *names = list_sheets (book);
  guint64 number = 0;

  for (guint i = 0; i < book->sheets->len; i++)
    if (g_ascii_strcasecmp (sheet_at (book, i)->name, wanted) == 0)
      return sheet_at (book, i);
  if (g_ascii_string_to_unsigned (wanted, 10, 1, book->sheets->len, &number, NULL))
    return sheet_at (book, number - 1);
  ent_fail (error, ENT_ERROR_INPUT, _ ("There is no sheet “%s”. The sheets are: %s."), wanted,
            names);
  return NULL;
}

static Sheet *
choose_sheet (const EntBook *book, const EntSettings *options, EntRecording *recording)
{
  Sheet *best = sheet_at (book, 0);
  int best_rank = 0;
  guint n_best = 0;

  for (guint i = 0; i < book->sheets->len && book->sheets->len > 1; i++) {
    g_autoptr (EntTable) table = study_sheet (sheet_at (book, i), options, NULL);
    int rank = !table ? 0 : table->cart ? 2 : 1;

    if (rank > best_rank) {
      best = sheet_at (book, i);
      best_rank = rank;
      n_best = 0;
    }
    n_best += rank > 0 && rank == best_rank;
  }
  if (n_best > 1) {
    g_autofree char *names = list_sheets (book);

    ent_recording_warn (recording,
                        _ ("Only the sheet “%s” was read. Choose another with --sheet: %s."),
                        best->name, names);
  }
  return best;
}

static gboolean
add_rows (EntTable *table, const GArray *rows, GCancellable *cancellable, GError **error)
{
  /* Sums that somebody has put beside the table are no part of it. */
  guint width = table->width + (table->cart ? table->cart->first_column : 0);
  gboolean added = TRUE;

  for (guint i = 0; added && i < rows->len; i++) {
    EntRow row = fit_row (&g_array_index (rows, EntRow, i), width);

    added = !g_cancellable_set_error_if_cancelled (cancellable, error) &&
            ent_table_add_row (table, &row, error);
    row_clear (&row);
  }
  return added;
}

gboolean
ent_book_import (EntBook *book, const EntImport *import, EntRecording *recording, GError **error)
{
  const char *wanted = ent_settings_text (import->options, "sheet");
  const char *decimal = ent_settings_text (import->options, "decimal");
  g_autoptr (EntSettings) options = ent_settings_copy (import->options);

  if (book->sheets->len == 0)
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("The workbook has no sheet."));
  for (guint i = 0; import->preview && i < book->sheets->len; i++)
    g_ptr_array_add (import->preview->sheets, g_strdup (sheet_at (book, i)->name));

  Sheet *sheet =
      wanted ? find_sheet (book, wanted, error) : choose_sheet (book, options, recording);
  if (!sheet)
    return FALSE;
  if (import->preview)
    import->preview->sheet = sheet - sheet_at (book, 0);
  if (decimal ? g_str_equal (decimal, "comma") : book->decimal_commas) {
    replace_decimal_commas (book, sheet->rows);
    ent_settings_reset (options, "decimal");
  }

  g_autoptr (EntTable) table = study_sheet (sheet, options, error);
  if (!table || !add_rows (table, sheet->rows, import->cancellable, error))
    return FALSE;
  ent_table_finish (table, recording);
  return ent_table_to_recording (table, import, recording, error);
}

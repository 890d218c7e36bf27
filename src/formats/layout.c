/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/layout.h"

#include "formats/cells.h"
#include "formats/vocabulary.h"

/* A run of so many rows of values is the table, and not part of a banner. */
#define CONVINCING_RUN 8
#define MAX_HEADER_ROWS 5
/* ">.39" or "ca. 1.5", which must not become the name of a lone column. */
#define SPOILT_NUMBER "^([<>~]|[a-z.]+ (?=.*[.,]))[\\d.,-]+$"
/* Even a table with several columns of labels has more values than that. */
#define MAX_CELLS_PER_VALUE 5

typedef enum {
  ROW_BLANK,
  ROW_COMMENT,
  ROW_WORDS, /* no values: a header or a title */
  ROW_MIXED, /* as many words as values: "Rate, 100", or data with a spoilt cell */
  ROW_SPARSE,
  ROW_FULL,
} RowType;

gboolean
ent_row_is_blank (const EntRow *row)
{
  for (guint c = 0; c < row->n_cells; c++)
    if (ent_cell_type (row->cells[c]) != ENT_CELL_EMPTY)
      return FALSE;
  return TRUE;
}

static guint
count_values (const EntRow *row)
{
  guint values = 0;

  for (guint c = 0; !row->comment && c < row->n_cells; c++)
    values += ent_cell_type_is_value (ent_cell_type (row->cells[c]));
  return values;
}

/* For each column, how many more values than words it holds in the rows that have any value. */
static GArray *
weigh_columns (const EntRow *rows, guint n_rows)
{
  GArray *weights = g_array_new (FALSE, TRUE, sizeof (int));

  for (const EntRow *row = rows; row < rows + n_rows; row++) {
    if (count_values (row) == 0)
      continue;
    g_array_set_size (weights, MAX (weights->len, row->n_cells));
    for (guint c = 0; c < row->n_cells; c++) {
      EntCellType type = ent_cell_type (row->cells[c]);

      g_array_index (weights, int, c) += ent_cell_type_is_value (type) - (type == ENT_CELL_TEXT);
    }
  }
  return weights;
}

static gboolean
starts_with_time (const EntRow *row)
{
  return ent_cell_type (row->cells[0]) == ENT_CELL_TEXT && ent_vocabulary_is_time (row->cells[0]);
}

/* ",0,1,2", as pandas heads a table that has no names. */
static gboolean
numbers_its_columns (const EntRow *row)
{
  guint64 number = 0;

  for (guint c = 1; c < row->n_cells; c++)
    if (!g_ascii_string_to_unsigned (row->cells[c], 10, c - 1, c - 1, &number, NULL))
      return FALSE;
  return row->line == 1 && !*row->cells[0];
}

static RowType
classify (const EntRow *row, const GArray *weights)
{
  guint columns = 0;
  guint values = 0;
  guint words = 0;

  if (ent_row_is_blank (row))
    return ROW_BLANK;
  if (row->comment)
    return ROW_COMMENT;
  for (guint c = 0; c < weights->len; c++) {
    if (g_array_index (weights, int, c) > 0) {
      EntCellType type = ent_cell_type (ent_row_cell (row, c));

      columns++;
      values += ent_cell_type_is_value (type) || type == ENT_CELL_MISSING;
      words += type == ENT_CELL_TEXT;
    }
  }
  if (columns == 1 && words == 1 && g_regex_match_simple (SPOILT_NUMBER, row->cells[0], 0, 0))
    return ROW_MIXED;
  if (values == 0 || (words > 0 && count_values (row) == 0))
    return ROW_WORDS;
  /* Columns may be named by numbers: "time, 1, 2, 3". */
  if (words > 0 && starts_with_time (row))
    return ROW_WORDS;
  if (numbers_its_columns (row))
    return ROW_WORDS;
  if (words >= values)
    return ROW_MIXED;
  return values == columns ? ROW_FULL : ROW_SPARSE;
}

/* The first row of the first convincing run of data, or else of the longest. A row of words ends a
 * run, unless it is a spoilt row under a time column. Returns n_rows if there is no data. */
static guint
find_run (const EntRow *rows, const RowType *types, guint n_rows)
{
  guint best = n_rows;
  guint best_length = 0;
  guint start = 0;
  guint length = 0;
  guint full = 0;

  for (guint i = 0; i < n_rows; i++) {
    if (types[i] == ROW_WORDS &&
        !(length > 0 && start > 0 && types[i - 1] >= ROW_SPARSE &&
          starts_with_time (&rows[start - 1]) && !starts_with_time (&rows[i])))
      length = full = 0;
    if (types[i] < ROW_SPARSE)
      continue;
    if (length++ == 0)
      start = i;
    full += types[i] == ROW_FULL;
    if (length >= CONVINCING_RUN || full >= 2)
      return start;
    if (length >= best_length) {
      best = start;
      best_length = length;
    }
  }
  return best;
}

static guint
count_filled (const EntRow *row)
{
  guint filled = 0;

  for (guint c = 0; c < row->n_cells; c++)
    filled += *row->cells[c] != '\0';
  return filled;
}

/* Spoilt rows between a header and the first good row are data too. */
static guint
include_spoilt_rows (const EntRow *rows, const RowType *types, guint first, guint width)
{
  guint start = first;

  while (start > 0 && (types[start - 1] == ROW_MIXED || types[start - 1] == ROW_BLANK))
    start--;
  if (start == 0 || types[start - 1] != ROW_WORDS || count_filled (&rows[start - 1]) * 2 <= width)
    return first;
  while (types[start] == ROW_BLANK)
    start++;
  return start;
}

/* The rows of words just above the data. Failing those, comments, as NumPy writes its header. */
static guint
find_header (const RowType *types, guint first_data)
{
  guint first = first_data;
  guint found = 0;

  for (guint i = first_data; i-- > 0 && found < MAX_HEADER_ROWS && types[i] <= ROW_WORDS;) {
    if (types[i] == ROW_WORDS || (types[i] == ROW_COMMENT && found == 0))
      first = i;
    found += types[i] == ROW_WORDS;
  }
  return first;
}

/* The width that most rows reach: a few longer ones are damaged or carry a remark. */
static guint
usual_width (const EntRow *rows, const RowType *types, guint n_rows, const GArray *weights)
{
  g_autofree guint *ending = g_new0 (guint, weights->len + 1);
  guint width = 1;

  for (guint i = 0; i < n_rows; i++) {
    guint end = types[i] >= ROW_SPARSE ? MIN (rows[i].n_cells, weights->len) : 0;

    while (end > 0 && (g_array_index (weights, int, end - 1) <= 0 || !*rows[i].cells[end - 1]))
      end--;
    if (end > 0 && ++ending[end] > ending[width])
      width = end;
  }
  return width;
}

/* Just below a header, this is a row of units for columns that have none. */
static gboolean
holds_only_dashes (const EntRow *row)
{
  for (guint c = 0; c < row->n_cells; c++)
    if (*row->cells[c] && !g_str_equal (row->cells[c], "-"))
      return FALSE;
  return TRUE;
}

/* Prose has a number here and there, but no run of rows that are mostly numbers. */
static gboolean
is_prose (const EntRow *rows, const RowType *types, guint n_rows)
{
  guint data = 0;
  guint others = 0;

  for (guint i = 0; i < n_rows; i++) {
    data += types[i] >= ROW_SPARSE &&
            count_filled (&rows[i]) <= MAX_CELLS_PER_VALUE * count_values (&rows[i]);
    others += types[i] >= ROW_WORDS;
  }
  return data < CONVINCING_RUN && 2 * data < others;
}

gboolean
ent_layout_find (const EntRow *rows, guint n_rows, EntLayout *layout)
{
  g_autoptr (GArray) weights = weigh_columns (rows, n_rows);
  g_autofree RowType *types = g_new0 (RowType, n_rows + 1);

  for (guint i = 0; i < n_rows; i++)
    types[i] = classify (&rows[i], weights);

  guint first = find_run (rows, types, n_rows);
  if (first == n_rows || weights->len == 0 ||
      is_prose (rows + first, types + first, n_rows - first))
    return FALSE;
  layout->width = usual_width (rows + first, types + first, n_rows - first, weights);
  layout->first_data = include_spoilt_rows (rows, types, first, layout->width);
  layout->first_header = find_header (types, layout->first_data);
  if (layout->first_header < layout->first_data && layout->first_data + 1 < n_rows &&
      holds_only_dashes (&rows[layout->first_data]))
    layout->first_data++;
  return TRUE;
}

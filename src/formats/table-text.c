/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Feeds a table from a delimited text file. */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "formats/cells.h"
#include "formats/number.h"
#include "formats/text-rows.h"

/* The layout is learnt from this much of the file, so a banner has to be shorter. */
#define SAMPLE_LINES 1000
#define SAMPLE_BYTES (1 << 20)
/* Real tables spend at least a delimiter on nearly every cell; this keeps memory in step with the
 * size of the file. */
#define MAX_CELLS_PER_BYTE 8
/* So many rows with equally many decimals show that the writer always uses that many. */
#define ROWS_TO_SHOW_FORMAT 10
#define BLOCKS_PER_PAGE 2

typedef struct {
  GPtrArray *texts;
  GArray *numbers;
  GArray *rows; /* of EntRow */
  char delimiter;
} Sample;

static void
row_clear (gpointer row)
{
  g_strfreev (((EntRow *) row)->cells);
}

static void
sample_clear (Sample *sample)
{
  g_ptr_array_unref (sample->texts);
  g_array_unref (sample->numbers);
  g_array_unref (sample->rows);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Sample, sample_clear)

/* The row borrows from `text` and `cells`. */
static EntRow
split_row (char *text, guint line, char delimiter, GPtrArray *cells)
{
  char *comment = ent_comment_text (text);

  ent_cells_split (comment ? comment : text, delimiter, cells);
  g_ptr_array_add (cells, NULL);
  return (EntRow){ (GStrv) cells->pdata, cells->len - 1, line, comment != NULL };
}

static gboolean
read_sample (Sample *sample, const EntImport *import, GError **error)
{
  g_autoptr (EntLines) lines = ent_lines_open (import, error);
  gsize bytes = 0;
  EntLine line;

  while (lines && ent_lines_next (lines, &line, error)) {
    if (!line.text || sample->texts->len == SAMPLE_LINES || bytes > SAMPLE_BYTES)
      return TRUE;
    bytes += strlen (line.text);
    g_ptr_array_add (sample->texts, g_strdup (line.text));
    g_array_append_val (sample->numbers, line.number);
  }
  return FALSE;
}

static gboolean
split_sample (Sample *sample, char delimiter, GError **error)
{
  g_autoptr (GPtrArray) cells = g_ptr_array_new ();

  sample->delimiter = delimiter;
  g_array_set_size (sample->rows, 0);
  for (guint i = 0; i < sample->texts->len; i++) {
    g_autofree char *text = g_strdup (sample->texts->pdata[i]);
    EntRow row = split_row (text, g_array_index (sample->numbers, guint, i), delimiter, cells);

    if (row.n_cells > ENT_IMPORT_MAX_CHANNELS)
      return ent_fail (error, ENT_ERROR_FORMAT,
                       _ ("Line %u has more than %d cells. A table needs one row for each sample."),
                       row.line, ENT_IMPORT_MAX_CHANNELS);
    row.cells = g_strdupv (row.cells);
    row.text = sample->texts->pdata[i];
    g_array_append_val (sample->rows, row);
  }
  return TRUE;
}

/* Lines such as "1,5" are one column with decimal commas, or two of whole numbers. */
static gboolean
settle_lone_commas (Sample *sample, const EntSettings *options, GError **error)
{
  const EntRow *rows = (const EntRow *) sample->rows->data;
  const char *decimal = ent_settings_text (options, "decimal");
  EntLayout layout;
  double number = 0;

  if (sample->delimiter != ',' || !ent_layout_find (rows, sample->rows->len, &layout) ||
      layout.width != 2)
    return TRUE;
  for (guint i = layout.first_data; i < sample->rows->len; i++)
    if (rows[i].n_cells > 1 && !rows[i].comment &&
        (strchr (rows[i].text, '.') || !ent_number_parse (rows[i].text, ',', &number)))
      return TRUE;

  const EntRow *header = NULL;
  for (guint i = layout.first_header; i < layout.first_data; i++)
    if (!ent_row_is_blank (&rows[i]) && (!rows[i].comment || rows[i].n_cells == 2))
      header = &rows[i];
  if (header && header->n_cells > 1)
    return TRUE;
  if (!decimal && !header)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("“%s” on line %u may be one number or two. Use --decimal comma for one, or "
                        "--decimal point for two."),
                     rows[layout.first_data].text, rows[layout.first_data].line);
  return g_strcmp0 (decimal, "point") == 0 || split_sample (sample, ';', error);
}

/* Where spaces part the cells, a name with a space in it would shift all those after it. */
static gboolean
check_spaced_header (const Sample *sample, const EntTable *table, GError **error)
{
  guint widest = 0;

  for (guint i = 0; i < sample->rows->len; i++) {
    const EntRow *row = &g_array_index (sample->rows, EntRow, i);

    if (row->line >= table->first_line && !row->comment)
      widest = MAX (widest, row->n_cells);
  }
  if (sample->delimiter != ' ' || table->width <= widest)
    return TRUE;
  return ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("The header has %u words, but line %u has %u cells. Put names that contain "
                      "spaces in quotes. If the file has no header, use --header-rows 0."),
                   table->width, table->first_line, widest);
}

/* An aligned header sets its names apart by tabs or by two spaces or more. */
static void
rejoin_aligned_names (Sample *sample)
{
  EntRow *rows = (EntRow *) sample->rows->data;
  EntLayout layout;

  if (sample->delimiter != ' ' || !ent_layout_find (rows, sample->rows->len, &layout))
    return;
  for (guint i = layout.first_header; i < layout.first_data; i++) {
    char *text = sample->texts->pdata[i];
    g_autofree char *line =
        g_strstrip (g_strdup (rows[i].comment ? ent_comment_text (text) : text));
    g_auto (GStrv) names = g_regex_split_simple ("\\s{2,}|\\t", line, 0, 0);

    if (rows[i].n_cells > layout.width && g_strv_length (names) == layout.width) {
      g_strfreev (rows[i].cells);
      rows[i].cells = g_steal_pointer (&names);
      rows[i].n_cells = layout.width;
    }
  }
}

/* How the rows so far have ended, by which to judge a last line that has no line end. */
typedef struct {
  guint n_cells;
  gboolean filled;
  gsize decimals;
  guint rows_alike;
} Ending;

static void
note_ending (Ending *ending, const EntRow *row)
{
  const char *last = row->cells[row->n_cells - 1];
  const char *mark = strpbrk (last, ".,");
  gsize decimals = mark ? strlen (mark) : 0;

  ending->n_cells = row->n_cells;
  ending->filled = *last != '\0';
  ending->rows_alike = decimals == ending->decimals ? ending->rows_alike + 1 : 1;
  ending->decimals = decimals;
}

static gboolean
is_cut_off (const EntRow *row, const Ending *before)
{
  const char *last = row->cells[row->n_cells - 1];
  Ending ending = *before;

  note_ending (&ending, row);
  return ending.n_cells < before->n_cells || (before->filled && !ending.filled) ||
         g_str_equal (last, "-") || *last == '"' ||
         (before->rows_alike >= ROWS_TO_SHOW_FORMAT && ending.decimals < before->decimals &&
          ent_cell_type (last) == ENT_CELL_NUMBER);
}

static gboolean
has_content (const EntRow *row)
{
  return !row->comment && !ent_row_is_blank (row);
}

typedef struct {
  EntTable *table;
  EntRecording *recording;
  char delimiter;
  gsize max_rows;
  Ending ending;
  guint first_guessed; /* the first line that was not UTF-8, or 0 */
} Feed;

static gboolean
feed_row (const EntRow *row, const EntLine *line, gpointer user_data, GError **error)
{
  Feed *feed = user_data;
  EntTable *table = feed->table;
  gsize n_rows = table->n_rows;

  if (line->guessed && !feed->first_guessed)
    feed->first_guessed = row->line;
  if (!line->ended && has_content (row) && !table->after_words && is_cut_off (row, &feed->ending))
    ent_recording_warn (feed->recording, _ ("The file is cut off in line %u, which was left out."),
                        row->line);
  else if (feed->delimiter == ' ' && row->n_cells < table->usual_width && n_rows > 0 &&
           has_content (row))
    ent_tally_add (&table->skipped, row->line, row->cells[0]); /* which cell it lacks is unknown */
  else if (!ent_table_add_row (table, row, error))
    return FALSE;

  if (table->n_rows > n_rows)
    note_ending (&feed->ending, row);
  return table->n_rows <= feed->max_rows ||
         ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("The table has %u columns, but most of its rows have only a few cells."),
                   table->width);
}

static EntTable *
study_sample (Sample *sample, const EntImport *import, GError **error)
{
  if (!read_sample (sample, import, error) ||
      !split_sample (sample, ent_cells_find_delimiter (sample->texts), error) ||
      !settle_lone_commas (sample, import->options, error))
    return NULL;
  rejoin_aligned_names (sample);

  g_autoptr (EntTable) table = ent_table_new ((const EntRow *) sample->rows->data,
                                              sample->rows->len, import->options, error);
  if (!table || !check_spaced_header (sample, table, error))
    return NULL;
  ent_grid_set_page_size (table->values, BLOCKS_PER_PAGE * ent_import_block_size (import));
  return g_steal_pointer (&table);
}

EntTable *
ent_table_read_text (const EntImport *import, EntRecording *recording, GError **error)
{
  g_auto (Sample) sample = {
    .texts = g_ptr_array_new_with_free_func (g_free),
    .numbers = g_array_new (FALSE, FALSE, sizeof (guint)),
    .rows = g_array_new (FALSE, FALSE, sizeof (EntRow)),
  };

  g_array_set_clear_func (sample.rows, row_clear);

  g_autoptr (EntTable) table = study_sample (&sample, import, error);
  if (!table)
    return NULL;

  Feed feed = { table, recording, sample.delimiter,
                SAMPLE_LINES + import->size * MAX_CELLS_PER_BYTE / table->width };
  if (!ent_text_rows_visit (import, sample.delimiter, table, feed_row, &feed, error))
    return NULL;
  if (feed.first_guessed)
    ent_recording_warn (recording,
                        _ ("Line %u is not UTF-8 and was read as Windows-1252. If names look "
                           "wrong, use --encoding."),
                        feed.first_guessed);
  ent_table_finish (table, recording);
  return g_steal_pointer (&table);
}

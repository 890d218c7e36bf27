/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/text-rows.h"

#include "core/parallel.h"
#include "formats/cells.h"
#include "formats/number.h"

typedef struct {
  EntLine line;
  gsize first_cell;
  guint n_cells;
  gboolean comment;
} Row;

/* What one thread has in hand. */
typedef struct {
  EntTextBlock text;
  int *marks; /* for ent_cells_read() */
  Row *rows;
  gsize n_rows;
  gsize row_capacity;
  char **cells; /* NULL after each row */
  double *numbers;
  gsize n_cells;
  gsize cell_capacity;
  guint long_line; /* the line that it stopped at, or 0 */
  gboolean is_last;
} Block;

typedef struct {
  const EntTable *table;
  char delimiter;
  EntRowVisitor visit;
  gpointer user_data;
  Block blocks[ENT_MOST_WORKERS];

  GMutex reading; /* over these two */
  EntLines *lines;
  gsize n_read;

  GMutex visiting; /* over the rest, and the table */
  GCond turn_passed;
  gsize n_visited;
  guint lines_before;
  gboolean stopped;
} Reader;

/* A column keeps its decimal mark once it has one, so what was read by an older copy stays right.
 * A cart's columns are not those of its rows, and its tables are small. */
static void
copy_marks (Block *block, const EntTable *table)
{
  for (guint c = 0; c < table->width; c++) {
    const EntTableColumn *column = &table->columns[c];

    block->marks[c] = table->cart || column->moments ? 0
                      : column->decimal              ? column->decimal
                                                     : ENT_NO_DECIMAL_MARK;
  }
}

static void
make_room (Block *block, gsize n_cells)
{
  if (block->n_rows == block->row_capacity) {
    block->row_capacity = 2 * block->n_rows + 16;
    block->rows = g_renew (Row, block->rows, block->row_capacity);
  }
  if (block->n_cells + n_cells > block->cell_capacity) {
    block->cell_capacity = 2 * block->n_cells + n_cells;
    block->cells = g_renew (char *, block->cells, block->cell_capacity);
    block->numbers = g_renew (double, block->numbers, block->cell_capacity);
  }
}

static void
split_block (Block *block, char delimiter, guint width)
{
  EntLine line;

  block->n_rows = block->n_cells = 0;
  block->is_last = block->text.text->len == 0;
  while (ent_text_block_next (&block->text, &line)) {
    if (!line.text)
      return;
    /* Programs from the days of DOS end a file with Ctrl-Z. */
    if (!line.ended && g_str_equal (line.text, "\x1a")) {
      block->is_last = TRUE;
      return;
    }
    make_room (block, line.length + 2);

    char *comment = ent_comment_text (line.text);
    gsize first = block->n_cells;
    guint count = ent_cells_read (comment ? comment : line.text, delimiter, block->marks, width,
                                  block->cells + first, block->numbers + first);

    block->cells[first + count] = NULL;
    block->n_cells += count + 1;
    block->rows[block->n_rows++] = (Row){ line, first, count, comment != NULL };
  }
  block->long_line = line.number;
}

static gboolean
visit_block (Reader *reader, Block *block, GError **error)
{
  for (gsize i = 0; i < block->n_rows; i++) {
    Row *split = &block->rows[i];

    split->line.number += reader->lines_before;

    EntRow row = { block->cells + split->first_cell, split->n_cells, split->line.number,
                   split->comment, .numbers = block->numbers + split->first_cell };
    if (!reader->visit (&row, &split->line, reader->user_data, error))
      return FALSE;
  }
  if (block->long_line)
    return ent_fail_as_long_line (reader->lines_before + block->long_line, error);
  reader->lines_before += block->text.n_lines;
  copy_marks (block, reader->table);
  return TRUE;
}

/* Each thread reads a block, splits it, and waits for its turn to hand it on. Even a failure to
 * read waits, so that the error is always the first in the file. */
static gboolean
read_blocks (gsize index, guint worker, gpointer data, GError **error)
{
  Reader *reader = data;
  Block *block = &reader->blocks[index];
  gboolean sound = TRUE;

  for (gboolean stopped = FALSE; !stopped;) {
    g_autoptr (GError) failure = NULL;

    g_mutex_lock (&reader->reading);
    gsize turn = reader->n_read++;
    gboolean read = ent_lines_next_block (reader->lines, &block->text, &failure);
    g_mutex_unlock (&reader->reading);

    split_block (block, reader->delimiter, reader->table->width);

    g_mutex_lock (&reader->visiting);
    while (reader->n_visited < turn)
      g_cond_wait (&reader->turn_passed, &reader->visiting);
    if (!reader->stopped) {
      sound = read && visit_block (reader, block, &failure);
      if (!sound)
        g_propagate_error (error, g_steal_pointer (&failure));
      reader->stopped = !sound || block->is_last;
    }
    stopped = reader->stopped;
    reader->n_visited++;
    g_cond_broadcast (&reader->turn_passed);
    g_mutex_unlock (&reader->visiting);
  }
  return sound;
}

static void
block_clear (Block *block)
{
  ent_text_block_clear (&block->text);
  g_free (block->marks);
  g_free (block->rows);
  g_free (block->cells);
  g_free (block->numbers);
}

gboolean
ent_text_rows_visit (const EntImport *import, char delimiter, const EntTable *table,
                     EntRowVisitor visit, gpointer user_data, GError **error)
{
  g_autoptr (EntLines) lines = ent_lines_open (import, error);
  Reader reader = { table, delimiter, visit, user_data, .lines = lines };
  gsize n_threads =
      MIN (ent_parallel_n_workers (), import->size / ent_import_block_size (import) + 1);

  if (!lines)
    return FALSE;
  g_mutex_init (&reader.reading);
  g_mutex_init (&reader.visiting);
  g_cond_init (&reader.turn_passed);
  for (gsize i = 0; i < n_threads; i++) {
    reader.blocks[i].marks = g_new (int, table->width);
    copy_marks (&reader.blocks[i], table);
  }

  gboolean read = ent_parallel_for (n_threads, read_blocks, &reader, error);

  for (gsize i = 0; i < n_threads; i++)
    block_clear (&reader.blocks[i]);
  g_cond_clear (&reader.turn_passed);
  g_mutex_clear (&reader.visiting);
  g_mutex_clear (&reader.reading);
  return read;
}

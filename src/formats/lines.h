/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/importer.h"

/* A text file, read in blocks and handed out as lines of UTF-8. */
typedef struct _EntLines EntLines;

typedef struct {
  char *text; /* NULL after the last line. Writable, and valid until the next block is read. */
  gsize length;
  guint number;     /* from 1 */
  gboolean ended;   /* FALSE if the file stops without a line end */
  gboolean guessed; /* it was not UTF-8, and was read as Windows-1252 */
} EntLine;

/* The start of a file as UTF-8, or NULL if it is not text. */
char *ent_text_head (const guint8 *head, gsize size);

EntLines *ent_lines_open (const EntImport *import, GError **error);
void ent_lines_free (EntLines *lines);

/* A line break inside a quoted cell does not end the line. */
gboolean ent_lines_next (EntLines *lines, EntLine *line, GError **error);

/* Whole lines, which any thread can take apart. Starts as zeros. */
typedef struct {
  GString *text;
  char *at;
  gboolean is_ascii;
  guint n_lines; /* so far */
  GPtrArray *recoded;
} EntTextBlock;

/* Instead of ent_lines_next(). After the last line, the block's text is empty. */
gboolean ent_lines_next_block (EntLines *lines, EntTextBlock *block, GError **error);

/* Numbers the lines from the start of the block. FALSE if this one is too long. */
gboolean ent_text_block_next (EntTextBlock *block, EntLine *line);
gboolean ent_fail_as_long_line (guint number, GError **error);
void ent_text_block_clear (EntTextBlock *block);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntLines, ent_lines_free)

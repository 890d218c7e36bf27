/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/importer.h"

/* A text file, read in blocks and handed out as lines of UTF-8. */
typedef struct _EntLines EntLines;

typedef struct {
  char *text;     /* NULL after the last line. Writable, and valid until the next call. */
  guint number;   /* from 1 */
  gboolean ended; /* FALSE if the file stops without a line end */
} EntLine;

/* The start of a file as UTF-8, or NULL if it is not text. */
char *ent_text_head (const guint8 *head, gsize size);

EntLines *ent_lines_open (const EntImport *import, GError **error);
void ent_lines_free (EntLines *lines);

/* A line break inside a quoted cell does not end the line. */
gboolean ent_lines_next (EntLines *lines, EntLine *line, GError **error);

/* The first line so far that was not UTF-8 and was read as Windows-1252, or 0. */
guint ent_lines_first_guessed (const EntLines *lines);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntLines, ent_lines_free)

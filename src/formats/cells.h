/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Splits `line` in place and makes `cells` point at its trimmed, unquoted cells. A space as the
 * delimiter stands for any run of spaces and tabs. */
void ent_cells_split (char *line, char delimiter, GPtrArray *cells);

/* The same, and reads each cell that is a plain number with its column's decimal mark. Other cells
 * give NaN, as do those whose mark is 0. There are at most strlen (line) + 1. Returns how many. */
guint ent_cells_read (char *line, char delimiter, const int *marks, guint n_marks, char **cells,
                      double *numbers);

/* What follows the mark of a comment line (#, %, //), or NULL if the line is no comment. */
char *ent_comment_text (char *line);

/* The delimiter that makes the most of these lines into numbers and times. */
char ent_cells_find_delimiter (const GPtrArray *lines);

typedef enum {
  ENT_CELL_EMPTY,   /* also a rule, such as "-----" */
  ENT_CELL_MISSING, /* "NaN", "n/a", "-", "#DIV/0!" */
  ENT_CELL_NUMBER,
  ENT_CELL_MOMENT, /* a date, a time of day or a duration */
  ENT_CELL_TEXT,
} EntCellType;

EntCellType ent_cell_type (const char *cell);

static inline gboolean
ent_cell_type_is_value (EntCellType type)
{
  return type == ENT_CELL_NUMBER || type == ENT_CELL_MOMENT;
}

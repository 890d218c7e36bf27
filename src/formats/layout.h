/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* One row of a sheet or a text file, as cells. */
typedef struct {
  GStrv cells;
  guint n_cells;
  guint line;
  gboolean comment;
  const char *text;      /* the line as written, where it is at hand */
  const double *numbers; /* NULL, or for each cell its value if that is known already, else NaN */
} EntRow;

/* A cell beyond the end of its row is empty. */
static inline const char *
ent_row_cell (const EntRow *row, guint column)
{
  return column < row->n_cells ? row->cells[column] : "";
}

/* Where the table lies among the first rows of a file. */
typedef struct {
  guint first_header; /* the rows from here to first_data may name the columns */
  guint first_data;
  guint width; /* up to the last column of values */
} EntLayout;

/* FALSE if the rows hold no table of values. */
gboolean ent_layout_find (const EntRow *rows, guint n_rows, EntLayout *layout);

/* Whether a row has nothing in it but empty cells and rules. */
gboolean ent_row_is_blank (const EntRow *row);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/table.h"

/* Sheets of cells in memory, as text: a source of rows for the table reader. */
typedef struct _EntBook EntBook;

EntBook *ent_book_new (void);
void ent_book_free (EntBook *book);

/* Fill it in reading order. Cells go to the row that the next ent_book_end_row() ends. Columns
 * count from 0 and lines from 1. Numbers have a decimal point. */
gboolean ent_book_add_sheet (EntBook *book, const char *name, GError **error);
gboolean ent_book_set_cell (EntBook *book, guint column, const char *text, GError **error);
gboolean ent_book_end_row (EntBook *book, guint line, GError **error);

/* Reads the sheet that the option `sheet` names. Without it, reads the first sheet of gas exchange,
 * or else the first that holds a table. */
gboolean ent_book_import (EntBook *book, const EntImport *import, EntRecording *recording,
                          GError **error);

/* A spreadsheet's count of days from the end of 1899 as a cell: a duration if it is small, and a
 * date otherwise. */
char *ent_book_format_days (double days);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntBook, ent_book_free)

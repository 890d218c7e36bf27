/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/lines.h"
#include "formats/table.h"

/* `line` tells how the row was written; its text has been cut into the cells. */
typedef gboolean (*EntRowVisitor) (const EntRow *row, const EntLine *line, gpointer user_data,
                                   GError **error);

/* Splits a text file into rows on all processors, and reads their plain numbers as the columns of
 * `table` would. `visit` gets the rows in order and one at a time, but on any thread. */
gboolean ent_text_rows_visit (const EntImport *import, char delimiter, const EntTable *table,
                              EntRowVisitor visit, gpointer user_data, GError **error);

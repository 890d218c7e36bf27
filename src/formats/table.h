/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/cart-layout.h"
#include "formats/grid.h"
#include "formats/importer.h"
#include "formats/mixed.h"
#include "formats/moment.h"

/* How often something was met, and where first. */
typedef struct {
  guint count;
  guint line;
  char *text;
} EntTally;

void ent_tally_add (EntTally *tally, guint line, const char *text);

typedef struct {
  char *name;       /* as written; empty if it has none */
  char *unit;       /* from a row of units, or empty */
  char decimal;     /* '.', ',', or 0 until a cell shows it */
  gboolean moments; /* it holds dates or clock times, which `calendar` made into seconds */
  EntCalendar calendar;
  gsize n_values;
  EntTally unreadable;
  gsize n_text_changes; /* how often its text differs from the text before */
  guint text_hash;
} EntTableColumn;

/* Rows that are on consecutive lines, from this one on. */
typedef struct {
  guint row;
  guint line;
} EntTableStretch;

/* Columns of numbers, with no meaning given to them yet. An importer makes a recording of it. */
typedef struct {
  char *banner; /* the text above the data */
  gboolean has_header;
  EntCart *cart;   /* NULL unless it is a table of gas exchange */
  EntMixed *mixed; /* NULL unless its columns have clocks of their own */
  EntTableColumn *columns;
  guint width;
  gsize n_rows;
  EntGrid *values;       /* NaN where a cell holds no value */
  GArray *stretches;     /* of EntTableStretch */
  EntTally skipped;      /* rows that were not data */
  EntTally holes;        /* empty rows between samples that have the shape of a sample */
  GPtrArray *first_rows; /* of GStrv, for a preview */

  /* For ent_table_add_row(). */
  guint first_line;
  GStrv header_cells;
  double *row_values;
  guint last_line;
  gsize n_rows_with_values;
  guint usual_width;
  guint after_blank; /* the line before, if it was empty */
  gboolean after_hole;
  gboolean after_words;
  gboolean ended;
} EntTable;

/* Reads a delimited text file. What the reader should be told goes to `recording`. */
EntTable *ent_table_read_text (const EntImport *import, EntRecording *recording, GError **error);

/* For any source of rows: make the table from the first rows, add every row, and finish it. */
EntTable *ent_table_new (const EntRow *rows, guint n_rows, const EntSettings *options,
                         GError **error);
gboolean ent_table_add_row (EntTable *table, const EntRow *row, GError **error);
void ent_table_finish (EntTable *table, EntRecording *recording);
void ent_table_free (EntTable *table);

/* Adds the table's stream to `recording`, with whatever else the table tells. */
gboolean ent_table_to_recording (const EntTable *table, const EntImport *import,
                                 EntRecording *recording, GError **error);

/* The same for a table that is `mixed`, which has a stream for each clock. */
gboolean ent_mixed_import (const EntTable *table, const EntImport *import, EntRecording *recording,
                           GError **error);

/* A name for each column. A second of the same name becomes "name #2", so that an option can tell
 * them apart. */
GStrv ent_table_channel_names (const EntTable *table);

/* Sets the recording's start from a date and time in the banner, or says why not. */
void ent_table_state_start (const EntTable *table, const char *text, EntRecording *recording);

/* Says so if the column is empty, or has cells that are not numbers. */
void ent_table_warn_of_column (const EntTable *table, guint index, EntRecording *recording);

static inline double
ent_table_value (const EntTable *table, gsize row, guint column)
{
  return ent_grid_get (table->values, row, column);
}

/* Where a row is in the file. */
guint ent_table_line (const EntTable *table, gsize row);

gboolean ent_table_never_falls (const EntTable *table, guint column);

/* Whether a column holds more values than words. */
static inline gboolean
ent_table_column_has_values (const EntTableColumn *column)
{
  return column->n_values > 0 && column->n_values >= column->unreadable.count;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntTable, ent_table_free)

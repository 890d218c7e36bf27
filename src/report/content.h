/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/result.h"

/* What a report says, as a list of blocks. How they look is up to each format. All their text is
 * plain, printable UTF-8. */

typedef enum {
  ENT_BLOCK_HEADING,
  ENT_BLOCK_FINDING,
  ENT_BLOCK_PARAGRAPH,
  ENT_BLOCK_WARNING,
  ENT_BLOCK_HEADLINES, /* each row is a fact */
  ENT_BLOCK_FACTS,     /* each row is a fact; `text` names the group, or is NULL */
  ENT_BLOCK_TABLE,     /* `text` is its title, or NULL */
  ENT_BLOCK_CHART,     /* `text` is its caption, or NULL */
} EntBlockType;

/* The cells of a fact. The unit may be empty. */
enum {
  ENT_FACT_LABEL,
  ENT_FACT_VALUE,
  ENT_FACT_UNIT,
};

typedef struct {
  char *heading; /* with its unit */
  gboolean numeric;
} EntTableColumn;

typedef struct {
  EntBlockType type;
  char *text;
  GArray *columns;      /* of EntTableColumn */
  GPtrArray *rows;      /* of GStrv */
  guint n_omitted;      /* rows that follow these in the result */
  EntResult *result;    /* of a table or a chart: a reference to what owns it */
  const EntItem *table; /* with every row */
  const EntChart *chart;
} EntBlock;

/* Six printed pages at most: a longer table is for a program to read. */
#define ENT_PRINTED_ROWS 300

/* One result's part of a document. Where results of one recording follow one another, the first
 * says what that is, and the last how it was edited and calibrated. */
GPtrArray *ent_content_chapter (const EntResult *const *results, gsize n_results, gsize index);

/* For the window: the findings lead, and the rows of long tables are left to ent_table_cells(). */
GPtrArray *ent_content_screen (const EntResult *result);

/* The same without charts, data quality and method. */
GPtrArray *ent_content_summary (const EntResult *result, guint most_rows);

/* Any row of a block's table, with a cell for each of the block's columns. */
GStrv ent_table_cells (const EntItem *table, guint row);

/* The part of the recording that a row stands for. It starts at NaN if there is none. */
EntSpan ent_table_span (const EntItem *table, guint row);

/* "Figure 3. " and the chart's title and caption. */
char *ent_block_figure_caption (const EntBlock *chart, guint number);

/* "Time (s)". The unit may be NULL or empty. */
char *ent_label_with_unit (const char *label, const char *unit);

/* A fact's value with its unit. */
char *ent_fact_quantity (const char *const *fact);

/* Says that rows were left out, and where they are. NULL if none was. */
char *ent_block_omission (const EntBlock *table);

/* The result's title, and the name of its file. */
char *ent_content_title (const EntResult *result);

/* The recording's file name without its folder; NULL if it has none. */
char *ent_content_file_name (const EntResult *result);

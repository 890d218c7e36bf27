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
  GArray *columns;       /* of EntTableColumn */
  GPtrArray *rows;       /* of GStrv */
  guint n_omitted;       /* rows that follow these in the result */
  const EntChart *chart; /* the result's own */
} EntBlock;

/* A whole report on one result, which must outlive it. Tables keep their first `most_rows`. */
GPtrArray *ent_content_report (const EntResult *result, guint most_rows);

/* The same without charts, data quality and method. */
GPtrArray *ent_content_summary (const EntResult *result, guint most_rows);

/* "Time (s)". The unit may be NULL or empty. */
char *ent_label_with_unit (const char *label, const char *unit);

/* A fact's value with its unit. */
char *ent_fact_quantity (const char *const *fact);

/* Says that rows were left out, and where they are. NULL if none was. */
char *ent_block_omission (const EntBlock *table);

/* The recording's file name without its folder; NULL if it has none. */
char *ent_content_file_name (const EntResult *result);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "core/text.h"
#include "report/content-private.h"

static gboolean
is_shown (const EntItem *item, EntItemType type)
{
  return item->type == type && item->show != ENT_SHOW_DATA;
}

gboolean
ent_item_is_value (const EntItem *item)
{
  return !item->children && !item->series;
}

static gboolean
is_shown_value (const EntItem *item)
{
  return ent_item_is_value (item) && item->show != ENT_SHOW_DATA;
}

char *
ent_label_with_unit (const char *label, const char *unit)
{
  return unit && *unit ? g_strdup_printf ("%s (%s)", label, unit) : g_strdup (label);
}

char *
ent_item_label (const EntItem *item, const char *context)
{
  const char *label = item->label ? item->label : item->key;

  /* Translators: a group and one of its members, as in "Left foot: Contacts". */
  return context ? g_strdup_printf (_ ("%s: %s"), context, label) : g_strdup (label);
}

static void
add_fact (EntBlock *block, const char *context, const EntItem *item)
{
  g_autofree char *label = ent_item_label (item, context);
  g_autofree char *value = ent_item_format (item);

  ent_block_add_fact (block, label, value, isnan (item->number) ? NULL : item->unit);
}

static void
add_facts (GPtrArray *blocks, const EntItem *group, const char *title, EntBlock *headlines)
{
  EntBlock *facts = ent_blocks_add (blocks, ENT_BLOCK_FACTS, title);

  for (guint i = 0; i < group->children->len; i++) {
    const EntItem *item = group->children->pdata[i];

    if (is_shown (item, ENT_ITEM_GROUP)) {
      g_autofree char *label = ent_item_label (item, title);

      add_facts (blocks, item, label, headlines);
    } else if (is_shown_value (item) && headlines && item->show == ENT_SHOW_HEADLINE) {
      add_fact (headlines, title, item);
    } else if (is_shown_value (item)) {
      add_fact (facts, NULL, item);
    }
  }
}

void
ent_blocks_add_facts (GPtrArray *blocks, const EntItem *group, EntBlock *headlines)
{
  add_facts (blocks, group, NULL, headlines);
}

/* A group within a row is spread over columns of its own. */
static void
add_columns (EntBlock *table, const EntItem *row, const char *context)
{
  for (guint i = 0; i < row->children->len; i++) {
    const EntItem *item = row->children->pdata[i];
    g_autofree char *label = ent_item_label (item, context);

    if (is_shown (item, ENT_ITEM_GROUP)) {
      add_columns (table, item, label);
    } else if (is_shown_value (item)) {
      g_autofree char *heading = ent_label_with_unit (label, item->unit);
      EntTableColumn column = { ent_printable (heading), item->type == ENT_ITEM_NUMBER };

      g_array_append_val (table->columns, column);
    }
  }
}

/* Follows the keys of `first_row`, so that every row has one cell for each column. */
static void
add_cells (GStrvBuilder *cells, const EntItem *first_row, const EntItem *row)
{
  static const EntItem missing = { .type = ENT_ITEM_NUMBER, .number = NAN };

  for (guint i = 0; i < first_row->children->len; i++) {
    const EntItem *column = first_row->children->pdata[i];
    const EntItem *item = row && row->children ? ent_item_find (row, column->key) : NULL;

    if (is_shown (column, ENT_ITEM_GROUP)) {
      add_cells (cells, column, item);
    } else if (is_shown_value (column)) {
      g_autofree char *text = ent_item_format (item ? item : &missing);

      g_strv_builder_add (cells, text);
    }
  }
}

GStrv
ent_table_cells (const EntItem *table, guint row)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  add_cells (builder, table->children->pdata[0], table->children->pdata[row]);
  return g_strv_builder_end (builder);
}

static double
find_number (const EntItem *row, const char *key)
{
  const EntItem *item = ent_item_find (row, key);

  return item ? item->number : NAN;
}

EntSpan
ent_table_span (const EntItem *table, guint row)
{
  const EntItem *item = table->children->pdata[row];
  double start = find_number (item, ent_item_find (item, "start_s") ? "start_s" : "time_s");

  return (EntSpan){ start, fmax (start, find_number (item, "end_s")) };
}

typedef struct {
  GPtrArray *blocks;
  const EntResult *result;
  guint most_rows;
} Search;

static void add_tables (const Search *search, const EntItem *group, const char *context);

static void
add_table (const Search *search, const EntItem *item, const char *title)
{
  const GPtrArray *rows = item->children;
  EntBlock *table = ent_blocks_add (search->blocks, ENT_BLOCK_TABLE, title);
  guint n_shown = MIN (rows->len, search->most_rows);

  table->result = ent_result_ref ((EntResult *) search->result);
  table->table = item;
  table->n_omitted = rows->len - n_shown;
  if (n_shown > 0)
    add_columns (table, rows->pdata[0], NULL);
  for (guint i = 0; i < n_shown; i++) {
    g_auto (GStrv) cells = ent_table_cells (item, i);

    /* A table within a row follows, named after the row's first cell. */
    add_tables (search, rows->pdata[i], cells[0] ? cells[0] : title);
    if (cells[0])
      g_ptr_array_add (table->rows, g_steal_pointer (&cells));
  }
}

static void
add_tables (const Search *search, const EntItem *group, const char *context)
{
  for (guint i = 0; i < group->children->len; i++) {
    const EntItem *item = group->children->pdata[i];

    if (!item->children)
      continue;

    g_autofree char *title = ent_item_label (item, context);
    if (is_shown (item, ENT_ITEM_GROUP))
      add_tables (search, item, title);
    else if (is_shown (item, ENT_ITEM_TABLE))
      add_table (search, item, title);
  }
}

void
ent_blocks_add_tables (GPtrArray *blocks, const EntResult *result, const EntItem *group,
                       guint most_rows)
{
  add_tables (&(Search){ blocks, result, most_rows }, group, NULL);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "report/content.h"
#include "report/report.h"

#define MOST_ROWS 12 /* leaves the finding on the screen */
#define INDENT "  "
#define COLUMN_GAP 2

/* In the cells of a terminal. */
static guint
display_width (const char *text)
{
  guint width = 0;

  for (const char *at = text; *at; at = g_utf8_next_char (at)) {
    gunichar character = g_utf8_get_char (at);

    width += g_unichar_iszerowidth (character) ? 0 : g_unichar_iswide (character) ? 2 : 1;
  }
  return width;
}

static void
end_line (GString *out)
{
  while (out->len > 0 && out->str[out->len - 1] == ' ')
    g_string_truncate (out, out->len - 1);
  g_string_append_c (out, '\n');
}

static void
append_cell (GString *out, const char *text, guint width, gboolean flush_right)
{
  int padding = (int) (width - display_width (text));

  g_string_append_printf (out, "%*s%s%*s", flush_right ? padding : 0, "", text,
                          (flush_right ? 0 : padding) + COLUMN_GAP, "");
}

/* Lines are left for the terminal to wrap, so that a search finds any phrase. */
static void
append_line (GString *out, const char *prefix, const char *text)
{
  if (text)
    g_string_append_printf (out, "%s%s\n", prefix, text);
}

static guint
column_width (const EntBlock *block, guint column)
{
  guint width = 0;

  for (guint i = 0; i < block->rows->len; i++)
    width = MAX (width, display_width (((GStrv) block->rows->pdata[i])[column]));
  return width;
}

static void
append_facts (GString *out, const EntBlock *facts)
{
  guint width = column_width (facts, ENT_FACT_LABEL);

  for (guint i = 0; i < facts->rows->len; i++) {
    const char *const *fact = facts->rows->pdata[i];
    g_autofree char *quantity = ent_fact_quantity (fact);

    g_string_append (out, INDENT);
    append_cell (out, fact[ENT_FACT_LABEL], width, FALSE);
    g_string_append (out, quantity);
    end_line (out);
  }
}

/* The row of headings if `cells` is NULL. */
static void
append_row (GString *out, const EntBlock *table, const guint *widths, const char *const *cells)
{
  g_string_append (out, INDENT);
  for (guint i = 0; i < table->columns->len; i++) {
    const EntTableColumn *column = &g_array_index (table->columns, EntTableColumn, i);

    append_cell (out, cells ? cells[i] : column->heading, widths[i], column->numeric);
  }
  end_line (out);
}

static void
append_table (GString *out, const EntBlock *table)
{
  g_autofree guint *widths = g_new (guint, table->columns->len);
  g_autofree char *omission = ent_block_omission (table);

  for (guint i = 0; i < table->columns->len; i++)
    widths[i] = MAX (column_width (table, i),
                     display_width (g_array_index (table->columns, EntTableColumn, i).heading));
  append_row (out, table, widths, NULL);
  for (guint i = 0; i < table->rows->len; i++)
    append_row (out, table, widths, table->rows->pdata[i]);
  append_line (out, INDENT, omission);
}

static void
append_block (GString *out, const EntBlock *block, gboolean follows_heading)
{
  if (block->type == ENT_BLOCK_WARNING) {
    append_line (out, INDENT "! ", block->text);
    return;
  }
  if (!follows_heading || block->text)
    end_line (out);
  append_line (out, "", block->text);
  if (block->type == ENT_BLOCK_FACTS)
    append_facts (out, block);
  else if (block->type == ENT_BLOCK_TABLE)
    append_table (out, block);
}

char *
ent_report_text (const EntResult *result)
{
  g_autoptr (GPtrArray) blocks = ent_content_summary (result, MOST_ROWS);
  g_autofree char *name = ent_content_file_name (result);
  GString *out = g_string_new (result->title);
  gboolean follows_heading = FALSE;

  if (name)
    g_string_append_printf (out, " – %s", name);
  end_line (out);
  if (result->simulated)
    append_line (out, "", _ ("Simulated data: not measured on a real subject."));
  for (guint i = 0; i < blocks->len; i++) {
    const EntBlock *block = blocks->pdata[i];

    append_block (out, block, follows_heading);
    follows_heading = block->type == ENT_BLOCK_HEADING;
  }
  return g_string_free (out, FALSE);
}

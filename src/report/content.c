/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "core/program.h"
#include "core/text.h"
#include "report/content-private.h"

#define SCREEN_ROWS 64 /* tables within later rows are not listed */

static void
block_free (gpointer data)
{
  EntBlock *block = data;

  for (guint i = 0; i < block->columns->len; i++)
    g_free (g_array_index (block->columns, EntTableColumn, i).heading);
  g_array_unref (block->columns);
  g_ptr_array_unref (block->rows);
  g_clear_pointer (&block->result, ent_result_unref);
  g_free (block->text);
  g_free (block);
}

EntBlock *
ent_blocks_add (GPtrArray *blocks, EntBlockType type, const char *text)
{
  EntBlock *block = g_new (EntBlock, 1);

  *block = (EntBlock){
    .type = type,
    .text = text ? ent_printable (text) : NULL,
    .columns = g_array_new (FALSE, FALSE, sizeof (EntTableColumn)),
    .rows = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev),
  };
  g_ptr_array_add (blocks, block);
  return block;
}

void
ent_block_add_fact (EntBlock *block, const char *label, const char *value, const char *unit)
{
  if (!value)
    return;

  char *fact[] = { ent_printable (label), ent_printable (value), ent_printable (unit ? unit : ""),
                   NULL };

  g_ptr_array_add (block->rows, g_memdup2 (fact, sizeof fact));
}

char *
ent_fact_quantity (const char *const *fact)
{
  return g_strjoin (" ", fact[ENT_FACT_VALUE], *fact[ENT_FACT_UNIT] ? fact[ENT_FACT_UNIT] : NULL,
                    NULL);
}

char *
ent_block_omission (const EntBlock *table)
{
  guint total = table->rows->len + table->n_omitted;

  if (table->n_omitted == 0)
    return NULL;
  return g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE,
                   "The first %u of %u row. A CSV export (--tables) or --json gives them all.",
                   "The first %u of %u rows. A CSV export (--tables) or --json gives them all.",
                   total),
      table->rows->len, total);
}

char *
ent_content_file_name (const EntResult *result)
{
  if (!result->recording || !result->recording->path)
    return NULL;

  g_autofree char *name = g_filename_display_basename (result->recording->path);
  return ent_printable (name);
}

char *
ent_content_title (const EntResult *result)
{
  g_autofree char *name = ent_content_file_name (result);

  return g_strjoin (" – ", result->title, name, NULL);
}

char *
ent_block_figure_caption (const EntBlock *chart, guint number)
{
  const char *title = chart->chart->caption ? chart->chart->title : NULL;
  const char *rest = chart->text ? chart->text : "";
  g_autofree char *text = title ? g_strdup_printf (_ ("Figure %u. %s. %s"), number, title, rest)
                                : g_strdup_printf (_ ("Figure %u. %s"), number, rest);

  return ent_printable (text);
}

static void
add_texts (GPtrArray *blocks, EntBlockType type, const GPtrArray *texts)
{
  for (guint i = 0; i < texts->len; i++)
    ent_blocks_add (blocks, type, texts->pdata[i]);
}

static void
add_finding (GPtrArray *blocks, const EntResult *result)
{
  if (result->finding)
    ent_blocks_add (blocks, ENT_BLOCK_FINDING, result->finding);
}

static void
add_warnings (GPtrArray *blocks, const EntResult *result)
{
  ent_blocks_add (blocks, ENT_BLOCK_HEADING, _ ("Warnings"));
  add_texts (blocks, ENT_BLOCK_WARNING, result->warnings);
}

static void
add_parameters (GPtrArray *blocks, const EntResult *result, guint most_rows)
{
  ent_blocks_add (blocks, ENT_BLOCK_HEADING, _ ("Parameters"));
  ent_blocks_add_facts (blocks, result->parameters, NULL);
  ent_blocks_add_tables (blocks, result, result->parameters, most_rows);
}

static void
add_charts (GPtrArray *blocks, const EntResult *result)
{
  ent_blocks_add (blocks, ENT_BLOCK_HEADING, _ ("Charts"));
  for (guint i = 0; i < result->charts->len; i++) {
    const EntChart *chart = result->charts->pdata[i];
    EntBlock *block =
        ent_blocks_add (blocks, ENT_BLOCK_CHART, chart->caption ? chart->caption : chart->title);

    block->result = ent_result_ref ((EntResult *) result);
    block->chart = chart;
  }
}

static void
add_software (GPtrArray *blocks)
{
  g_autofree char *software =
      g_strdup_printf (_ ("Analysed with %s, which is research software and not a medical device."),
                       ent_program_version ());

  ent_blocks_add (blocks, ENT_BLOCK_HEADING, _ ("Software"));
  ent_blocks_add (blocks, ENT_BLOCK_PARAGRAPH, software);
}

/* Drops lists without rows, and headings that have nothing under them. */
static GPtrArray *
prune (GPtrArray *blocks)
{
  for (guint i = blocks->len; i-- > 0;) {
    const EntBlock *block = blocks->pdata[i];
    const EntBlock *following = i + 1 < blocks->len ? blocks->pdata[i + 1] : NULL;
    gboolean is_list = block->type == ENT_BLOCK_HEADLINES || block->type == ENT_BLOCK_FACTS ||
                       block->type == ENT_BLOCK_TABLE;
    gboolean ends_section = !following || following->type == ENT_BLOCK_HEADING;

    if ((is_list && block->rows->len == 0) || (block->type == ENT_BLOCK_HEADING && ends_section))
      g_ptr_array_remove_index (blocks, i);
  }
  return blocks;
}

/* Such a result says more of the streams than the report would. */
static gboolean
is_about_quality (const EntResult *result)
{
  return g_strcmp0 (result->analysis, "quality") == 0;
}

static void
add_opening (GPtrArray *blocks, const EntResult *result)
{
  ent_blocks_add (blocks, ENT_BLOCK_HEADING, _ ("Subject and recording"));
  ent_blocks_add_recording (blocks, result);
  ent_blocks_add (blocks, ENT_BLOCK_HEADING, _ ("Data quality"));
  if (!is_about_quality (result))
    ent_blocks_add_losses (blocks, result);
}

static void
add_results (GPtrArray *blocks, const EntResult *result, guint most_rows)
{
  ent_blocks_add (blocks, ENT_BLOCK_HEADING, _ ("Findings"));
  add_finding (blocks, result);
  EntBlock *headlines = ent_blocks_add (blocks, ENT_BLOCK_HEADLINES, NULL);
  add_warnings (blocks, result);
  ent_blocks_add (blocks, ENT_BLOCK_HEADING, _ ("Measurements"));
  ent_blocks_add_facts (blocks, result->values, headlines);
  add_charts (blocks, result);
  ent_blocks_add (blocks, ENT_BLOCK_HEADING, _ ("Tables"));
  ent_blocks_add_tables (blocks, result, result->values, most_rows);
}

static void
add_method (GPtrArray *blocks, const EntResult *result, guint most_rows)
{
  ent_blocks_add (blocks, ENT_BLOCK_HEADING, _ ("Method"));
  add_texts (blocks, ENT_BLOCK_PARAGRAPH, result->methods);
  add_parameters (blocks, result, most_rows);
}

static void
add_closing (GPtrArray *blocks, const EntResult *result, guint most_rows)
{
  ent_blocks_add (blocks, ENT_BLOCK_HEADING, _ ("Manual edits"));
  ent_blocks_add_edits (blocks, result, most_rows);
  ent_blocks_add (blocks, ENT_BLOCK_HEADING, _ ("Calibration"));
  ent_blocks_add_calibration (blocks, result);
  add_software (blocks);
}

GPtrArray *
ent_content_chapter (const EntResult *const *results, gsize n_results, gsize index)
{
  GPtrArray *blocks = g_ptr_array_new_with_free_func (block_free);
  const EntResult *result = results[index];
  gboolean opens = index == 0 || results[index - 1]->recording != result->recording;
  gboolean closes = index + 1 == n_results || results[index + 1]->recording != result->recording;
  gboolean lists_streams = opens;

  for (gsize i = index; i < n_results && results[i]->recording == result->recording; i++)
    lists_streams &= !is_about_quality (results[i]);
  if (opens)
    add_opening (blocks, result);
  else
    ent_blocks_add_span (blocks, result);
  add_results (blocks, result, ENT_PRINTED_ROWS);
  if (lists_streams)
    ent_blocks_add_streams (blocks, result);
  add_method (blocks, result, ENT_PRINTED_ROWS);
  if (closes)
    add_closing (blocks, result, ENT_PRINTED_ROWS);
  return prune (blocks);
}

GPtrArray *
ent_content_screen (const EntResult *result)
{
  GPtrArray *blocks = g_ptr_array_new_with_free_func (block_free);

  add_results (blocks, result, SCREEN_ROWS);
  add_method (blocks, result, SCREEN_ROWS);
  add_opening (blocks, result);
  add_closing (blocks, result, SCREEN_ROWS);
  return prune (blocks);
}

GPtrArray *
ent_content_summary (const EntResult *result, guint most_rows)
{
  GPtrArray *blocks = g_ptr_array_new_with_free_func (block_free);

  add_finding (blocks, result);
  ent_blocks_add_facts (blocks, result->values, NULL);
  ent_blocks_add_tables (blocks, result, result->values, most_rows);
  ent_blocks_add (blocks, ENT_BLOCK_HEADING, _ ("Recording"));
  ent_blocks_add_recording (blocks, result);
  add_parameters (blocks, result, most_rows);
  add_warnings (blocks, result);
  return prune (blocks);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "core/program.h"
#include "report/content.h"
#include "report/figure.h"
#include "report/formats.h"
#include "report/output.h"

#define STYLE_SHEET "/org/entrain/Entrain/report.css"

/* In characters: what fits across a printed page, and the most that one column claims. */
#define TABLE_WIDTH 112
#define WIDEST_CELL 30
#define CELL_PADDING 2
#define SHORT_TABLE 16 /* rows; a longer one scrolls on a screen */

typedef struct {
  GString *html;
  guint n_figures;
  guint n_tables;
} Page;

/* The format is markup, and every argument is text. */
G_GNUC_PRINTF (2, 3)
static void
append (Page *page, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *markup = g_markup_vprintf_escaped (format, args);
  va_end (args);
  g_string_append (page->html, markup);
}

static void
add_headlines (Page *page, const EntBlock *block)
{
  append (page, "<dl class=\"headlines\">\n");
  for (guint i = 0; i < block->rows->len; i++) {
    GStrv fact = block->rows->pdata[i];

    append (page, "<div><dt>%s</dt><dd>%s <small>%s</small></dd></div>\n", fact[ENT_FACT_LABEL],
            fact[ENT_FACT_VALUE], fact[ENT_FACT_UNIT]);
  }
  append (page, "</dl>\n");
}

static void
add_facts (Page *page, const EntBlock *block)
{
  if (block->text)
    append (page, "<h3>%s</h3>\n", block->text);
  append (page, "<dl class=\"facts\">\n");
  for (guint i = 0; i < block->rows->len; i++) {
    const char *const *fact = block->rows->pdata[i];
    g_autofree char *quantity = ent_fact_quantity (fact);

    append (page, "<div><dt>%s</dt><dd>%s</dd></div>\n", fact[ENT_FACT_LABEL], quantity);
  }
  append (page, "</dl>\n");
}

/* Headings wrap between words. */
static glong
column_width (const EntBlock *table, guint column)
{
  g_auto (GStrv) words =
      g_strsplit (g_array_index (table->columns, EntTableColumn, column).heading, " ", -1);
  glong width = 0;

  for (GStrv word = words; *word; word++)
    width = MAX (width, g_utf8_strlen (*word, -1));
  for (guint i = 0; i < table->rows->len; i++)
    width = MAX (width, g_utf8_strlen (((GStrv) table->rows->pdata[i])[column], -1));
  return MIN (width, WIDEST_CELL) + CELL_PADDING;
}

/* The first column, and those from `first` to before `end`. The headings if `cells` is NULL. */
static void
add_row (Page *page, const EntBlock *table, GStrv cells, guint first, guint end)
{
  append (page, "<tr>");
  for (guint i = 0; i < end; i = MAX (i + 1, first)) {
    const EntTableColumn *column = &g_array_index (table->columns, EntTableColumn, i);
    const char *unit = g_strrstr (column->heading, " (");
    g_autofree char *label = g_strndup (column->heading, unit ? (gsize) (unit - column->heading)
                                                              : strlen (column->heading));

    if (cells)
      append (page, column->numeric ? "<td>%s</td>" : "<td class=\"text\">%s</td>", cells[i]);
    else
      append (page, "<th scope=\"col\" class=\"%s\">%s<span>%s</span></th>",
              column->numeric ? "number" : "text", label, unit ? unit : "");
  }
  append (page, "</tr>\n");
}

static void
add_table_part (Page *page, const EntBlock *table, guint first, guint end)
{
  g_autofree char *caption =
      g_strdup_printf (first > 1 ? _ ("Table %u, continued. %s") : _ ("Table %u. %s"),
                       page->n_tables, table->text ? table->text : "");

  append (page, "<div class=\"table %s\"><table>\n<caption>%s</caption>\n<thead>",
          table->rows->len > SHORT_TABLE ? "long" : "short", caption);
  add_row (page, table, NULL, first, end);
  append (page, "</thead>\n<tbody>\n");
  for (guint i = 0; i < table->rows->len; i++)
    add_row (page, table, table->rows->pdata[i], first, end);
  append (page, "</tbody>\n</table></div>\n");
}

/* One too wide to print is split, with its first column repeated. */
static void
add_table (Page *page, const EntBlock *table)
{
  g_autofree char *omission = ent_block_omission (table);
  guint end = 1;

  page->n_tables++;
  do {
    guint first = end;
    glong used = column_width (table, 0);

    while (end < table->columns->len && (used += column_width (table, end)) <= TABLE_WIDTH)
      end++;
    add_table_part (page, table, first, end);
  } while (end < table->columns->len);
  if (omission)
    append (page, "<p class=\"note\">%s</p>\n", omission);
}

static gboolean
add_chart (Page *page, const EntBlock *block, GError **error)
{
  g_autofree char *prefix = g_strdup_printf ("f%u-", ++page->n_figures);
  g_autofree char *caption = ent_block_figure_caption (block, page->n_figures);
  g_autofree char *svg = ent_figure_svg_element (&(EntFigure){ block->chart }, prefix, error);

  if (!svg)
    return FALSE;
  append (page, "<figure class=\"%s\">\n", block->chart->wide ? "wide" : "narrow");
  g_string_append (page->html, svg);
  append (page, "<figcaption>%s</figcaption>\n</figure>", caption);
  return TRUE;
}

static gboolean
add_block (Page *page, const EntBlock *block, GError **error)
{
  switch (block->type) {
  case ENT_BLOCK_HEADING:
    append (page, "<h2>%s</h2>\n", block->text);
    break;
  case ENT_BLOCK_FINDING:
    append (page, "<p class=\"finding\">%s</p>\n", block->text);
    break;
  case ENT_BLOCK_PARAGRAPH:
    append (page, "<p>%s</p>\n", block->text);
    break;
  case ENT_BLOCK_WARNING:
    append (page, "<p class=\"warning\">%s</p>\n", block->text);
    break;
  case ENT_BLOCK_HEADLINES:
    add_headlines (page, block);
    break;
  case ENT_BLOCK_FACTS:
    add_facts (page, block);
    break;
  case ENT_BLOCK_TABLE:
    add_table (page, block);
    break;
  case ENT_BLOCK_CHART:
    return add_chart (page, block, error);
  }
  return TRUE;
}

static gboolean
add_result (Page *page, const EntReport *report, guint index, GError **error)
{
  const EntResult *result = report->results[index];
  g_autoptr (GPtrArray) blocks = ent_content_chapter (report->results, report->n_results, index);

  append (page, "<article id=\"result-%u\" class=\"%s\">\n<header><h1>%s</h1>", index + 1,
          result->simulated ? "simulated" : "measured", result->title);
  if (result->simulated)
    append (page, "<strong>%s</strong>", _ ("Simulated data"));
  append (page, "</header>\n");
  for (guint i = 0; i < blocks->len; i++)
    if (!ent_report_advance (report, index, (double) i / blocks->len, error) ||
        !add_block (page, blocks->pdata[i], error))
      return FALSE;
  append (page, "</article>\n");
  return TRUE;
}

/* The mark goes in the margin of each printed page, where only a style can put it. */
static void
add_simulated_style (Page *page)
{
  append (page,
          "@page simulated { @top-right { font: bold 10pt sans-serif; color: #b34500; content: \"");
  for (const char *at = _ ("Simulated data"); *at; at = g_utf8_next_char (at))
    append (page, "\\%06x", g_utf8_get_char (at));
  append (page, "\"; } }\n");
}

static void
add_head (Page *page, const EntReport *report)
{
  g_autoptr (GBytes) style =
      g_resources_lookup_data (STYLE_SHEET, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  g_autofree char *title = ent_content_title (report->results[0]);

  append (page,
          "<!DOCTYPE html>\n<!-- " ENT_EXPORT_MARK " -->\n<html lang=\"%s\">\n<head>\n"
          "<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta name=\"generator\" content=\"%s\">\n<title>%s</title>\n<style>\n",
          /* Translators: the code of your language, for HTML. */
          C_ ("language code", "en"), ent_program_version (), title);
  g_string_append (page->html, g_bytes_get_data (style, NULL));
  add_simulated_style (page);
  append (page, "</style>\n</head>\n<body>\n");
}

static void
add_contents (Page *page, const EntReport *report)
{
  append (page, "<nav>\n");
  for (guint i = 0; i < report->n_results; i++) {
    g_autofree char *title = ent_content_title (report->results[i]);

    append (page, "<a href=\"#result-%u\">%s</a>\n", i + 1, title);
  }
  append (page, "</nav>\n");
}

GBytes *
ent_html_render (const EntReport *report, GError **error)
{
  g_autoptr (GString) html = g_string_new (NULL);
  Page page = { html };

  add_head (&page, report);
  if (report->n_results > 1)
    add_contents (&page, report);
  for (guint i = 0; i < report->n_results; i++)
    if (!add_result (&page, report, i, error))
      return NULL;
  append (&page, "</body>\n</html>\n");
  return g_string_free_to_bytes (g_steal_pointer (&html));
}

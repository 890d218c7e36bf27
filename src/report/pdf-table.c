/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "report/pdf-page.h"

#define TABLE_SIZE 8.5
#define TIGHT_TABLE_SIZE 7.0 /* the least that prints legibly */
#define CELL_PADDING 4.0
#define ROW_PADDING 1.2
#define WIDEST_CELL 170.0
#define MOST_CELL_LINES 6
#define LEAST_ROWS 4   /* below a table's head, before the page ends */
#define SHORT_TABLE 12 /* so few rows stay in one piece */
#define PANEL_GUTTER 14.0
#define MOST_PANELS 3

#define LINE_SEPARATOR "\u2028"

/* The columns of a table that fit across a page: the first, which names the row, and a run of
 * others. */
typedef struct {
  const EntBlock *table;
  double size;
  GArray *columns; /* of guint */
  double *widths;  /* of every column of the table, with padding */
  guint n_panels;  /* a long, narrow table runs on in panels side by side */
} Part;

static const EntTableColumn *
column_at (const EntBlock *table, guint index)
{
  return &g_array_index (table->columns, EntTableColumn, index);
}

/* Headings wrap between words. Returns the total. */
static double
measure_columns (const EntPage *page, Part *part)
{
  const EntBlock *table = part->table;
  double total = 0;

  for (guint i = 0; i < table->columns->len; i++) {
    g_auto (GStrv) words = g_strsplit (column_at (table, i)->heading, " ", -1);
    double width = 0;

    for (GStrv word = words; *word; word++)
      width = fmax (width, ent_type_measure (page->context, *word, (EntType){ part->size, TRUE }));
    for (guint row = 0; row < table->rows->len; row++)
      width = fmax (width, ent_type_measure (page->context, ((GStrv) table->rows->pdata[row])[i],
                                             (EntType){ part->size }));
    part->widths[i] = ceil (fmin (width, WIDEST_CELL)) + 2 * CELL_PADDING + 1;
    total += part->widths[i];
  }
  return total;
}

/* Takes the columns from `next` on that fit, and returns the first that is left. */
static guint
choose_columns (Part *part, guint next)
{
  double used = part->widths[0];

  g_array_set_size (part->columns, 1);
  for (; next < part->table->columns->len && used + part->widths[next] <= ENT_TEXT_WIDTH; next++) {
    g_array_append_val (part->columns, next);
    used += part->widths[next];
  }
  return next;
}

static double
panel_width (const Part *part)
{
  return (ENT_TEXT_WIDTH + PANEL_GUTTER) / part->n_panels - PANEL_GUTTER;
}

/* Each column's even share of the width that is left over. */
static double
spare_width (const Part *part)
{
  double spare = panel_width (part);

  for (guint i = 0; i < part->columns->len; i++)
    spare -= part->widths[g_array_index (part->columns, guint, i)];
  return spare / part->columns->len;
}

/* Keeps text clear of the figures to its left, and long headings apart. */
static double
cell_indent (const Part *part, guint index)
{
  gboolean crowded = index > 0 && !column_at (part->table, index)->numeric &&
                     column_at (part->table, index - 1)->numeric;

  if (index > 0 && column_at (part->table, index)->numeric)
    return CELL_PADDING + spare_width (part) / 4;
  return CELL_PADDING + (crowded ? spare_width (part) / 2 : 0);
}

/* The unit takes a line of its own, or Pango would break "(L/min)" after the slash. */
static PangoLayout *
set_heading (const EntPage *page, const char *heading, EntType type)
{
  g_autoptr (GString) text = g_string_new (heading);
  const char *unit = g_strrstr (heading, " (");

  if (unit) {
    g_string_erase (text, unit - heading, 1);
    g_string_insert (text, unit - heading, LINE_SEPARATOR);
  }
  return ent_type_set (page->context, text->str, type);
}

/* The row of headings if `cells` is NULL. */
static GPtrArray *
set_row (const EntPage *page, const Part *part, const char *const *cells)
{
  GPtrArray *layouts = g_ptr_array_new_with_free_func (g_object_unref);

  for (guint i = 0; i < part->columns->len; i++) {
    guint index = g_array_index (part->columns, guint, i);
    const EntTableColumn *column = column_at (part->table, index);
    double width =
        part->widths[index] + spare_width (part) - cell_indent (part, index) - CELL_PADDING;
    EntType type = { part->size, !cells, column->numeric ? PANGO_ALIGN_RIGHT : PANGO_ALIGN_LEFT,
                     width, MOST_CELL_LINES };

    g_ptr_array_add (layouts, cells ? ent_type_set (page->context, cells[index], type)
                                    : set_heading (page, column->heading, type));
  }
  return layouts;
}

static double
row_height (const GPtrArray *layouts)
{
  double height = 0;

  for (guint i = 0; i < layouts->len; i++)
    height = fmax (height, ent_type_height (layouts->pdata[i]));
  return height + 2 * ROW_PADDING;
}

static void
draw_row (EntPage *page, const Part *part, double x, const GPtrArray *layouts, gboolean is_head)
{
  double height = row_height (layouts);

  for (guint i = 0; i < layouts->len; i++) {
    PangoLayout *cell = layouts->pdata[i];
    guint index = g_array_index (part->columns, guint, i);
    double drop = is_head ? height - ROW_PADDING - ent_type_height (cell) : ROW_PADDING;

    ent_type_show (page->cr, cell, x + cell_indent (part, index), page->y + drop, ENT_INK);
    x += part->widths[index] + spare_width (part);
  }
  page->y += height;
}

static void
draw_rule (EntPage *page, const Part *part, double x, double thickness)
{
  ent_page_fill (page, (cairo_rectangle_t){ x, page->y, panel_width (part), thickness }, ENT_INK);
  page->y += thickness;
}

/* Draws the head and the rows from `first` to before `end`, or as many as the page holds. Returns
 * the first row that is left. */
static guint
draw_panel (EntPage *page, const Part *part, double x, guint first, guint end)
{
  g_autoptr (GPtrArray) head = set_row (page, part, NULL);
  guint next = first;

  draw_rule (page, part, x, 2 * ENT_HAIRLINE);
  page->y += ROW_PADDING;
  draw_row (page, part, x, head, TRUE);
  page->y += ROW_PADDING;
  draw_rule (page, part, x, ENT_HAIRLINE);
  for (; next < end; next++) {
    g_autoptr (GPtrArray) row = set_row (page, part, part->table->rows->pdata[next]);
    cairo_rectangle_t band = { x, page->y, panel_width (part), row_height (row) };

    if (next > first && band.y + band.height > ENT_PAGE_BOTTOM)
      break;
    if ((next - first) % 2)
      ent_page_fill (page, band, ENT_TINT);
    draw_row (page, part, x, row, FALSE);
  }
  draw_rule (page, part, x, 2 * ENT_HAIRLINE);
  return next;
}

/* Makes room for the caption, the head and some rows from `first` on. */
static void
draw_caption (EntPage *page, const Part *part, guint first, gboolean continued)
{
  const GPtrArray *rows = part->table->rows;
  g_autofree char *text =
      g_strdup_printf (continued ? _ ("Table %u, continued. %s") : _ ("Table %u. %s"),
                       page->n_tables, part->table->text ? part->table->text : "");
  g_autoptr (PangoLayout) caption = ent_type_set (
      page->context, text, (EntType){ TABLE_SIZE, FALSE, PANGO_ALIGN_LEFT, ENT_TEXT_WIDTH, 2 });
  g_autoptr (GPtrArray) head = set_row (page, part, NULL);
  g_autoptr (GPtrArray) row = set_row (page, part, rows->pdata[first]);
  guint together = rows->len <= SHORT_TABLE ? rows->len - first : LEAST_ROWS;

  ent_page_reserve (page, ent_type_height (caption) + ENT_BLOCK_GAP + row_height (head) +
                              together * row_height (row));
  ent_page_flow (page, caption, ENT_PAGE_LEFT, ENT_SOFT_INK);
  page->y += ENT_BLOCK_GAP / 3;
}

static void
draw_part (EntPage *page, const Part *part, gboolean continued)
{
  guint n_rows = part->table->rows->len;

  for (guint next = 0; next < n_rows;) {
    guint share = (n_rows - next + part->n_panels - 1) / part->n_panels;

    draw_caption (page, part, next, continued || next > 0);

    double top = page->y;
    double bottom = top;
    for (guint i = 0; i < part->n_panels && next < n_rows; i++) {
      page->y = top;
      next = draw_panel (page, part, ENT_PAGE_LEFT + i * (panel_width (part) + PANEL_GUTTER), next,
                         MIN (next + share, n_rows));
      bottom = fmax (bottom, page->y);
    }
    page->y = bottom + ENT_BLOCK_GAP / 2;
  }
}

void
ent_page_add_table (EntPage *page, const EntBlock *table)
{
  g_autoptr (GArray) columns = g_array_new (FALSE, TRUE, sizeof (guint));
  g_autofree double *widths = g_new0 (double, table->columns->len);
  g_autofree char *omission = ent_block_omission (table);
  Part part = { table, TABLE_SIZE, columns, widths, 1 };
  double width = measure_columns (page, &part);
  guint next = 1;

  if (table->rows->len > SHORT_TABLE)
    part.n_panels =
        CLAMP ((guint) ((ENT_TEXT_WIDTH + PANEL_GUTTER) / (width + PANEL_GUTTER)), 1, MOST_PANELS);
  if (width > ENT_TEXT_WIDTH) {
    part.size = TIGHT_TABLE_SIZE;
    measure_columns (page, &part);
  }
  page->n_tables++;
  do {
    gboolean continued = next > 1;

    next = choose_columns (&part, next);
    draw_part (page, &part, continued);
  } while (next < table->columns->len);

  if (omission) {
    g_autoptr (PangoLayout) note = ent_type_set (
        page->context, omission, (EntType){ .size = ENT_SMALL_SIZE, .width = ENT_TEXT_WIDTH });

    ent_page_flow (page, note, ENT_PAGE_LEFT, ENT_SOFT_INK);
  }
  page->y += ENT_BLOCK_GAP;
}

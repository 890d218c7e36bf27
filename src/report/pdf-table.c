/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "report/pdf-page.h"

#define TABLE_SIZE 8.5
#define TIGHT_TABLE_SIZE 7.0 /* the least that prints legibly */
#define CELL_PADDING 4.0
#define ROW_PADDING 1.2
#define WIDEST_CELL 170.0
#define MOST_CELL_LINES 6
#define LEAST_ROWS 3 /* below a table's head, before the page ends */

#define FACT_SIZE 9.0
#define FACT_PADDING 2.0
#define FACT_GUTTER 22.0

/* The columns of a table that fit across a page: the first, which names the row, and a run of
 * others. */
typedef struct {
  const EntBlock *table;
  double size;
  GArray *columns; /* of guint */
  double *widths;  /* of every column of the table, with padding */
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

/* The page's spare width is shared evenly. */
static double
cell_width (const Part *part, guint column)
{
  double spare = ENT_TEXT_WIDTH;

  for (guint i = 0; i < part->columns->len; i++)
    spare -= part->widths[g_array_index (part->columns, guint, i)];
  return part->widths[column] + spare / part->columns->len;
}

/* The row of headings if `cells` is NULL. */
static GPtrArray *
set_row (const EntPage *page, const Part *part, const char *const *cells)
{
  GPtrArray *layouts = g_ptr_array_new_with_free_func (g_object_unref);

  for (guint i = 0; i < part->columns->len; i++) {
    guint index = g_array_index (part->columns, guint, i);
    const EntTableColumn *column = column_at (part->table, index);
    EntType type = { part->size, !cells, column->numeric ? PANGO_ALIGN_RIGHT : PANGO_ALIGN_LEFT,
                     cell_width (part, index) - 2 * CELL_PADDING, MOST_CELL_LINES };

    g_ptr_array_add (layouts,
                     ent_type_set (page->context, cells ? cells[index] : column->heading, type));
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
draw_row (EntPage *page, const GPtrArray *layouts, gboolean is_head)
{
  double height = row_height (layouts);
  double x = ENT_PAGE_LEFT;

  for (guint i = 0; i < layouts->len; i++) {
    PangoLayout *cell = layouts->pdata[i];
    double drop = is_head ? height - ROW_PADDING - ent_type_height (cell) : ROW_PADDING;

    ent_type_show (page->cr, cell, x + CELL_PADDING, page->y + drop, ENT_INK);
    x += pango_units_to_double (pango_layout_get_width (cell)) + 2 * CELL_PADDING;
  }
  page->y += height;
}

static void
draw_rule (EntPage *page, double thickness)
{
  ent_page_fill (page, (cairo_rectangle_t){ ENT_PAGE_LEFT, page->y, ENT_TEXT_WIDTH, thickness },
                 ENT_INK);
  page->y += thickness;
}

static PangoLayout *
set_caption (const EntPage *page, const EntBlock *table, gboolean continued)
{
  g_autofree char *text = g_strdup_printf (continued ? _("Table %u, continued. %s")
                                                     : _("Table %u. %s"), page->n_tables,
                                                          table->text ? table->text : "");

  return ent_type_set (page->context, text,
                       (EntType){ TABLE_SIZE, FALSE, PANGO_ALIGN_LEFT, ENT_TEXT_WIDTH, 2 });
}

/* `below` is the room that must be left under it. */
static void
draw_head (EntPage *page, const Part *part, gboolean continued, double below)
{
  g_autoptr (PangoLayout) caption = set_caption (page, part->table, continued);
  g_autoptr (GPtrArray) head = set_row (page, part, NULL);

  ent_page_reserve (page, ent_type_height (caption) + row_height (head) + ENT_BLOCK_GAP + below);
  ent_page_flow (page, caption, ENT_PAGE_LEFT, ENT_SOFT_INK);
  page->y += 3;
  draw_rule (page, 2 * ENT_HAIRLINE);
  page->y += ROW_PADDING;
  draw_row (page, head, TRUE);
  page->y += ROW_PADDING;
  draw_rule (page, ENT_HAIRLINE);
}

static void
draw_part (EntPage *page, const Part *part, gboolean continued)
{
  const GPtrArray *rows = part->table->rows;

  for (guint i = 0; i < rows->len; i++) {
    g_autoptr (GPtrArray) row = set_row (page, part, rows->pdata[i]);
    double height = row_height (row);
    /* A short table stays in one piece. */
    guint together = rows->len < 3 * LEAST_ROWS ? rows->len : LEAST_ROWS;

    if (i == 0)
      draw_head (page, part, continued, together * height);
    else if (ent_page_reserve (page, height))
      draw_head (page, part, TRUE, height);
    if (i % 2)
      ent_page_fill (page, (cairo_rectangle_t){ ENT_PAGE_LEFT, page->y, ENT_TEXT_WIDTH, height },
                     ENT_TINT);
    draw_row (page, row, FALSE);
  }
  draw_rule (page, 2 * ENT_HAIRLINE);
  page->y += ENT_BLOCK_GAP / 2;
}

void
ent_page_add_table (EntPage *page, const EntBlock *table)
{
  g_autoptr (GArray) columns = g_array_new (FALSE, TRUE, sizeof (guint));
  g_autofree double *widths = g_new0 (double, table->columns->len);
  g_autofree char *omission = ent_block_omission (table);
  Part part = { table, TABLE_SIZE, columns, widths };
  guint next = 1;

  if (measure_columns (page, &part) > ENT_TEXT_WIDTH) {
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

/* A label on the left and its value on the right. */
typedef struct {
  PangoLayout *label;
  PangoLayout *value;
  gboolean wide; /* too long to share a line with another fact */
} Fact;

static void
fact_clear (gpointer data)
{
  Fact *fact = data;

  g_object_unref (fact->label);
  g_object_unref (fact->value);
}

static Fact
set_fact (const EntPage *page, const char *const *cells)
{
  g_autofree char *quantity = ent_fact_quantity (cells);
  EntType type = { .size = FACT_SIZE, .max_lines = MOST_CELL_LINES };
  double half = (ENT_TEXT_WIDTH - FACT_GUTTER) / 2;
  double label_width = ent_type_measure (page->context, cells[ENT_FACT_LABEL], type) + 1;
  double value_width = ent_type_measure (page->context, quantity, type) + 1;
  Fact fact = { .wide = label_width + 2 * CELL_PADDING + value_width > half };

  type.width = fmin (label_width, half);
  fact.label = ent_type_set (page->context, cells[ENT_FACT_LABEL], type);
  type.width = (fact.wide ? ENT_TEXT_WIDTH : half) - type.width - 2 * CELL_PADDING;
  type.align = PANGO_ALIGN_RIGHT;
  fact.value = ent_type_set (page->context, quantity, type);
  return fact;
}

static double
fact_height (const Fact *fact)
{
  return fmax (ent_type_height (fact->label), ent_type_height (fact->value)) + 2 * FACT_PADDING;
}

static void
draw_fact (const EntPage *page, const Fact *fact, double x, double height)
{
  double width = fact->wide ? ENT_TEXT_WIDTH : (ENT_TEXT_WIDTH - FACT_GUTTER) / 2;
  double value_x = x + width - pango_units_to_double (pango_layout_get_width (fact->value));

  ent_type_show (page->cr, fact->label, x, page->y + FACT_PADDING, ENT_SOFT_INK);
  ent_type_show (page->cr, fact->value, value_x, page->y + FACT_PADDING, ENT_INK);
  ent_page_fill (page, (cairo_rectangle_t){ x, page->y + height, width, ENT_HAIRLINE }, ENT_RULE);
}

/* Two columns, read down the first and then down the second. */
static void
draw_fact_columns (EntPage *page, const Fact *facts, guint count)
{
  guint n_rows = (count + 1) / 2;

  for (guint i = 0; i < n_rows; i++) {
    const Fact *right = i + n_rows < count ? &facts[i + n_rows] : NULL;
    double height = fmax (fact_height (&facts[i]), right ? fact_height (right) : 0);

    ent_page_reserve (page, i == 0 ? MIN (n_rows, 2 * LEAST_ROWS) * height : height);
    draw_fact (page, &facts[i], ENT_PAGE_LEFT, height);
    if (right)
      draw_fact (page, right, ENT_PAGE_LEFT + (ENT_TEXT_WIDTH + FACT_GUTTER) / 2, height);
    page->y += height;
  }
}

void
ent_page_add_facts (EntPage *page, const EntBlock *facts)
{
  g_autoptr (GArray) run = g_array_new (FALSE, FALSE, sizeof (Fact));

  g_array_set_clear_func (run, fact_clear);
  if (facts->text) {
    EntType type = { FACT_SIZE, TRUE, PANGO_ALIGN_LEFT, ENT_TEXT_WIDTH, 2 };
    g_autoptr (PangoLayout) title = ent_type_set (page->context, facts->text, type);
    guint n_rows = MIN ((facts->rows->len + 1) / 2, 2 * LEAST_ROWS);

    ent_page_reserve (page, ent_type_height (title) + n_rows * 2 * FACT_SIZE);
    ent_page_flow (page, title, ENT_PAGE_LEFT, ENT_INK);
  }
  for (guint i = 0; i < facts->rows->len; i++) {
    Fact fact = set_fact (page, facts->rows->pdata[i]);

    if (fact.wide) {
      draw_fact_columns (page, (const Fact *) run->data, run->len);
      g_array_set_size (run, 0);
      draw_fact_columns (page, &fact, 1);
      fact_clear (&fact);
    } else {
      g_array_append_val (run, fact);
    }
  }
  draw_fact_columns (page, (const Fact *) run->data, run->len);
  page->y += ENT_BLOCK_GAP;
}

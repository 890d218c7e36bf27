/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "report/pdf-page.h"

#define FACT_SIZE 9.0
#define FACT_PADDING 2.0
#define FACT_GUTTER 22.0
#define LABEL_GAP 8.0
#define MOST_LINES 6
#define ROWS_TOGETHER 6 /* a list no longer than this is never split between pages */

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
  EntType type = { .size = FACT_SIZE, .max_lines = MOST_LINES };
  double half = (ENT_TEXT_WIDTH - FACT_GUTTER) / 2;
  double label_width = ent_type_measure (page->context, cells[ENT_FACT_LABEL], type) + 1;
  double value_width = ent_type_measure (page->context, quantity, type) + 1;
  Fact fact = { .wide = label_width + LABEL_GAP + value_width > half };

  type.width = fmin (label_width, half);
  fact.label = ent_type_set (page->context, cells[ENT_FACT_LABEL], type);
  type.width = (fact.wide ? ENT_TEXT_WIDTH : half) - type.width - LABEL_GAP;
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

    ent_page_reserve (page, i == 0 ? MIN (n_rows, ROWS_TOGETHER) * height : height);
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
    guint n_rows = MIN ((facts->rows->len + 1) / 2, ROWS_TOGETHER);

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

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/result-widgets.h"

#include "app/review/result-table.h"
#include "app/widgets.h"
#include "report/chart-draw.h"

#define CHART_HEIGHT 250
#define CHART_FONT_SIZE 12.5

static GtkWidget *
new_card (const char *heading)
{
  GtkWidget *card = gtk_box_new (GTK_ORIENTATION_VERTICAL, 6);

  gtk_widget_add_css_class (card, "card");
  gtk_widget_add_css_class (card, "figure");
  if (heading)
    gtk_box_append (GTK_BOX (card), ent_label_new (heading, "heading"));
  return card;
}

static GtkWidget *
new_caption (const char *text)
{
  GtkWidget *caption = ent_label_new (text, "caption");

  gtk_widget_add_css_class (caption, "dim-label");
  return caption;
}

static GtkWidget *
new_headline (const char *const *fact)
{
  g_autofree char *title =
      *fact[ENT_FACT_UNIT] ? g_strdup_printf ("%s (%s)", fact[ENT_FACT_LABEL], fact[ENT_FACT_UNIT])
                           : g_strdup (fact[ENT_FACT_LABEL]);
  GtkWidget *card = new_card (NULL);

  gtk_box_set_spacing (GTK_BOX (card), 0);
  gtk_box_append (GTK_BOX (card), ent_label_new (fact[ENT_FACT_VALUE], "title-2"));
  gtk_box_append (GTK_BOX (card), new_caption (title));
  return card;
}

static GtkWidget *
new_headlines (const EntBlock *block)
{
  GtkWidget *grid = g_object_new (GTK_TYPE_GRID, "column-homogeneous", TRUE, "column-spacing", 8,
                                  "row-spacing", 8, NULL);
  int count = (int) block->rows->len;
  int columns = count == 4 ? 2 : 3;

  for (int i = 0; i < count; i++)
    gtk_grid_attach (GTK_GRID (grid), new_headline (block->rows->pdata[i]), i % columns,
                     i / columns, 1, 1);
  return grid;
}

static GtkWidget *
new_warning (const char *text)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 10);
  GtkWidget *label = ent_label_new (text, NULL);

  gtk_widget_set_hexpand (label, TRUE);
  gtk_widget_add_css_class (row, "caution");
  gtk_widget_add_css_class (row, "remark");
  gtk_box_append (GTK_BOX (row), gtk_image_new_from_icon_name ("dialog-warning-symbolic"));
  gtk_box_append (GTK_BOX (row), label);
  return row;
}

static GtkWidget *
new_facts (const EntBlock *block)
{
  GtkWidget *card = new_card (block->text);

  for (guint i = 0; i < block->rows->len; i++) {
    const char *const *fact = block->rows->pdata[i];
    g_autofree char *quantity = ent_fact_quantity (fact);
    GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
    GtkWidget *figure = ent_label_new (quantity, "numeric");

    g_object_set (figure, "xalign", 1.0, "justify", GTK_JUSTIFY_RIGHT, "hexpand", TRUE, NULL);
    gtk_box_append (GTK_BOX (row), ent_label_new (fact[ENT_FACT_LABEL], "dim-label"));
    gtk_box_append (GTK_BOX (row), figure);
    gtk_box_append (GTK_BOX (card), row);
  }
  return card;
}

static void
draw_chart (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer chart)
{
  EntChartLook look = { adw_style_manager_get_dark (adw_style_manager_get_default ()),
                        CHART_FONT_SIZE };

  ent_chart_draw (chart, cr, width, height, &look);
}

static GtkWidget *
new_chart (const EntChart *chart)
{
  GtkWidget *card = new_card (NULL);
  GtkWidget *area = g_object_new (GTK_TYPE_DRAWING_AREA, "content-height", CHART_HEIGHT,
                                  "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);

  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (area), draw_chart, (gpointer) chart, NULL);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark",
                           G_CALLBACK (gtk_widget_queue_draw), area, G_CONNECT_SWAPPED);
  ent_widget_set_label (area, chart->title);
  gtk_box_append (GTK_BOX (card), area);
  gtk_box_append (GTK_BOX (card), new_caption (chart->caption));
  return card;
}

static GtkWidget *
new_table (const EntBlock *block)
{
  GtkWidget *card = new_card (block->text);

  gtk_box_append (GTK_BOX (card), ent_result_table_new (block));
  return card;
}

static GtkWidget *
new_block (const EntBlock *block)
{
  switch (block->type) {
  case ENT_BLOCK_HEADING:
    return ent_label_new (block->text, "section");
  case ENT_BLOCK_WARNING:
    return new_warning (block->text);
  case ENT_BLOCK_HEADLINES:
    return new_headlines (block);
  case ENT_BLOCK_FACTS:
    return new_facts (block);
  case ENT_BLOCK_TABLE:
    return new_table (block);
  case ENT_BLOCK_CHART:
    return new_chart (block->chart);
  default:
    return ent_label_new (block->text, "body");
  }
}

/* The widgets of charts and tables point into their blocks, so they cannot be kept. */
static gboolean
can_stand_for (const EntBlock *old, const EntBlock *block)
{
  gboolean same = old->type == block->type && g_strcmp0 (old->text, block->text) == 0 &&
                  old->rows->len == block->rows->len && block->type != ENT_BLOCK_CHART &&
                  block->type != ENT_BLOCK_TABLE;

  for (guint i = 0; same && i < block->rows->len; i++)
    same = g_strv_equal (old->rows->pdata[i], block->rows->pdata[i]);
  return same;
}

void
ent_result_widgets_show (GtkBox *box, const GPtrArray *blocks, const GPtrArray *before)
{
  GtkWidget *previous = NULL;
  GtkWidget *old = gtk_widget_get_first_child (GTK_WIDGET (box));

  for (guint i = 0; i < blocks->len || old; i++) {
    GtkWidget *next = old ? gtk_widget_get_next_sibling (old) : NULL;

    if (old && i < blocks->len && can_stand_for (before->pdata[i], blocks->pdata[i])) {
      previous = old;
    } else {
      if (old)
        gtk_box_remove (box, old);
      if (i < blocks->len) {
        GtkWidget *widget = new_block (blocks->pdata[i]);

        gtk_box_insert_child_after (box, widget, previous);
        previous = widget;
      }
    }
    old = next;
  }
}

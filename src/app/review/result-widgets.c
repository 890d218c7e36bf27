/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/result-widgets.h"

#include "app/review/result-card.h"
#include "app/widgets.h"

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
  g_autofree char *title = ent_label_with_unit (fact[ENT_FACT_LABEL], fact[ENT_FACT_UNIT]);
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
  case ENT_BLOCK_CHART:
    return ent_result_card_new (block);
  default:
    return ent_label_new (block->text, "body");
  }
}

/* A card can show new numbers. Other widgets are kept only if they say the same. */
static gboolean
can_stand_for (const EntBlock *old, const EntBlock *block)
{
  if (old->type != block->type)
    return FALSE;
  if (block->type == ENT_BLOCK_CHART)
    return g_strcmp0 (old->chart->title, block->chart->title) == 0;
  if (block->type == ENT_BLOCK_TABLE)
    return g_strcmp0 (old->text, block->text) == 0;

  gboolean same = g_strcmp0 (old->text, block->text) == 0 && old->rows->len == block->rows->len;
  for (guint i = 0; same && i < block->rows->len; i++)
    same = g_strv_equal (old->rows->pdata[i], block->rows->pdata[i]);
  return same;
}

/* `spare` holds the widget for each of `before`, or NULL once it has been taken. */
static GtkWidget *
take_widget (GPtrArray *spare, const GPtrArray *before, const EntBlock *block)
{
  for (guint i = 0; before && i < MIN (spare->len, before->len); i++)
    if (spare->pdata[i] && can_stand_for (before->pdata[i], block))
      return g_steal_pointer (&spare->pdata[i]);
  return NULL;
}

void
ent_result_widgets_show (GtkBox *box, const GPtrArray *blocks, const GPtrArray *before)
{
  g_autoptr (GPtrArray) spare = g_ptr_array_new ();
  GtkWidget *previous = NULL;

  for (GtkWidget *old = gtk_widget_get_first_child (GTK_WIDGET (box)); old;
       old = gtk_widget_get_next_sibling (old))
    g_ptr_array_add (spare, old);
  for (guint i = 0; i < blocks->len; i++) {
    GtkWidget *widget = take_widget (spare, before, blocks->pdata[i]);

    if (ENT_IS_RESULT_CARD (widget))
      ent_result_card_show (ENT_RESULT_CARD (widget), blocks->pdata[i]);
    if (!widget)
      gtk_box_insert_child_after (box, widget = new_block (blocks->pdata[i]), previous);
    else if (gtk_widget_get_prev_sibling (widget) != previous)
      gtk_box_reorder_child_after (box, widget, previous);
    previous = widget;
  }
  for (guint i = 0; i < spare->len; i++)
    if (spare->pdata[i])
      gtk_box_remove (box, spare->pdata[i]);
}

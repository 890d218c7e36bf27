/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sessions/study-sheet.h"

#include "app/review/result-widgets.h"

#define SPACING 8
#define CHARTS_ACROSS 3

static GtkWidget *
new_stack_of (const GPtrArray *blocks)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, SPACING);

  ent_result_widgets_show (GTK_BOX (box), blocks, NULL);
  return box;
}

static GtkWidget *
new_gallery (const GPtrArray *blocks)
{
  GtkWidget *grid = g_object_new (GTK_TYPE_GRID, "column-homogeneous", TRUE, "column-spacing",
                                  SPACING, "row-spacing", SPACING, NULL);
  int count = 0;

  for (guint i = 0; i < blocks->len; i++) {
    if (((EntBlock *) blocks->pdata[i])->type != ENT_BLOCK_CHART)
      continue;

    GtkWidget *card = new_stack_of (&(GPtrArray){ blocks->pdata + i, 1 });

    gtk_widget_set_vexpand (gtk_widget_get_first_child (card), TRUE);
    gtk_grid_attach (GTK_GRID (grid), card, count % CHARTS_ACROSS, count / CHARTS_ACROSS, 1, 1);
    count++;
  }
  return grid;
}

GtkWidget *
ent_study_sheet_new (const GPtrArray *blocks)
{
  GtkWidget *sheet = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                   SPACING, "valign", GTK_ALIGN_START, NULL);
  g_autoptr (GPtrArray) lead = g_ptr_array_new ();
  g_autoptr (GPtrArray) rest = g_ptr_array_new ();
  gboolean past_lead = FALSE;

  for (guint i = 0; i < blocks->len; i++) {
    EntBlock *block = blocks->pdata[i];

    if (block->type == ENT_BLOCK_CHART || (!past_lead && block->type == ENT_BLOCK_HEADING))
      continue;
    if (!past_lead && block->type == ENT_BLOCK_TABLE)
      g_ptr_array_insert (lead, MIN ((int) lead->len, 1), block);
    else
      g_ptr_array_add (past_lead ? rest : lead, block);
    past_lead |= block->type == ENT_BLOCK_TABLE;
  }
  gtk_widget_add_css_class (sheet, "padded");
  gtk_box_append (GTK_BOX (sheet), new_stack_of (lead));
  gtk_box_append (GTK_BOX (sheet), new_gallery (blocks));
  gtk_box_append (GTK_BOX (sheet), new_stack_of (rest));
  return sheet;
}

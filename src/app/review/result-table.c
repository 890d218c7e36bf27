/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/result-table.h"

#include <glib/gi18n-lib.h>

#include "app/widgets.h"

#define PAGE_ROWS 12
/* So few rows fit a narrow pane better as columns. */
#define MOST_ROWS_TURNED 3

typedef struct {
  const EntBlock *table;
  GtkScrolledWindow *window;
} Pager;

static GtkWidget *
new_heading (const EntTableColumn *column, gboolean turned)
{
  GtkWidget *label = ent_label_new (column->heading, "dim-label");

  g_object_set (label, "hexpand", TRUE, "wrap-mode", PANGO_WRAP_WORD, NULL);
  if (!turned) {
    gtk_widget_add_css_class (label, "caption");
    g_object_set (label, "xalign", column->numeric ? 1.0 : 0.0, "yalign", 1.0, "justify",
                  column->numeric ? GTK_JUSTIFY_RIGHT : GTK_JUSTIFY_LEFT, NULL);
  }
  return label;
}

static GtkWidget *
new_cell (const char *text, gboolean at_right)
{
  GtkWidget *label = ent_label_new (text, "numeric");

  g_object_set (label, "xalign", at_right ? 1.0 : 0.0, "wrap", FALSE, NULL);
  return label;
}

static void
attach (GtkGrid *grid, GtkWidget *cell, int column, int row, gboolean turned)
{
  gtk_grid_attach (grid, cell, turned ? row : column, turned ? column : row, 1, 1);
}

static void
show_page (Pager *pager, guint page)
{
  const GPtrArray *rows = pager->table->rows;
  gboolean turned = rows->len <= MOST_ROWS_TURNED;
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "column-spacing", 12, "row-spacing", 4, NULL);
  guint first = page * PAGE_ROWS;

  for (int c = 0; c < (int) pager->table->columns->len; c++) {
    const EntTableColumn *column = &g_array_index (pager->table->columns, EntTableColumn, c);

    attach (grid, new_heading (column, turned), c, 0, turned);
    for (int r = 0; r < PAGE_ROWS && first + r < rows->len; r++) {
      GStrv cells = rows->pdata[first + r];

      attach (grid, new_cell (cells[c], turned || column->numeric), c, r + 1, turned);
    }
  }
  gtk_scrolled_window_set_child (pager->window, GTK_WIDGET (grid));
}

static void
on_page_chosen (GtkSpinButton *chooser, Pager *pager)
{
  show_page (pager, gtk_spin_button_get_value_as_int (chooser) - 1);
}

static GtkWidget *
new_page_chooser (Pager *pager, guint n_pages)
{
  g_autofree char *text = g_strdup_printf (_ ("of %u"), n_pages);
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *chooser = gtk_spin_button_new_with_range (1, n_pages, 1);

  gtk_widget_set_halign (row, GTK_ALIGN_END);
  ent_widget_set_label (chooser, _ ("Page"));
  g_signal_connect (chooser, "value-changed", G_CALLBACK (on_page_chosen), pager);
  gtk_box_append (GTK_BOX (row), gtk_label_new (_ ("Page")));
  gtk_box_append (GTK_BOX (row), chooser);
  gtk_box_append (GTK_BOX (row), gtk_label_new (text));
  return row;
}

GtkWidget *
ent_result_table_new (const EntBlock *table)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 8);
  guint n_pages = (table->rows->len + PAGE_ROWS - 1) / PAGE_ROWS;
  Pager *pager = g_new (Pager, 1);

  pager->table = table;
  pager->window = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "vscrollbar-policy", GTK_POLICY_NEVER,
                                "overlay-scrolling", FALSE, NULL);
  g_object_set_data_full (G_OBJECT (box), "ent-pager", pager, g_free);
  show_page (pager, 0);
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (pager->window));
  if (n_pages > 1)
    gtk_box_append (GTK_BOX (box), new_page_chooser (pager, n_pages));
  return box;
}

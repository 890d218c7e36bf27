/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/result-table.h"

#include <glib/gi18n-lib.h>

#include "app/widgets.h"

#define PAGE_ROWS 12
#define CELL_SPACING 12

struct _EntResultTable {
  GtkBox parent_instance;
  GtkBox *head;
  GtkListBox *rows;
  GtkWidget *scrollbar;
  GtkWidget *pager;
  GtkAdjustment *page; /* from 1 */
  GtkLabel *extent;

  EntResult *result; /* owns the table */
  const EntItem *table;
  char *layout;    /* the columns that the widgets were made for */
  double selected; /* the start of the selected row, or NaN */
  gboolean filling;
};

G_DEFINE_FINAL_TYPE (EntResultTable, ent_result_table, GTK_TYPE_BOX)

static guint
first_row (EntResultTable *self)
{
  return ((guint) gtk_adjustment_get_value (self->page) - 1) * PAGE_ROWS;
}

static void
fill_row (EntResultTable *self, GtkListBoxRow *row, guint index)
{
  g_auto (GStrv) cells = ent_table_cells (self->table, index);
  GtkWidget *label = gtk_widget_get_first_child (gtk_list_box_row_get_child (row));

  for (GStrv cell = cells; *cell; cell++, label = gtk_widget_get_next_sibling (label))
    if (!g_str_equal (*cell, gtk_label_get_text (GTK_LABEL (label))))
      gtk_label_set_text (GTK_LABEL (label), *cell);
  if (ent_table_span (self->table, index).start == self->selected)
    gtk_list_box_select_row (self->rows, row);
}

static void
fill_page (EntResultTable *self)
{
  if (self->filling)
    return;

  guint n_rows = self->table->children->len;
  guint first = first_row (self);
  g_autofree char *extent =
      g_strdup_printf (_ ("Rows %u–%u of %u"), first + 1, MIN (first + PAGE_ROWS, n_rows), n_rows);
  GtkListBoxRow *row;

  self->filling = TRUE;
  gtk_list_box_unselect_all (self->rows);
  for (int i = 0; (row = gtk_list_box_get_row_at_index (self->rows, i)); i++) {
    gtk_widget_set_visible (GTK_WIDGET (row), first + i < n_rows);
    if (first + i < n_rows)
      fill_row (self, row, first + i);
  }
  ent_label_show (self->extent, extent);
  self->filling = FALSE;
}

static void
on_row_chosen (EntResultTable *self, GtkListBoxRow *row)
{
  if (!row || self->filling)
    return;

  EntSpan span = ent_table_span (self->table, first_row (self) + gtk_list_box_row_get_index (row));
  self->selected = span.start;
  if (isfinite (span.start))
    gtk_widget_activate_action (GTK_WIDGET (self), "review.show", "(dd)", span.start, span.end);
}

static void
on_width_changed (EntResultTable *self, GtkAdjustment *across)
{
  gboolean scrolls = gtk_adjustment_get_upper (across) > gtk_adjustment_get_page_size (across);

  if (self->scrollbar)
    g_object_set (self->scrollbar, "opacity", scrolls ? 1.0 : 0.0, "can-target", scrolls, NULL);
}

/* The arrow keys go on from one page to the next. */
static gboolean
on_end_reached (EntResultTable *self, GtkDirectionType direction)
{
  int step = (direction == GTK_DIR_DOWN) - (direction == GTK_DIR_UP);
  guint before = first_row (self);

  gtk_adjustment_set_value (self->page, gtk_adjustment_get_value (self->page) + step);
  if (first_row (self) == before)
    return FALSE;

  GtkListBoxRow *row = gtk_list_box_get_row_at_index (self->rows, step > 0 ? 0 : PAGE_ROWS - 1);
  gtk_widget_grab_focus (GTK_WIDGET (row));
  gtk_list_box_select_row (self->rows, row);
  return TRUE;
}

static GtkWidget *
new_label (const EntTableColumn *column, GtkSizeGroup *widths)
{
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "xalign", column->numeric ? 1.0 : 0.0, "hexpand", TRUE, NULL);

  gtk_size_group_add_widget (widths, label);
  return label;
}

/* The unit takes a line of its own, and so does the second half of a long name. */
static char *
break_heading (const char *heading)
{
  char *text = g_strdup (heading);
  char *unit = g_strrstr (text, " (");
  char *end = unit ? unit : text + strlen (text);
  char *space = end - text > 11 ? strchr (text + (end - text) / 3, ' ') : NULL;

  if (space && g_unichar_ispunct (g_utf8_get_char (space + 1)))
    space = strchr (space + 1, ' ');
  if (space)
    *space = '\n';
  if (unit)
    *unit = '\n';
  return text;
}

static void
add_column (EntResultTable *self, const EntTableColumn *column)
{
  g_autoptr (GtkSizeGroup) widths = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  g_autofree char *text = break_heading (column->heading);
  GtkWidget *heading = new_label (column, widths);
  GtkListBoxRow *row;

  g_object_set (heading, "label", text, "yalign", 1.0, "justify",
                column->numeric ? GTK_JUSTIFY_RIGHT : GTK_JUSTIFY_LEFT, NULL);
  gtk_box_append (self->head, heading);
  for (int i = 0; (row = gtk_list_box_get_row_at_index (self->rows, i)); i++)
    gtk_box_append (GTK_BOX (gtk_list_box_row_get_child (row)), new_label (column, widths));
}

static void
make_widgets (EntResultTable *self, const GArray *columns, guint n_rows)
{
  GtkListBoxRow *row;

  ent_box_empty (self->head);
  while ((row = gtk_list_box_get_row_at_index (self->rows, 0)))
    gtk_list_box_remove (self->rows, GTK_WIDGET (row));
  for (guint i = 0; i < n_rows; i++)
    gtk_list_box_append (self->rows, gtk_box_new (GTK_ORIENTATION_HORIZONTAL, CELL_SPACING));
  for (guint i = 0; i < columns->len; i++)
    add_column (self, &g_array_index (columns, EntTableColumn, i));
}

static char *
describe_layout (const GArray *columns, guint n_rows)
{
  GString *layout = g_string_new (NULL);

  g_string_append_printf (layout, "%u", n_rows);
  for (guint i = 0; i < columns->len; i++)
    g_string_append_printf (layout, "\n%s", g_array_index (columns, EntTableColumn, i).heading);
  return g_string_free (layout, FALSE);
}

void
ent_result_table_show (EntResultTable *self, const EntBlock *block)
{
  guint n_rows = block->table->children->len;
  guint n_pages = (n_rows + PAGE_ROWS - 1) / PAGE_ROWS;
  g_autoptr (EntResult) earlier = self->result;
  g_autofree char *earlier_layout = self->layout;
  gboolean timed = block->result->recording && isfinite (ent_table_span (block->table, 0).start);

  self->result = ent_result_ref (block->result);
  self->table = block->table;
  self->layout = describe_layout (block->columns, MIN (n_rows, PAGE_ROWS));
  self->filling = TRUE;
  if (g_strcmp0 (earlier_layout, self->layout) != 0)
    make_widgets (self, block->columns, MIN (n_rows, PAGE_ROWS));
  gtk_adjustment_set_upper (self->page, n_pages);
  gtk_adjustment_set_value (self->page, fmin (gtk_adjustment_get_value (self->page), n_pages));
  gtk_list_box_set_selection_mode (self->rows, timed ? GTK_SELECTION_SINGLE : GTK_SELECTION_NONE);
  gtk_widget_set_visible (self->pager, n_pages > 1);
  ent_widget_set_label (GTK_WIDGET (self->rows), block->text ? block->text : "");
  self->filling = FALSE;
  fill_page (self);
}

static void
ent_result_table_finalize (GObject *object)
{
  EntResultTable *self = ENT_RESULT_TABLE (object);

  g_clear_pointer (&self->result, ent_result_unref);
  g_free (self->layout);
  G_OBJECT_CLASS (ent_result_table_parent_class)->finalize (object);
}

static void
ent_result_table_class_init (EntResultTableClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_result_table_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("result-table.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntResultTable, head);
  gtk_widget_class_bind_template_child (widget_class, EntResultTable, rows);
  gtk_widget_class_bind_template_child (widget_class, EntResultTable, scrollbar);
  gtk_widget_class_bind_template_child (widget_class, EntResultTable, pager);
  gtk_widget_class_bind_template_child (widget_class, EntResultTable, page);
  gtk_widget_class_bind_template_child (widget_class, EntResultTable, extent);
  gtk_widget_class_bind_template_callback (widget_class, fill_page);
  gtk_widget_class_bind_template_callback (widget_class, on_width_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_row_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_end_reached);
}

/* Otherwise the page around the table stops scrolling when the table comes under the pointer. */
static void
let_wheel_pass (GtkWidget *scroller)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (scroller);

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++) {
    g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);

    if (GTK_IS_EVENT_CONTROLLER_SCROLL (controller))
      g_object_set (controller, "flags", GTK_EVENT_CONTROLLER_SCROLL_HORIZONTAL, NULL);
  }
}

static void
ent_result_table_init (EntResultTable *self)
{
  self->selected = NAN;
  self->filling = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  let_wheel_pass (gtk_widget_get_first_child (GTK_WIDGET (self)));
}

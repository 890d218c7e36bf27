/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sessions/columns.h"

#include <glib/gi18n-lib.h>

#include "app/sessions/item.h"
#include "core/text.h"

typedef enum {
  SUBJECT,
  DATE,
  LENGTH,
  MODULES,
  TRIALS,
  QUALITY,
  FILE_NAME,
  N_COLUMNS
} Column;

static const struct {
  const char *title;
  int width;
  gboolean expands;
  gboolean numeric;
} columns[N_COLUMNS] = {
  { N_ ("Subject"), 130 },
  { N_ ("Date"), 150 },
  { N_ ("Length"), 80, FALSE, TRUE },
  { N_ ("Modules"), 270, TRUE },
  { N_ ("Trials"), 70, FALSE, TRUE },
  { N_ ("Quality"), 290, TRUE },
  { N_ ("File"), 230, TRUE },
};

static char *
cell_text (const EntEntry *entry, Column column)
{
  g_autofree char *name = NULL;

  switch (column) {
  case SUBJECT:
    return g_strdup (entry->subject);
  case DATE:
    return ent_entry_date (entry);
  case LENGTH:
    return isnan (entry->duration) ? g_strdup ("") : ent_format_duration (entry->duration);
  case MODULES:
    return entry->simulated ? g_strdup_printf (_ ("Simulated: %s"), entry->modules)
                            : g_strdup (entry->modules);
  case TRIALS:
    return entry->state < ENT_ENTRY_INTERRUPTED ? g_strdup_printf ("%u", entry->n_trials)
                                                : g_strdup ("");
  case QUALITY:
    return g_strdup (entry->quality);
  default:
    name = g_filename_display_basename (entry->path);
    return ent_printable (name);
  }
}

/* What orders the rows before their text does. */
static double
rank (const EntEntry *entry, Column column)
{
  switch (column) {
  case LENGTH:
    return fmax (entry->duration, -1);
  case TRIALS:
    return entry->n_trials;
  case QUALITY:
    return entry->state;
  default:
    return 0;
  }
}

static char *
sort_key (EntSessionItem *item, Column column)
{
  const EntEntry *entry = ent_session_item_entry (item);
  g_autofree char *text = cell_text (entry, column);

  return g_utf8_collate_key_for_filename (text, -1);
}

static int
compare (gconstpointer a, gconstpointer b, gpointer data)
{
  Column column = GPOINTER_TO_INT (data);
  const EntEntry *one = ent_session_item_entry ((gpointer) a);
  const EntEntry *other = ent_session_item_entry ((gpointer) b);
  double lead = rank (one, column) - rank (other, column);

  if (lead != 0 || columns[column].numeric)
    return (lead > 0) - (lead < 0);
  if (column == DATE)
    return gtk_ordering_from_cmpfunc (strcmp (one->start_time, other->start_time));

  g_autofree char *one_key = sort_key ((gpointer) a, column);
  g_autofree char *other_key = sort_key ((gpointer) b, column);
  return gtk_ordering_from_cmpfunc (strcmp (one_key, other_key));
}

static void
show_state (GtkWidget *label, const EntEntry *entry)
{
  static const char *const icons[] = { "emblem-ok-symbolic", "dialog-warning-symbolic",
                                       "document-revert-symbolic", "dialog-error-symbolic" };
  GtkWidget *button = gtk_widget_get_next_sibling (label);

  gtk_image_set_from_icon_name (GTK_IMAGE (gtk_widget_get_prev_sibling (label)),
                                icons[entry->state]);
  gtk_widget_set_visible (button, entry->state == ENT_ENTRY_INTERRUPTED);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "^ay", entry->path);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "sessions.recover");
}

static void
fill (GtkListItem *cell)
{
  const EntEntry *entry = ent_session_item_entry (gtk_list_item_get_item (cell));
  GtkWidget *label = g_object_get_data (G_OBJECT (cell), "label");
  Column column = GPOINTER_TO_INT (g_object_get_data (G_OBJECT (cell), "column"));
  g_autofree char *text = cell_text (entry, column);
  g_autofree char *path = g_filename_display_name (entry->path);

  gtk_label_set_text (GTK_LABEL (label), *text ? text : "–");
  if (column == FILE_NAME || column == QUALITY || column == MODULES)
    gtk_widget_set_tooltip_text (label, column == FILE_NAME ? path : text);
  if (column == QUALITY)
    show_state (label, entry);
}

static void
on_setup (GtkListItemFactory *factory, GtkListItem *cell, gpointer data)
{
  Column column = GPOINTER_TO_INT (data);
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "xalign", 0.0, NULL);
  GtkWidget *child = label;

  gtk_widget_add_css_class (label, "numeric");
  if (column == QUALITY) {
    child = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
    gtk_box_append (GTK_BOX (child), gtk_image_new ());
    gtk_box_append (GTK_BOX (child), label);
    gtk_box_append (GTK_BOX (child), gtk_button_new_with_label (_ ("Recover")));
  }
  g_object_set_data (G_OBJECT (cell), "label", label);
  g_object_set_data (G_OBJECT (cell), "column", data);
  gtk_list_item_set_child (cell, child);
}

static void
on_bind (GtkListItemFactory *factory, GtkListItem *cell)
{
  g_signal_connect_object (gtk_list_item_get_item (cell), "changed", G_CALLBACK (fill), cell,
                           G_CONNECT_SWAPPED);
  fill (cell);
}

static void
on_unbind (GtkListItemFactory *factory, GtkListItem *cell)
{
  if (gtk_list_item_get_item (cell))
    g_signal_handlers_disconnect_by_data (gtk_list_item_get_item (cell), cell);
}

void
ent_session_columns_add (GtkColumnView *view)
{
  for (int c = 0; c < N_COLUMNS; c++) {
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
    g_autoptr (GtkColumnViewColumn) column =
        gtk_column_view_column_new (_ (columns[c].title), factory);
    g_autoptr (GtkSorter) sorter =
        GTK_SORTER (gtk_custom_sorter_new (compare, GINT_TO_POINTER (c), NULL));

    g_signal_connect (factory, "setup", G_CALLBACK (on_setup), GINT_TO_POINTER (c));
    g_signal_connect (factory, "bind", G_CALLBACK (on_bind), NULL);
    g_signal_connect (factory, "unbind", G_CALLBACK (on_unbind), NULL);
    g_object_set (column, "sorter", sorter, "resizable", TRUE, "fixed-width", columns[c].width,
                  "expand", columns[c].expands, NULL);
    gtk_column_view_append_column (view, column);
    if (c == DATE)
      gtk_column_view_sort_by_column (view, column, GTK_SORT_DESCENDING);
  }
}

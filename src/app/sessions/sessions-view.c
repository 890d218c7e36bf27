/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sessions/sessions-view.h"

#include <glib/gi18n-lib.h>

#include "app/chooser.h"
#include "app/rig/recovery-row.h"
#include "app/sessions/columns.h"
#include "app/sessions/shelf.h"
#include "app/sessions/study-pane.h"
#include "app/widgets.h"

struct _EntSessionsView {
  GtkBox parent_instance;
  GtkEditable *session_search;
  GtkLabel *folder_label;
  GtkLabel *count_label;
  GtkWidget *home_button;
  GtkSpinner *reading_spinner;
  GtkBox *recoveries;
  GtkStack *list_pages;
  GtkColumnView *session_list;
  EntStudyPane *study_pane;
  EntShelf *shelf;
  GtkFilter *filter;
  GtkSelectionModel *selection;
  char *home; /* the station's folder */
};

G_DEFINE_FINAL_TYPE (EntSessionsView, ent_sessions_view, GTK_TYPE_BOX)

static EntEntry *
entry_at (EntSessionsView *self, guint position)
{
  g_autoptr (EntSessionItem) item =
      g_list_model_get_item (G_LIST_MODEL (self->selection), position);

  return ent_session_item_entry (item);
}

static gboolean
is_at_home (EntSessionsView *self)
{
  const GPtrArray *roots = ent_shelf_roots (self->shelf);

  return roots->len == 0 || (roots->len == 1 && g_str_equal (roots->pdata[0], self->home));
}

static void
show_place (EntSessionsView *self)
{
  const GPtrArray *roots = ent_shelf_roots (self->shelf);
  g_autofree char *name = g_filename_display_basename (roots->pdata[0]);
  g_autofree char *path = g_filename_display_name (roots->pdata[0]);
  g_autofree char *several = g_strdup_printf (_ ("%s and %u more"), name, roots->len - 1);

  gtk_label_set_text (self->folder_label, roots->len > 1 ? several : name);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->folder_label), path);
  gtk_widget_set_visible (self->home_button, !is_at_home (self));
}

static char *
count_text (guint n_all, guint n_shown, guint n_selected)
{
  GString *text = g_string_new (NULL);

  if (n_shown < n_all)
    g_string_printf (text, _ ("%u of "), n_shown);
  g_string_append_printf (text, g_dngettext (GETTEXT_PACKAGE, "%u session", "%u sessions", n_all),
                          n_all);
  if (n_selected > 1)
    g_string_append_printf (text, _ (", %u selected"), n_selected);
  else if (n_shown > 1)
    g_string_append (text, _ (". Select several for a study."));
  return g_string_free (text, FALSE);
}

static void
refresh (EntSessionsView *self)
{
  guint n_all = g_list_model_get_n_items (ent_shelf_items (self->shelf));
  guint n_shown = g_list_model_get_n_items (G_LIST_MODEL (self->selection));
  gboolean reading = ent_shelf_is_reading (self->shelf);
  g_autoptr (GPtrArray) selected = g_ptr_array_new ();

  for (guint i = 0; i < n_shown; i++)
    if (gtk_selection_model_is_selected (self->selection, i))
      g_ptr_array_add (selected, entry_at (self, i));

  g_autofree char *count = count_text (n_all, n_shown, selected->len);
  gtk_label_set_text (self->count_label, n_all > 0 ? count : "");
  gtk_spinner_set_spinning (self->reading_spinner, reading);
  gtk_stack_set_visible_child_name (self->list_pages, n_shown > 0 || reading ? "list"
                                                      : n_all > 0            ? "no-match"
                                                                             : "empty");
  gtk_widget_set_visible (GTK_WIDGET (self->study_pane), selected->len > 1);
  if (selected->len < 2)
    g_ptr_array_set_size (selected, 0);
  ent_study_pane_set_entries (self->study_pane, selected);
}

static gboolean
matches (gpointer item, gpointer search)
{
  const char *query = gtk_editable_get_text (search);

  return !*query || ent_entry_matches (ent_session_item_entry (item), query);
}

static void
on_search_changed (EntSessionsView *self)
{
  gtk_filter_changed (self->filter, GTK_FILTER_CHANGE_DIFFERENT);
  refresh (self);
}

static void
on_search_stopped (EntSessionsView *self)
{
  gtk_editable_set_text (self->session_search, "");
}

/* An item that changed may belong elsewhere in the order, or outside the search. */
static void
on_shelf_changed (EntSessionsView *self)
{
  if (!ent_shelf_is_reading (self->shelf)) {
    gtk_filter_changed (self->filter, GTK_FILTER_CHANGE_DIFFERENT);
    gtk_sorter_changed (gtk_column_view_get_sorter (self->session_list),
                        GTK_SORTER_CHANGE_DIFFERENT);
  }
  show_place (self);
  refresh (self);
}

static void
recover (EntSessionsView *self, const char *journal)
{
  for (GtkWidget *row = gtk_widget_get_first_child (GTK_WIDGET (self->recoveries)); row;
       row = gtk_widget_get_next_sibling (row))
    if (gtk_widget_get_visible (row) &&
        g_str_equal (ent_recovery_row_journal (ENT_RECOVERY_ROW (row)), journal))
      return;

  GtkWidget *row = ent_recovery_row_new (journal);
  gtk_box_prepend (self->recoveries, row);
  ent_recovery_row_recover (ENT_RECOVERY_ROW (row), NULL);
}

static void
on_activated (EntSessionsView *self, guint position)
{
  const EntEntry *entry = entry_at (self, position);

  if (entry->state == ENT_ENTRY_INTERRUPTED)
    recover (self, entry->path);
  else
    gtk_widget_activate_action (GTK_WIDGET (self), "win.review", "^ay", entry->path);
}

static void
on_mapped_or_not (EntSessionsView *self)
{
  if (self->shelf)
    ent_shelf_set_awake (self->shelf, gtk_widget_get_mapped (GTK_WIDGET (self)));
}

static void
on_station_changed (EntSessionsView *self, EntStation *station)
{
  if (!self->shelf || g_strcmp0 (self->home, ent_station_folder (station)) == 0)
    return;

  gboolean follows = is_at_home (self);
  g_free (self->home);
  self->home = g_strdup (ent_station_folder (station));
  if (follows)
    ent_shelf_set_root (self->shelf, self->home);
}

static void
show_folder (gpointer view, GFile **files, int n_files)
{
  g_autofree char *path = ent_file_name (files[0]);

  ent_shelf_set_root (ENT_SESSIONS_VIEW (view)->shelf, path);
}

static void
perform (GtkWidget *widget, const char *action, GVariant *parameter)
{
  EntSessionsView *self = ENT_SESSIONS_VIEW (widget);
  const char *first = ent_shelf_roots (self->shelf)->pdata[0];

  if (g_str_equal (action, "sessions.recover"))
    recover (self, g_variant_get_bytestring (parameter));
  else if (g_str_equal (action, "sessions.home"))
    ent_shelf_set_root (self->shelf, self->home);
  else if (g_str_equal (action, "sessions.select-all"))
    gtk_selection_model_select_all (self->selection);
  else if (g_str_equal (action, "sessions.search"))
    gtk_widget_grab_focus (GTK_WIDGET (self->session_search));
  else
    ent_choose (self, _ ("Show Another Folder"), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, first, NULL,
                show_folder);
}

static void
ent_sessions_view_dispose (GObject *object)
{
  EntSessionsView *self = ENT_SESSIONS_VIEW (object);

  if (self->shelf) {
    g_signal_handlers_disconnect_by_data (self->selection, self);
    g_signal_handlers_disconnect_by_data (self->session_search, self);
    gtk_column_view_set_model (self->session_list, NULL);
  }
  g_clear_object (&self->shelf);
  g_clear_object (&self->selection);
  g_clear_pointer (&self->home, g_free);
  G_OBJECT_CLASS (ent_sessions_view_parent_class)->dispose (object);
}

static void
ent_sessions_view_class_init (EntSessionsViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = ent_sessions_view_dispose;
  g_type_ensure (ENT_TYPE_STUDY_PANE);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("sessions-view.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntSessionsView, session_search);
  gtk_widget_class_bind_template_child (widget_class, EntSessionsView, folder_label);
  gtk_widget_class_bind_template_child (widget_class, EntSessionsView, count_label);
  gtk_widget_class_bind_template_child (widget_class, EntSessionsView, home_button);
  gtk_widget_class_bind_template_child (widget_class, EntSessionsView, reading_spinner);
  gtk_widget_class_bind_template_child (widget_class, EntSessionsView, recoveries);
  gtk_widget_class_bind_template_child (widget_class, EntSessionsView, list_pages);
  gtk_widget_class_bind_template_child (widget_class, EntSessionsView, session_list);
  gtk_widget_class_bind_template_child (widget_class, EntSessionsView, study_pane);
  gtk_widget_class_bind_template_callback (widget_class, on_search_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_search_stopped);
  gtk_widget_class_bind_template_callback (widget_class, on_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_mapped_or_not);
  gtk_widget_class_install_action (widget_class, "sessions.recover", "ay", perform);
  gtk_widget_class_install_action (widget_class, "sessions.home", NULL, perform);
  gtk_widget_class_install_action (widget_class, "sessions.select-all", NULL, perform);
  gtk_widget_class_install_action (widget_class, "sessions.search", NULL, perform);
  gtk_widget_class_install_action (widget_class, "sessions.folder", NULL, perform);
}

static void
ent_sessions_view_init (EntSessionsView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->shelf = ent_shelf_new ();
  self->filter = GTK_FILTER (gtk_custom_filter_new (matches, self->session_search, NULL));

  GtkFilterListModel *found =
      gtk_filter_list_model_new (g_object_ref (ent_shelf_items (self->shelf)), self->filter);
  GtkSortListModel *sorted = gtk_sort_list_model_new (
      G_LIST_MODEL (found), g_object_ref (gtk_column_view_get_sorter (self->session_list)));

  self->selection = GTK_SELECTION_MODEL (gtk_multi_selection_new (G_LIST_MODEL (sorted)));
  ent_session_columns_add (self->session_list);
  gtk_column_view_set_model (self->session_list, self->selection);
  ent_listen (self->shelf, "changed", G_CALLBACK (on_shelf_changed), self);
  ent_listen (self->selection, "selection-changed", G_CALLBACK (refresh), self);
}

void
ent_sessions_view_set_station (EntSessionsView *self, EntStation *station)
{
  ent_listen (station, "changed", G_CALLBACK (on_station_changed), self);
  on_station_changed (self, station);
}

void
ent_sessions_view_add (EntSessionsView *self, GFile **files, int n_files)
{
  on_search_stopped (self);
  for (int i = 0; i < n_files; i++) {
    g_autofree char *path = ent_file_name (files[i]);

    ent_shelf_add_root (self->shelf, path);
  }
}

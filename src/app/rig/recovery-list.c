/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/recovery-list.h"

#include "app/rig/recovery-row.h"
#include "app/work.h"
#include "session/interrupted.h"

#define TALLEST 170

struct _EntRecoveryList {
  AdwBin parent_instance;
  GtkWidget *rows;
  gboolean out_of_date;
};

G_DEFINE_FINAL_TYPE (EntRecoveryList, ent_recovery_list, ADW_TYPE_BIN)

typedef struct {
  char *folder;
  GStrv journals;
} Search;

static void
search_run (gpointer data)
{
  ((Search *) data)->journals = ent_interrupted_list (((Search *) data)->folder);
}

static gboolean
is_listed (EntRecoveryList *self, const char *journal)
{
  for (GtkWidget *row = gtk_widget_get_first_child (self->rows); row;
       row = gtk_widget_get_next_sibling (row))
    if (g_str_equal (ent_recovery_row_journal (ENT_RECOVERY_ROW (row)), journal))
      return TRUE;
  return FALSE;
}

static void
search_finish (gpointer owner, gpointer data)
{
  EntRecoveryList *self = owner;

  for (char **journal = ((Search *) data)->journals; *journal; journal++) {
    if (is_listed (self, *journal))
      continue;

    GtkWidget *row = ent_recovery_row_new (*journal);
    gtk_box_prepend (GTK_BOX (self->rows), row);
    gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
  }
}

static void
search_free (gpointer data)
{
  g_free (((Search *) data)->folder);
  g_strfreev (((Search *) data)->journals);
  g_free (data);
}

static gboolean
shows_any (EntRecoveryList *self)
{
  for (GtkWidget *row = gtk_widget_get_first_child (self->rows); row;
       row = gtk_widget_get_next_sibling (row))
    if (gtk_widget_get_visible (row))
      return TRUE;
  return FALSE;
}

static void
on_changed (EntRecoveryList *self, EntStation *station)
{
  static const EntWork work = { search_run, search_finish, search_free };

  gtk_widget_set_visible (GTK_WIDGET (self), shows_any (self));
  if (!self->out_of_date)
    return;
  self->out_of_date = FALSE;

  Search *search = g_new0 (Search, 1);
  search->folder = g_strdup (ent_station_folder (station));
  ent_work_start (&work, self, search);
}

static void
on_unsaved (EntRecoveryList *self)
{
  self->out_of_date = TRUE;
}

static void
ent_recovery_list_class_init (EntRecoveryListClass *klass)
{
}

static void
ent_recovery_list_init (EntRecoveryList *self)
{
  self->rows = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  self->out_of_date = TRUE;
  adw_bin_set_child (ADW_BIN (self), g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", self->rows,
                                                   "hscrollbar-policy", GTK_POLICY_NEVER,
                                                   "propagate-natural-height", TRUE,
                                                   "max-content-height", TALLEST, NULL));
}

void
ent_recovery_list_set_station (EntRecoveryList *self, EntStation *station)
{
  g_signal_connect_object (station, "changed", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (station, "unsaved", G_CALLBACK (on_unsaved), self, G_CONNECT_SWAPPED);
  on_changed (self, station);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sessions/study-pane.h"

#include <glib/gi18n-lib.h>

#include "app/chooser.h"
#include "app/notices.h"
#include "app/review/wording.h"
#include "app/rig/form-dialog.h"
#include "app/sessions/study-sheet.h"
#include "app/widgets.h"

#define TICK_MS 200 /* also how long a selection must rest before its study starts */

struct _EntStudyPane {
  GtkBox parent_instance;
  GtkDropDown *study_kind;
  EntNotices *study_notices;
  GtkStack *study_pages;
  GtkProgressBar *study_progress;
  GtkLabel *study_reason;
  GtkScrolledWindow *study_sheet;
  GtkWidget *study_export;
  GPtrArray *paths;    /* ends with NULL */
  char *state;         /* of the entries, to tell when they change */
  GPtrArray *kinds;    /* of EntAnalysis, as offered */
  GHashTable *options; /* EntAnalysis → EntSettings */
  EntStudyTask *task;  /* running or on show */
  gboolean showing;
  EntStudyOutput output; /* what the open file dialog is for */
  guint tick_source;
};

G_DEFINE_FINAL_TYPE (EntStudyPane, ent_study_pane, GTK_TYPE_BOX)

static const EntAnalysis *
kind (EntStudyPane *self)
{
  return self->kinds
      ->pdata[MIN (gtk_drop_down_get_selected (self->study_kind), self->kinds->len - 1)];
}

static const EntSettings *
options (EntStudyPane *self)
{
  if (!g_hash_table_contains (self->options, kind (self)))
    g_hash_table_insert (self->options, (gpointer) kind (self),
                         ent_study_new_options (kind (self)));
  return g_hash_table_lookup (self->options, kind (self));
}

static void
stop (EntStudyPane *self)
{
  g_clear_handle_id (&self->tick_source, g_source_remove);
  gtk_scrolled_window_set_child (self->study_sheet, NULL);
  gtk_widget_set_sensitive (self->study_export, FALSE);
  self->showing = FALSE;
  if (self->task)
    g_cancellable_cancel (self->task->cancellable);
  g_clear_pointer (&self->task, ent_study_task_unref);
}

static void
explain (EntStudyPane *self, const char *reason)
{
  g_autofree char *text = ent_name_options (reason, options (self));

  stop (self);
  ent_label_show (self->study_reason, text);
  gtk_stack_set_visible_child_name (self->study_pages, "reason");
}

static void
on_finished (gpointer owner, EntStudyTask *task)
{
  EntStudyPane *self = owner;

  if (task != self->task)
    return;
  if (task->error) {
    explain (self, task->error->message);
    return;
  }
  g_clear_handle_id (&self->tick_source, g_source_remove);
  self->showing = TRUE;
  gtk_scrolled_window_set_child (self->study_sheet, ent_study_sheet_new (task->blocks));
  gtk_stack_set_visible_child_name (self->study_pages, "result");
  gtk_widget_set_sensitive (self->study_export, TRUE);
}

static void
show_progress (EntStudyPane *self, guint done)
{
  guint total = self->paths->len - 1;
  g_autofree char *text = g_strdup_printf (_ ("Analysing %u of %u…"), done + 1, total);

  gtk_progress_bar_set_fraction (self->study_progress, (double) done / total);
  gtk_progress_bar_set_text (self->study_progress, text);
}

static gboolean
on_tick (gpointer data)
{
  EntStudyPane *self = data;

  if (!self->task)
    self->task = ent_study_task_start (kind (self), (const char *const *) self->paths->pdata,
                                       options (self), on_finished, self);
  show_progress (self, g_atomic_int_get (&self->task->done));
  return G_SOURCE_CONTINUE;
}

static void
restart (EntStudyPane *self)
{
  stop (self);
  if (self->paths->len < 2)
    return;
  show_progress (self, 0);
  gtk_stack_set_visible_child_name (self->study_pages, "progress");
  self->tick_source = g_timeout_add (TICK_MS, on_tick, self);
}

static void
on_cancel (EntStudyPane *self)
{
  explain (self, _ ("The study was cancelled."));
}

static gboolean
suits_any (const EntAnalysis *analysis, const GPtrArray *entries)
{
  for (guint i = 0; i < entries->len; i++) {
    g_auto (GStrv) kinds = g_strsplit (((EntEntry *) entries->pdata[i])->kinds, " ", -1);

    if (g_strv_contains ((const char *const *) kinds, analysis->id))
      return TRUE;
  }
  return FALSE;
}

/* If none suits at a glance, all are offered: the options can name the channels. */
static void
offer_kinds (EntStudyPane *self, const GPtrArray *entries)
{
  const EntAnalysis *before = self->kinds->len > 0 ? kind (self) : NULL;
  g_autoptr (GtkStringList) titles = gtk_string_list_new (NULL);
  guint chosen = 0;

  g_ptr_array_set_size (self->kinds, 0);
  for (int any = FALSE; any <= TRUE && self->kinds->len == 0; any++) {
    for (const EntAnalysis *const *analysis = ent_analyses (); *analysis; analysis++) {
      if ((*analysis)->combine && (any || suits_any (*analysis, entries))) {
        g_ptr_array_add (self->kinds, (gpointer) *analysis);
        gtk_string_list_append (titles, _ ((*analysis)->title));
      }
    }
  }
  g_ptr_array_find (self->kinds, before, &chosen);
  gtk_drop_down_set_model (self->study_kind, G_LIST_MODEL (titles));
  gtk_drop_down_set_selected (self->study_kind, chosen);
}

static void
on_options_applied (EntStudyPane *self, EntFormDialog *dialog)
{
  g_hash_table_insert (self->options, g_object_get_data (G_OBJECT (dialog), "kind"),
                       ent_settings_copy (ent_form_dialog_settings (dialog, 0)));
  restart (self);
}

static void
on_options (EntStudyPane *self)
{
  EntFormDialog *dialog = ent_form_dialog_new (GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))),
                                               _ ("Study Options"));

  ent_form_dialog_add (dialog, _ (kind (self)->title),
                       _ ("What is set here outranks each recording’s own choices."),
                       options (self));
  g_object_set_data (G_OBJECT (dialog), "kind", (gpointer) kind (self));
  ent_listen (dialog, "applied", G_CALLBACK (on_options_applied), self);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
on_exported (gpointer owner, const char *path, const GError *error)
{
  GtkWidget *toasts = gtk_widget_get_ancestor (owner, ADW_TYPE_TOAST_OVERLAY);
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *title = g_markup_printf_escaped (_ ("Exported to “%s”"), name);

  if (error)
    ent_notices_error (ENT_STUDY_PANE (owner)->study_notices, error->message);
  else if (toasts)
    adw_toast_overlay_add_toast (ADW_TOAST_OVERLAY (toasts), adw_toast_new (title));
}

static void
export_to (gpointer pane, GFile **files, int n_files)
{
  g_autofree char *path = ent_file_name (files[0]);

  ent_study_pane_export (pane, ENT_STUDY_PANE (pane)->output, path);
}

static void
export_action (GtkWidget *widget, const char *action, GVariant *parameter)
{
  EntStudyPane *self = ENT_STUDY_PANE (widget);
  const char *format = g_variant_get_string (parameter, NULL);
  g_autofree char *folder = g_path_get_dirname (self->paths->pdata[0]);
  g_autofree char *name = g_strconcat ("study.", format, NULL);

  self->output = g_str_equal (format, "csv")   ? ENT_STUDY_TABLES
                 : g_str_equal (format, "svg") ? ENT_STUDY_FIGURES_SVG
                 : g_str_equal (format, "png") ? ENT_STUDY_FIGURES_PNG
                                               : ENT_STUDY_REPORT;
  if (self->output == ENT_STUDY_REPORT)
    ent_choose_export (self, _ ("Export Report"), folder, name, export_to);
  else
    ent_choose_export (self, _ ("Export to a Folder"), folder, NULL, export_to);
}

static void
ent_study_pane_dispose (GObject *object)
{
  EntStudyPane *self = ENT_STUDY_PANE (object);

  if (self->paths) {
    g_signal_handlers_disconnect_by_data (self->study_kind, self);
    stop (self);
  }
  g_clear_pointer (&self->paths, g_ptr_array_unref);
  g_clear_pointer (&self->kinds, g_ptr_array_unref);
  g_clear_pointer (&self->options, g_hash_table_unref);
  g_clear_pointer (&self->state, g_free);
  G_OBJECT_CLASS (ent_study_pane_parent_class)->dispose (object);
}

static void
ent_study_pane_class_init (EntStudyPaneClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = ent_study_pane_dispose;
  g_type_ensure (ENT_TYPE_NOTICES);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("study-pane.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntStudyPane, study_kind);
  gtk_widget_class_bind_template_child (widget_class, EntStudyPane, study_notices);
  gtk_widget_class_bind_template_child (widget_class, EntStudyPane, study_pages);
  gtk_widget_class_bind_template_child (widget_class, EntStudyPane, study_progress);
  gtk_widget_class_bind_template_child (widget_class, EntStudyPane, study_reason);
  gtk_widget_class_bind_template_child (widget_class, EntStudyPane, study_sheet);
  gtk_widget_class_bind_template_child (widget_class, EntStudyPane, study_export);
  gtk_widget_class_bind_template_callback (widget_class, restart);
  gtk_widget_class_bind_template_callback (widget_class, on_cancel);
  gtk_widget_class_bind_template_callback (widget_class, on_options);
  gtk_widget_class_install_action (widget_class, "study.export", "s", export_action);
}

static void
ent_study_pane_init (EntStudyPane *self)
{
  self->paths = g_ptr_array_new_with_free_func (g_free);
  self->kinds = g_ptr_array_new ();
  self->options = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) ent_settings_free);
  gtk_widget_init_template (GTK_WIDGET (self));
}

static int
compare_entries (gconstpointer a, gconstpointer b)
{
  return strcmp ((*(EntEntry *const *) a)->path, (*(EntEntry *const *) b)->path);
}

void
ent_study_pane_set_entries (EntStudyPane *self, const GPtrArray *entries)
{
  g_autoptr (GPtrArray) sorted = g_ptr_array_new ();
  g_autoptr (GString) state = g_string_new (NULL);

  g_ptr_array_extend (sorted, (GPtrArray *) entries, NULL, NULL);
  g_ptr_array_sort (sorted, compare_entries);
  for (guint i = 0; i < sorted->len; i++)
    g_string_append_printf (state, "%s %s\n", ((EntEntry *) sorted->pdata[i])->path,
                            ((EntEntry *) sorted->pdata[i])->stamp);
  if (g_strcmp0 (state->str, self->state) == 0)
    return;
  g_free (self->state);
  self->state = g_strdup (state->str);

  g_ptr_array_set_size (self->paths, 0);
  for (guint i = 0; i < sorted->len; i++)
    g_ptr_array_add (self->paths, g_strdup (((EntEntry *) sorted->pdata[i])->path));
  g_ptr_array_add (self->paths, NULL);
  offer_kinds (self, sorted);
  restart (self);
}

EntResult *
ent_study_pane_result (EntStudyPane *self)
{
  return self->showing ? self->task->result : NULL;
}

void
ent_study_pane_export (EntStudyPane *self, EntStudyOutput output, const char *path)
{
  if (self->showing)
    ent_study_export (self->task->result, output, path, on_exported, self);
  else
    ent_notices_error (self->study_notices,
                       _ ("Nothing was exported, as the study is not finished. Try again then."));
}

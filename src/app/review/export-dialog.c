/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/export-dialog.h"

#include <glib/gi18n-lib.h>

#include "app/chooser.h"
#include "app/widgets.h"
#include "app/work.h"
#include "core/sandbox.h"
#include "core/text.h"
#include "export/export.h"

#define TICK_MS 100

/* In the order of EntExportFormat. */
static const struct {
  const char *title;
  const char *help;
  const char *ending; /* of the name that is proposed */
} formats[] = {
  { N_ ("CSV for each stream"), N_ ("A folder that keeps every sample and its time"), "-csv" },
  { N_ ("CSV on one timeline"), N_ ("One table, with slower streams interpolated"), ".csv" },
  { N_ ("EDF+"), N_ ("16-bit signals, with markers as annotations"), ".edf" },
  { N_ ("Old rig’s text folder"), N_ ("Acceleration, EMG and flow only"), "-txt" },
};

typedef struct {
  EntRecording *recording;
  EntEdits *edits;
  EntExportRequest request;
  char *path;
  int done;      /* per mille; atomic */
  int cancelled; /* atomic */
  GPtrArray *notes;
  GError *error;
} Task;

struct _EntExportDialog {
  AdwWindow parent_instance;
  GtkButton *cancel_button;
  GtkWidget *start_button;
  GtkWidget *choices;
  AdwComboRow *format_row;
  AdwComboRow *range_row;
  GtkSwitch *anonymise_switch;
  GtkProgressBar *progress;
  GtkLabel *outcome;
  GtkLabel *remarks;
  EntRecording *recording;
  EntEdits *edits;
  GArray *spans; /* one for each range on offer */
  Task *task;    /* while it runs; the work owns it */
  guint tick_source;
};

G_DEFINE_FINAL_TYPE (EntExportDialog, ent_export_dialog, ADW_TYPE_WINDOW)

static gboolean
proceed (double done, gpointer data)
{
  Task *task = data;

  g_atomic_int_set (&task->done, (int) (1000 * done));
  return !g_atomic_int_get (&task->cancelled);
}

static void
task_run (gpointer data)
{
  Task *task = data;

  task->notes =
      ent_export_data (task->recording, task->edits, &task->request, task->path, &task->error);
}

static void
task_free (gpointer data)
{
  Task *task = data;

  ent_recording_unref (task->recording);
  ent_edits_free (task->edits);
  g_free (task->path);
  g_clear_pointer (&task->notes, g_ptr_array_unref);
  g_clear_error (&task->error);
  g_free (task);
}

static void
show_state (EntExportDialog *self, const char *outcome, const char *remarks)
{
  gtk_widget_set_sensitive (self->choices, !self->task);
  gtk_widget_set_sensitive (self->start_button, !self->task);
  gtk_widget_set_visible (GTK_WIDGET (self->progress), self->task != NULL);
  gtk_button_set_label (self->cancel_button, self->task ? _ ("_Cancel") : _ ("_Close"));
  ent_label_show (self->outcome, outcome);
  ent_label_show (self->remarks, remarks);
}

static void
task_finish (gpointer owner, gpointer data)
{
  EntExportDialog *self = owner;
  const Task *task = data;
  g_autofree char *name = g_filename_display_basename (task->path);
  g_autofree char *outcome =
      task->error ? g_strdup (_ ("Not exported")) : g_strdup_printf (_ ("Exported “%s”"), name);
  g_autoptr (GString) remarks = g_string_new (task->error ? task->error->message : NULL);

  for (guint i = 0; task->notes && i < task->notes->len; i++)
    g_string_append_printf (remarks, "%s%s", i ? "\n" : "", (const char *) task->notes->pdata[i]);
  self->task = NULL;
  g_clear_handle_id (&self->tick_source, g_source_remove);
  ent_widget_set_style (GTK_WIDGET (self->outcome), "error", task->error != NULL);
  show_state (self, outcome, remarks->str);
  gtk_widget_grab_focus (GTK_WIDGET (self->cancel_button));
}

static gboolean
show_progress (gpointer data)
{
  EntExportDialog *self = data;

  gtk_progress_bar_set_fraction (self->progress, g_atomic_int_get (&self->task->done) / 1000.0);
  return G_SOURCE_CONTINUE;
}

static EntExportFormat
chosen_format (EntExportDialog *self)
{
  return MIN (adw_combo_row_get_selected (self->format_row), G_N_ELEMENTS (formats) - 1);
}

static EntSpan
chosen_span (EntExportDialog *self)
{
  return g_array_index (self->spans, EntSpan, adw_combo_row_get_selected (self->range_row));
}

void
ent_export_dialog_start (EntExportDialog *self, GFile *file)
{
  static const EntWork work = { task_run, task_finish, task_free };
  const char *ending = formats[chosen_format (self)].ending;

  g_return_if_fail (!self->task);

  self->task = g_new (Task, 1);
  *self->task = (Task){
    ent_recording_ref (self->recording),
    ent_edits_copy (self->edits),
    { chosen_format (self), chosen_span (self), gtk_switch_get_active (self->anonymise_switch),
      proceed, self->task },
    ent_file_name_with_ending (file, *ending == '.' ? ending : ""),
  };
  self->tick_source = g_timeout_add (TICK_MS, show_progress, self);
  show_progress (self);
  show_state (self, NULL, NULL);
  ent_work_start (&work, self, self->task);
}

static void
on_chosen (gpointer dialog, GFile **files, int n_files)
{
  ent_export_dialog_start (dialog, files[0]);
}

static char *
propose_name (EntExportDialog *self, guint number)
{
  g_autofree char *count = number > 1 ? g_strdup_printf ("-%u", number) : g_strdup ("");
  g_autofree char *stem = g_filename_display_basename (self->recording->path);
  char *dot = strrchr (stem, '.');

  if (dot && dot != stem)
    *dot = '\0';

  /* The recording's name may hold the subject's, or the date. */
  return g_strconcat (gtk_switch_get_active (self->anonymise_switch) ? "anonymous" : stem,
                      "-export", count, formats[chosen_format (self)].ending, NULL);
}

static void
on_folder_chosen (gpointer dialog, GFile **folders, int n_folders)
{
  for (guint number = 1;; number++) {
    g_autofree char *name = propose_name (dialog, number);
    g_autoptr (GFile) file = g_file_get_child (folders[0], name);

    if (!g_file_query_exists (file, NULL)) {
      ent_export_dialog_start (dialog, file);
      return;
    }
  }
}

static void
on_start (EntExportDialog *self)
{
  g_autofree char *folder = g_path_get_dirname (self->recording->path);
  g_autofree char *name = propose_name (self, 1);

  /* An export is several files, and the portal gives a sandbox only what was picked. */
  if (ent_sandbox_is_active ())
    ent_choose_export (self, _ ("Export to a Folder"), folder, NULL, on_folder_chosen);
  else
    ent_choose_export (self, _ ("Export Data"), folder, name, on_chosen);
}

static void
on_cancel (EntExportDialog *self)
{
  if (self->task)
    g_atomic_int_set (&self->task->cancelled, TRUE);
  else
    gtk_window_close (GTK_WINDOW (self));
}

static void
describe_choices (EntExportDialog *self)
{
  EntSpan span = chosen_span (self);
  g_autoptr (EntRecording) revised = ent_recording_revise (self->recording, self->edits);

  if (isinf (span.start))
    span = ent_recording_span (revised);

  g_autofree char *range = g_strdup_printf (_ ("From %.1f to %.1f s"), span.start, span.end);
  adw_action_row_set_subtitle (ADW_ACTION_ROW (self->range_row), isnan (span.start) ? "" : range);
  adw_action_row_set_subtitle (ADW_ACTION_ROW (self->format_row),
                               _ (formats[chosen_format (self)].help));
}

static void
ent_export_dialog_dispose (GObject *object)
{
  EntExportDialog *self = ENT_EXPORT_DIALOG (object);

  if (self->task)
    g_atomic_int_set (&self->task->cancelled, TRUE);
  self->task = NULL;
  g_clear_handle_id (&self->tick_source, g_source_remove);
  G_OBJECT_CLASS (ent_export_dialog_parent_class)->dispose (object);
}

static void
ent_export_dialog_finalize (GObject *object)
{
  EntExportDialog *self = ENT_EXPORT_DIALOG (object);

  ent_recording_unref (self->recording);
  ent_edits_free (self->edits);
  g_array_unref (self->spans);
  G_OBJECT_CLASS (ent_export_dialog_parent_class)->finalize (object);
}

static void
ent_export_dialog_class_init (EntExportDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = ent_export_dialog_dispose;
  G_OBJECT_CLASS (klass)->finalize = ent_export_dialog_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("export-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntExportDialog, cancel_button);
  gtk_widget_class_bind_template_child (widget_class, EntExportDialog, start_button);
  gtk_widget_class_bind_template_child (widget_class, EntExportDialog, choices);
  gtk_widget_class_bind_template_child (widget_class, EntExportDialog, format_row);
  gtk_widget_class_bind_template_child (widget_class, EntExportDialog, range_row);
  gtk_widget_class_bind_template_child (widget_class, EntExportDialog, anonymise_switch);
  gtk_widget_class_bind_template_child (widget_class, EntExportDialog, progress);
  gtk_widget_class_bind_template_child (widget_class, EntExportDialog, outcome);
  gtk_widget_class_bind_template_child (widget_class, EntExportDialog, remarks);
  gtk_widget_class_bind_template_callback (widget_class, on_start);
  gtk_widget_class_bind_template_callback (widget_class, on_cancel);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
ent_export_dialog_init (EntExportDialog *self)
{
  g_autoptr (GtkStringList) titles = gtk_string_list_new (NULL);

  self->spans = g_array_new (FALSE, FALSE, sizeof (EntSpan));
  gtk_widget_init_template (GTK_WIDGET (self));
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++)
    gtk_string_list_append (titles, _ (formats[i].title));
  adw_combo_row_set_model (self->format_row, G_LIST_MODEL (titles));
}

static void
list_ranges (EntExportDialog *self, EntSpan visible)
{
  g_autoptr (GtkStringList) titles =
      gtk_string_list_new ((const char *[]){ _ ("Everything"), _ ("What is visible"), NULL });

  g_array_append_vals (self->spans, (EntSpan[]){ ENT_SPAN_ALL, visible }, 2);
  for (guint i = 0; i < self->edits->trials->len; i++) {
    const EntTrial *trial = &g_array_index (self->edits->trials, EntTrial, i);

    gtk_string_list_take (titles, ent_printable (trial->label));
    g_array_append_val (self->spans, trial->span);
  }
  adw_combo_row_set_model (self->range_row, G_LIST_MODEL (titles));
}

EntExportDialog *
ent_export_dialog_new (GtkWindow *parent, EntDocument *document, EntSpan visible)
{
  EntExportDialog *self = g_object_new (ENT_TYPE_EXPORT_DIALOG, "transient-for", parent, NULL);

  self->recording = ent_recording_ref (ent_document_original (document));
  self->edits = ent_edits_copy (ent_document_edits (document));
  list_ranges (self, visible);
  describe_choices (self);
  show_state (self, NULL, NULL);
  ent_listen (self->format_row, "notify::selected", G_CALLBACK (describe_choices), self);
  ent_listen (self->range_row, "notify::selected", G_CALLBACK (describe_choices), self);
  return self;
}

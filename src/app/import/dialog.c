/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/import/dialog.h"

#include <glib/gi18n-lib.h>

#include "app/import/column-grid.h"
#include "app/plot/strip-chart.h"
#include "app/review/opening.h"
#include "app/review/wording.h"
#include "app/settings-form.h"
#include "app/widgets.h"
#include "app/work.h"
#include "core/text.h"

#define TYPING_PAUSE_MS 300

/* The first entries of the list of time columns. */
enum {
  AUTOMATIC,
  BY_RATE,
  FIRST_COLUMN
};

struct _EntImportDialog {
  AdwWindow parent_instance;
  GtkWidget *open_button;
  GtkSpinner *spinner;
  AdwComboRow *sheet;
  AdwComboRow *time_column;
  GtkWidget *table_rows;
  EntSettingsForm *form;
  EntColumnGrid *grid;
  GtkLabel *verdict;
  GtkLabel *warnings;
  EntStripChart *chart;

  GStrv paths;
  EntSettings *options;
  GCancellable *cancellable;
  guint pause;
  gboolean showing;
  gboolean open_when_read;
};

G_DEFINE_FINAL_TYPE (EntImportDialog, ent_import_dialog, ADW_TYPE_WINDOW)

/* The import options that have no better editor here than the form's, in less room. */
static const EntSettingSpec *
form_specs (void)
{
  static const char *const keys[] = { "time-unit", "rate",        "date-order", "decimal",
                                      "encoding",  "header-rows", "scale" };
  static EntSettingSpec specs[G_N_ELEMENTS (keys) + 1];

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++) {
    for (const EntSettingSpec *spec = ent_import_options (); spec->key; spec++)
      if (g_str_equal (spec->key, keys[i]))
        specs[i] = *spec;
    specs[i].advanced = i >= 2;
    if (specs[i].type != ENT_SETTING_TEXT_LIST)
      specs[i].help = NULL;
  }
  return specs;
}

static void
copy_form_options (const EntSettings *from, EntSettings *to)
{
  for (const EntSettingSpec *spec = form_specs (); spec->key; spec++) {
    ent_settings_reset (to, spec->key);
    for (const char *const *item = ent_settings_assigned (from, spec->key); item && *item; item++)
      ent_settings_set (to, spec->key, *item, NULL);
  }
}

/* Sheets and time columns are chosen by their numbers. */
static void
show_list (AdwComboRow *row, const char *const *first, const GPtrArray *names, guint selected)
{
  g_autoptr (GtkStringList) list = gtk_string_list_new (first);

  for (guint i = 0; i < names->len; i++)
    gtk_string_list_append (list, names->pdata[i]);
  adw_combo_row_set_model (row, G_LIST_MODEL (list));
  adw_combo_row_set_selected (row, selected);
}

static void
show_lists (EntImportDialog *self, const EntPreview *preview)
{
  const char *time = ent_settings_text (self->options, "time-column");
  guint selected = !time ? AUTOMATIC
                   : g_str_equal (time, "none")
                       ? BY_RATE
                       : FIRST_COLUMN + g_ascii_strtoull (time, NULL, 10) - 1;

  self->showing = TRUE;
  show_list (self->sheet, NULL, preview->sheets, preview->sheet);
  show_list (self->time_column, (const char *[]){ _ ("Automatic"), _ ("None"), NULL },
             preview->names, selected);
  self->showing = FALSE;
  gtk_widget_set_visible (GTK_WIDGET (self->sheet), preview->sheets->len > 1);
  gtk_widget_set_visible (self->table_rows, preview->names->len > 0 || preview->sheets->len > 1);
}

static char *
summarise (const EntRecording *recording)
{
  const EntStream *first = ent_recording_stream (recording, 0);
  EntSpan span = ent_recording_span (recording);
  g_autofree char *length = ent_format_duration (span.end - span.start);

  if (recording->streams->len > 1)
    return g_strdup_printf (_ ("%u streams over %s"), recording->streams->len, length);
  if (isnan (first->nominal_rate))
    return g_strdup_printf (_ ("%zu samples over %s"), first->n_samples, length);
  return g_strdup_printf (_ ("%zu samples at %g Hz over %s"), first->n_samples, first->nominal_rate,
                          length);
}

static void
show_signals (EntImportDialog *self, const EntRecording *recording)
{
  g_autoptr (GPtrArray) strips = ent_strips_new ();

  for (guint i = 0; recording && i < recording->streams->len; i++)
    ent_strips_add_stream (strips, ent_recording_stream (recording, i));
  ent_strip_chart_set_strips (self->chart, strips);
  gtk_widget_set_visible (GTK_WIDGET (self->chart), recording != NULL);
  if (!recording)
    return;
  ent_timeline_reset (ent_strip_chart_timeline (self->chart), ent_recording_span (recording));
}

static void
show_words (EntImportDialog *self, const EntOpening *opening)
{
  const EntRecording *recording = opening->recording;
  g_autofree char *verdict =
      recording ? summarise (recording) : ent_name_options (opening->error->message, self->options);
  g_autoptr (GString) warnings = g_string_new (NULL);

  for (guint i = 0; recording && i < recording->warnings->len; i++)
    g_string_append_printf (warnings, i ? "\n\n%s" : "%s", (char *) recording->warnings->pdata[i]);

  g_autofree char *named = ent_name_options (warnings->str, self->options);
  ent_label_show (self->verdict, verdict);
  ent_widget_set_style (GTK_WIDGET (self->verdict), "error", !recording);
  ent_label_show (self->warnings, named);
}

static void
finish (EntImportDialog *self)
{
  g_signal_emit_by_name (self, "chosen", self->options);
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
on_read (gpointer owner, gpointer data)
{
  EntImportDialog *self = owner;
  const EntOpening *opening = data;

  if (g_cancellable_is_cancelled (opening->cancellable))
    return;
  gtk_spinner_stop (self->spinner);
  if (opening->recording && self->open_when_read) {
    finish (self);
    return;
  }
  self->open_when_read = FALSE;
  gtk_widget_set_sensitive (self->open_button, opening->recording != NULL);
  show_lists (self, opening->preview);
  ent_column_grid_show (self->grid, opening->preview, opening->recording);
  show_words (self, opening);
  show_signals (self, opening->recording);
}

static void
stop_reading (EntImportDialog *self)
{
  g_clear_handle_id (&self->pause, g_source_remove);
  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
}

static void
start_reading (gpointer data)
{
  static const EntWork work = { ent_opening_preview, on_read, ent_opening_free };
  EntImportDialog *self = data;
  g_autoptr (EntSettings) typed = ent_settings_new (form_specs ());

  stop_reading (self);
  if (!ent_settings_form_apply (self->form, typed)) {
    self->open_when_read = FALSE;
    gtk_spinner_stop (self->spinner);
    gtk_widget_set_sensitive (self->open_button, FALSE);
    return;
  }
  copy_form_options (typed, self->options);
  ent_column_grid_apply (self->grid, self->options);
  self->cancellable = g_cancellable_new ();
  gtk_spinner_start (self->spinner);
  ent_work_start (
      &work, self,
      ent_opening_new ((const char *const *) self->paths, self->options, self->cancellable));
}

static void
on_changed (EntImportDialog *self)
{
  stop_reading (self);
  self->open_when_read = FALSE;
  gtk_spinner_start (self->spinner);
  gtk_widget_set_sensitive (self->open_button, TRUE);
  self->pause = g_timeout_add_once (TYPING_PAUSE_MS, start_reading, self);
}

/* A choice that has not been tried yet is tried first. */
static void
on_open (EntImportDialog *self)
{
  self->open_when_read = TRUE;
  if (self->pause)
    start_reading (self);
  else if (!gtk_spinner_get_spinning (self->spinner))
    finish (self);
}

static void
on_sheet (EntImportDialog *self)
{
  if (self->showing)
    return;

  g_autofree char *number = g_strdup_printf ("%u", adw_combo_row_get_selected (self->sheet) + 1);
  ent_settings_set (self->options, "sheet", number, NULL);
  ent_settings_reset (self->options, "time-column");
  ent_column_grid_reset (self->grid);
  on_changed (self);
}

static void
on_time_column (EntImportDialog *self)
{
  if (self->showing)
    return;

  guint selected = adw_combo_row_get_selected (self->time_column);
  g_autofree char *number = g_strdup_printf ("%u", selected - FIRST_COLUMN + 1);
  ent_settings_reset (self->options, "time-column");
  if (selected != AUTOMATIC)
    ent_settings_set (self->options, "time-column", selected == BY_RATE ? "none" : number, NULL);
  on_changed (self);
}

static void
watch_editors (EntImportDialog *self, GtkWidget *widget)
{
  if (GTK_IS_ENTRY (widget)) {
    ent_listen (widget, "changed", G_CALLBACK (on_changed), self);
  } else if (GTK_IS_DROP_DOWN (widget)) {
    ent_listen (widget, "notify::selected", G_CALLBACK (on_changed), self);
  } else {
    for (GtkWidget *child = gtk_widget_get_first_child (widget); child;
         child = gtk_widget_get_next_sibling (child))
      watch_editors (self, child);
  }
}

static void
ent_import_dialog_dispose (GObject *object)
{
  EntImportDialog *self = ENT_IMPORT_DIALOG (object);

  self->showing = TRUE;
  stop_reading (self);
  g_clear_pointer (&self->paths, g_strfreev);
  g_clear_pointer (&self->options, ent_settings_free);
  G_OBJECT_CLASS (ent_import_dialog_parent_class)->dispose (object);
}

static void
ent_import_dialog_class_init (EntImportDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = ent_import_dialog_dispose;
  g_type_ensure (ENT_TYPE_COLUMN_GRID);
  g_type_ensure (ENT_TYPE_SETTINGS_FORM);
  g_type_ensure (ENT_TYPE_STRIP_CHART);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("import-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntImportDialog, open_button);
  gtk_widget_class_bind_template_child (widget_class, EntImportDialog, spinner);
  gtk_widget_class_bind_template_child (widget_class, EntImportDialog, sheet);
  gtk_widget_class_bind_template_child (widget_class, EntImportDialog, time_column);
  gtk_widget_class_bind_template_child (widget_class, EntImportDialog, table_rows);
  gtk_widget_class_bind_template_child (widget_class, EntImportDialog, form);
  gtk_widget_class_bind_template_child (widget_class, EntImportDialog, grid);
  gtk_widget_class_bind_template_child (widget_class, EntImportDialog, verdict);
  gtk_widget_class_bind_template_child (widget_class, EntImportDialog, warnings);
  gtk_widget_class_bind_template_child (widget_class, EntImportDialog, chart);
  gtk_widget_class_bind_template_callback (widget_class, on_open);
  gtk_widget_class_bind_template_callback (widget_class, on_sheet);
  gtk_widget_class_bind_template_callback (widget_class, on_time_column);
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  g_signal_new ("chosen", ENT_TYPE_IMPORT_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
ent_import_dialog_init (EntImportDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

EntImportDialog *
ent_import_dialog_new (GtkWindow *parent, const char *name, const char *const *paths,
                       const EntSettings *options)
{
  g_autofree char *title = g_strdup_printf (_ ("Import %s"), name);
  g_autoptr (EntSettings) typed = ent_settings_new (form_specs ());
  EntImportDialog *self =
      g_object_new (ENT_TYPE_IMPORT_DIALOG, "transient-for", parent, "title", title, NULL);

  self->paths = g_strdupv ((GStrv) paths);
  self->options = ent_settings_copy (options);
  copy_form_options (options, typed);
  ent_settings_form_show (self->form, typed, NULL, TRUE);
  watch_editors (self, GTK_WIDGET (self->form));
  ent_column_grid_load (self->grid, options);
  start_reading (self);
  return self;
}

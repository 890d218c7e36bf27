/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/review-view.h"

#include <glib/gi18n-lib.h>

#include "app/import/dialog.h"
#include "app/notices.h"
#include "app/review/opening.h"
#include "app/review/wording.h"
#include "app/review/workbench.h"
#include "app/widgets.h"
#include "app/work.h"
#include "core/sandbox.h"
#include "formats/import.h"

struct _EntReviewView {
  GtkBox parent_instance;
  EntNotices *notices;
  GtkWidget *damage;
  GtkLabel *damage_label;
  GtkStack *pages;
  AdwBin *bench_bin;
  GtkSpinner *spinner;
  GtkLabel *opening_label;
  AdwStatusPage *refusal;
  GtkLabel *reason;
  GtkWidget *retry_button;

  EntDocument *document;
  EntSaver *saver; /* NULL for several files */
  GStrv paths;     /* the document's files, and the options that they were read with */
  EntSettings *options;
  GStrv pending;               /* the files being opened */
  EntSettings *import_options; /* that they were last tried with */
  GCancellable *cancellable;
};

G_DEFINE_FINAL_TYPE (EntReviewView, ent_review_view, GTK_TYPE_BOX)

static void
show_page (EntReviewView *self, const char *name)
{
  gtk_stack_set_visible_child_name (self->pages, name);
  gtk_spinner_set_spinning (self->spinner, g_str_equal (name, "opening"));
  g_signal_emit_by_name (self, "changed");
}

static void
close_document (EntReviewView *self)
{
  if (self->document)
    ent_document_close (self->document);
  if (self->saver)
    g_signal_handlers_disconnect_by_data (self->saver, self);
  g_clear_object (&self->saver);
  g_clear_object (&self->document);
  g_clear_pointer (&self->paths, g_strfreev);
  g_clear_pointer (&self->options, ent_settings_free);
}

static char *
name_files (GStrv paths)
{
  guint others = g_strv_length (paths) - 1;
  g_autofree char *first = g_filename_display_basename (paths[0]);

  if (others == 0)
    return g_steal_pointer (&first);
  return g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE, "%s and %u other file", "%s and %u other files", others), first,
      others);
}

static void
show_damage (EntReviewView *self, const char *cause)
{
  g_autofree char *text = g_strdup_printf (
      _ ("The analysis file cannot be used, and is left as it is. Nothing is saved until you set "
         "it aside. %s"),
      cause);

  ent_label_show (self->damage_label, text);
  gtk_widget_set_visible (self->damage, TRUE);
}

static void
on_set_aside (EntReviewView *self)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *name = ent_saver_set_aside (self->saver, &error);
  g_autofree char *text = name ? g_strdup_printf (_ ("It is kept as %s."), name) : NULL;

  gtk_widget_set_visible (self->damage, !name);
  ent_notices_warn (self->notices, name ? text : error->message);
}

static void
warn_unsaved (EntReviewView *self)
{
  g_signal_handlers_disconnect_by_func (self->document, warn_unsaved, self);
  ent_notices_warn (self->notices, _ ("Choices for several files are not saved. To keep them, join "
                                      "the files into a session with “entrain-cli import”."));
}

static void
keep_notes (EntReviewView *self, const EntOpening *opening)
{
  gtk_widget_set_visible (self->damage, FALSE);
  if (opening->paths[1])
    return;
  self->saver = ent_saver_new (opening->recording, opening->notes_error != NULL);
  ent_listen (self->saver, "failed", G_CALLBACK (ent_notices_warn), self->notices);
  ent_listen (self->saver, "damaged", G_CALLBACK (show_damage), self);
  if (!ent_sandbox_check_folder (opening->paths[0], NULL))
    ent_notices_warn (self->notices,
                      _ ("This file was opened without its folder, so corrections saved beside it "
                         "are not shown, and new ones are kept apart. To use them, show its folder "
                         "in Sessions."));
  if (opening->notes_error)
    show_damage (self, opening->notes_error->message);
}

static void
show_document (EntReviewView *self, const EntOpening *opening)
{
  g_autofree char *title = name_files (opening->paths);

  close_document (self);
  ent_box_empty (GTK_BOX (self->notices));
  self->paths = g_strdupv (opening->paths);
  self->options = ent_settings_copy (opening->import_options);
  keep_notes (self, opening);
  self->document = ent_document_new (opening->recording, opening->notes, self->saver);
  if (!self->saver)
    ent_listen (self->document, "edited", G_CALLBACK (warn_unsaved), self);

  GtkWidget *workbench = ent_workbench_new (self->document, title);
  adw_bin_set_child (self->bench_bin, workbench);
  show_page (self, "document");
  gtk_widget_grab_focus (GTK_WIDGET (ent_workbench_chart (ENT_WORKBENCH (workbench))));
}

static void
show_refusal (EntReviewView *self, const EntOpening *opening)
{
  gboolean ask = ent_opening_needs_options (opening);
  g_autofree char *reason = ent_name_options (opening->error->message, opening->import_options);

  adw_status_page_set_title (self->refusal,
                             ask ? _ ("More Is Needed to Open This") : _ ("This Cannot Be Opened"));
  adw_status_page_set_icon_name (self->refusal,
                                 ask ? "dialog-question-symbolic" : "dialog-error-symbolic");
  ent_label_show (self->reason, reason);
  gtk_widget_set_visible (self->retry_button, ask);
  show_page (self, "refusal");
  gtk_window_set_default_widget (GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))),
                                 self->retry_button);
}

static void
on_opened (gpointer owner, gpointer data)
{
  EntReviewView *self = owner;
  EntOpening *opening = data;

  if (g_cancellable_is_cancelled (opening->cancellable))
    return;
  g_clear_pointer (&self->import_options, ent_settings_free);
  self->import_options = ent_settings_copy (opening->import_options);
  if (opening->recording)
    show_document (self, opening);
  else
    show_refusal (self, opening);
  if (ent_opening_needs_options (opening))
    ent_review_view_ask_import (self);
}

static void
cancel_opening (EntReviewView *self)
{
  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
}

static void
start_opening (EntReviewView *self, const EntSettings *import_options)
{
  static const EntWork work = { ent_opening_run, on_opened, ent_opening_free };
  g_autofree char *name = name_files (self->pending);
  g_autofree char *text = g_strdup_printf (_ ("Opening %s…"), name);

  cancel_opening (self);
  self->cancellable = g_cancellable_new ();
  ent_label_show (self->opening_label, text);
  show_page (self, "opening");
  ent_work_start (
      &work, self,
      ent_opening_new ((const char *const *) self->pending, import_options, self->cancellable));
}

static void
on_cancel (EntReviewView *self)
{
  cancel_opening (self);
  show_page (self, self->document ? "document" : "empty");
}

static void
ent_review_view_dispose (GObject *object)
{
  EntReviewView *self = ENT_REVIEW_VIEW (object);

  cancel_opening (self);
  close_document (self);
  g_clear_pointer (&self->pending, g_strfreev);
  g_clear_pointer (&self->import_options, ent_settings_free);
  G_OBJECT_CLASS (ent_review_view_parent_class)->dispose (object);
}

static void
ent_review_view_class_init (EntReviewViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = ent_review_view_dispose;
  g_type_ensure (ENT_TYPE_NOTICES);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("review-view.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntReviewView, notices);
  gtk_widget_class_bind_template_child (widget_class, EntReviewView, pages);
  gtk_widget_class_bind_template_child (widget_class, EntReviewView, bench_bin);
  gtk_widget_class_bind_template_child (widget_class, EntReviewView, spinner);
  gtk_widget_class_bind_template_child (widget_class, EntReviewView, opening_label);
  gtk_widget_class_bind_template_child (widget_class, EntReviewView, refusal);
  gtk_widget_class_bind_template_child (widget_class, EntReviewView, reason);
  gtk_widget_class_bind_template_child (widget_class, EntReviewView, retry_button);
  gtk_widget_class_bind_template_child (widget_class, EntReviewView, damage);
  gtk_widget_class_bind_template_child (widget_class, EntReviewView, damage_label);
  gtk_widget_class_bind_template_callback (widget_class, on_set_aside);
  gtk_widget_class_bind_template_callback (widget_class, ent_review_view_ask_import);
  gtk_widget_class_bind_template_callback (widget_class, on_cancel);
  g_signal_new ("changed", ENT_TYPE_REVIEW_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
}

static void
ent_review_view_init (EntReviewView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
ent_review_view_open (EntReviewView *self, const char *const *paths)
{
  g_strfreev (self->pending);
  self->pending = g_strdupv ((GStrv) paths);
  start_opening (self, NULL);
}

void
ent_review_view_ask_import (EntReviewView *self)
{
  /* Other files may have been tried since the document was opened. */
  if (ent_review_view_document (self)) {
    g_strfreev (self->pending);
    self->pending = g_strdupv (self->paths);
  }

  g_autofree char *name = name_files (self->pending);
  EntImportDialog *dialog = ent_import_dialog_new (
      GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))), name,
      (const char *const *) self->pending,
      ent_review_view_document (self) ? self->options : self->import_options);
  ent_listen (dialog, "chosen", G_CALLBACK (start_opening), self);
  gtk_window_present (GTK_WINDOW (dialog));
}

EntDocument *
ent_review_view_document (EntReviewView *self)
{
  return gtk_stack_get_visible_child (self->pages) == GTK_WIDGET (self->bench_bin) ? self->document
                                                                                   : NULL;
}

EntTimeline *
ent_review_view_timeline (EntReviewView *self)
{
  return ent_strip_chart_timeline (
      ent_workbench_chart (ENT_WORKBENCH (adw_bin_get_child (self->bench_bin))));
}

const char *
ent_review_view_path (EntReviewView *self)
{
  return self->paths[0];
}

void
ent_review_view_report (EntReviewView *self, const char *text)
{
  ent_notices_error (self->notices, text);
}

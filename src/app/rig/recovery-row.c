/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/recovery-row.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "app/chooser.h"
#include "app/widgets.h"
#include "app/work.h"
#include "session/journal-format.h"
#include "session/recovery.h"

struct _EntRecoveryRow {
  GtkBox parent_instance;
  GtkLabel *headline;
  GtkLabel *details;
  GtkWidget *spinner;
  GtkWidget *choices;
  GtkWidget *review_button;
  char *journal;
  char *name; /* of the session */
};

G_DEFINE_FINAL_TYPE (EntRecoveryRow, ent_recovery_row, GTK_TYPE_BOX)

typedef struct {
  char *journal;
  char *target;
  char *session;
  gboolean journal_remains;
  GError *error;
} Recovery;

static void
recovery_run (gpointer data)
{
  Recovery *recovery = data;

  recovery->session = ent_session_recover (recovery->journal, recovery->target, &recovery->error);
  recovery->journal_remains = g_file_test (recovery->journal, G_FILE_TEST_EXISTS);
}

static void
say (EntRecoveryRow *self, const char *format, const char *details)
{
  g_autofree char *headline = g_strdup_printf (format, self->name);

  ent_label_show (self->headline, headline);
  ent_label_show (self->details, details);
}

static void
recovery_finish (gpointer owner, gpointer data)
{
  EntRecoveryRow *self = owner;
  const Recovery *recovery = data;

  gtk_widget_set_visible (self->spinner, FALSE);
  gtk_widget_set_visible (self->choices, !recovery->session && recovery->journal_remains);
  ent_widget_set_style (GTK_WIDGET (self), "caution", FALSE);
  ent_widget_set_style (GTK_WIDGET (self), "failure", !recovery->session);
  ent_widget_set_style (GTK_WIDGET (self), "passed", recovery->session != NULL);
  if (!recovery->session) {
    say (self, _ ("“%s” was not recovered"), recovery->error->message);
    return;
  }
  say (self, _ ("Recovered “%s”"), recovery->session);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (self->review_button), "^ay", recovery->session);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (self->review_button), "win.review");
  gtk_widget_set_visible (self->review_button, TRUE);
}

static void
recovery_free (gpointer data)
{
  Recovery *recovery = data;

  g_free (recovery->journal);
  g_free (recovery->target);
  g_free (recovery->session);
  g_clear_error (&recovery->error);
  g_free (recovery);
}

void
ent_recovery_row_recover (EntRecoveryRow *self, const char *folder)
{
  static const EntWork work = { recovery_run, recovery_finish, recovery_free };
  Recovery *recovery = g_new0 (Recovery, 1);

  recovery->journal = g_strdup (self->journal);
  recovery->target = folder ? g_build_filename (folder, self->name, NULL) : NULL;
  gtk_widget_set_visible (self->choices, FALSE);
  gtk_widget_set_visible (self->spinner, TRUE);
  say (self, _ ("Recovering “%s”…"), _ ("A long recording takes a while."));
  ent_work_start (&work, self, recovery);
}

static void
on_recover (EntRecoveryRow *self)
{
  ent_recovery_row_recover (self, NULL);
}

static void
recover_into (gpointer self, GFile **files, int n_files)
{
  g_autofree char *folder = ent_file_name (files[0]);

  ent_recovery_row_recover (self, folder);
}

static void
on_elsewhere (EntRecoveryRow *self)
{
  ent_choose (self, _ ("Recover to Another Folder"), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
              g_get_home_dir (), NULL, recover_into);
}

static void
on_dismiss (GtkWidget *self)
{
  gtk_widget_set_visible (self, FALSE);
}

static void
ent_recovery_row_finalize (GObject *object)
{
  g_free (ENT_RECOVERY_ROW (object)->journal);
  g_free (ENT_RECOVERY_ROW (object)->name);
  G_OBJECT_CLASS (ent_recovery_row_parent_class)->finalize (object);
}

static void
ent_recovery_row_class_init (EntRecoveryRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_recovery_row_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("recovery-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntRecoveryRow, headline);
  gtk_widget_class_bind_template_child (widget_class, EntRecoveryRow, details);
  gtk_widget_class_bind_template_child (widget_class, EntRecoveryRow, spinner);
  gtk_widget_class_bind_template_child (widget_class, EntRecoveryRow, choices);
  gtk_widget_class_bind_template_child (widget_class, EntRecoveryRow, review_button);
  gtk_widget_class_bind_template_callback (widget_class, on_recover);
  gtk_widget_class_bind_template_callback (widget_class, on_elsewhere);
  gtk_widget_class_bind_template_callback (widget_class, on_dismiss);
}

static void
ent_recovery_row_init (EntRecoveryRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
ent_recovery_row_new (const char *journal_path)
{
  EntRecoveryRow *self = g_object_new (ENT_TYPE_RECOVERY_ROW, NULL);
  g_autofree char *folder = g_path_get_dirname (journal_path);
  GStatBuf status = { 0 };

  self->journal = g_strdup (journal_path);
  self->name = g_path_get_basename (journal_path);
  self->name[strlen (self->name) - strlen (ENT_JOURNAL_SUFFIX)] = '\0';
  g_stat (journal_path, &status);

  g_autoptr (GDateTime) moment = g_date_time_new_from_unix_local (status.st_mtime);
  g_autofree char *when = g_date_time_format (moment, "%Y-%m-%d %H:%M");
  g_autofree char *size = g_format_size (status.st_size);
  g_autofree char *details =
      g_strdup_printf (_ ("It ended at %s. Its %s are safe in %s."), when, size, folder);
  say (self, _ ("The recording “%s” was interrupted"), details);
  return GTK_WIDGET (self);
}

const char *
ent_recovery_row_journal (EntRecoveryRow *self)
{
  return self->journal;
}

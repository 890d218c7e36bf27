/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/export.h"

#include <glib/gi18n-lib.h>

#include "app/chooser.h"
#include "app/widgets.h"
#include "app/work.h"
#include "core/error.h"
#include "report/report.h"

#define TICK_MS 100
#define ANALYSING_SHARE 0.6 /* of the progress bar; writing has the rest */

typedef struct {
  GPtrArray *runs;
  char *path;
  EntExported exported;
  GCancellable *cancellable;
  int written; /* per mille; atomic */
  GError *error;
  AdwToast *toast;
  GtkProgressBar *bar;
  guint tick_source;
} Export;

static void
export_run (gpointer data)
{
  Export *export = data;
  g_autoptr (GPtrArray) results = g_ptr_array_new ();

  if (!ent_report_check_path (export->path, &export->error))
    return;
  for (guint i = 0; i < export->runs->len; i++) {
    EntRun *run = export->runs->pdata[i];

    ent_run_perform (run, export->cancellable);
    if (g_cancellable_set_error_if_cancelled (export->cancellable, &export->error))
      return;
    if (run->result)
      g_ptr_array_add (results, run->result);
  }

  EntReport report = { (const EntResult *const *) results->pdata, results->len, export->cancellable,
                       &export->written };
  if (results->len == 0)
    ent_fail (&export->error, ENT_ERROR_INPUT, "%s",
              _ ("There is nothing to export, as no analysis can run. Each tab says why."));
  else
    ent_report_save (&report, export->path, &export->error);
}

static gboolean
show_progress (gpointer data)
{
  Export *export = data;
  double written = g_atomic_int_get (&export->written) / 1000.0;
  double analysed = 0;

  for (guint i = 0; i < export->runs->len; i++)
    analysed += g_atomic_int_get (&((EntRun *) export->runs->pdata[i])->progress) / 1000.0 /
                export->runs->len;
  gtk_progress_bar_set_fraction (export->bar, ANALYSING_SHARE * (written > 0 ? 1 : analysed) +
                                                  (1 - ANALYSING_SHARE) * written);
  return G_SOURCE_CONTINUE;
}

static void
add_toast (Export *export)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);

  export->bar = g_object_new (GTK_TYPE_PROGRESS_BAR, "valign", GTK_ALIGN_CENTER, NULL);
  ent_widget_set_label (GTK_WIDGET (export->bar), _ ("Progress of the export"));
  gtk_box_append (GTK_BOX (box), gtk_label_new (_ ("Writing the report…")));
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (export->bar));
  export->toast = g_object_new (ADW_TYPE_TOAST, "custom-title", box, "button-label", _ ("_Cancel"),
                                "timeout", 0, "priority", ADW_TOAST_PRIORITY_HIGH, NULL);
  ent_listen (export->toast, "button-clicked", G_CALLBACK (g_cancellable_cancel),
              export->cancellable);
  export->tick_source = g_timeout_add (TICK_MS, show_progress, export);
}

static void
export_finish (gpointer owner, gpointer data)
{
  Export *export = data;

  adw_toast_dismiss (export->toast);
  export->exported (owner, export->path, export->error);
}

static void
export_free (gpointer data)
{
  Export *export = data;

  g_source_remove (export->tick_source);
  g_object_unref (export->toast);
  g_object_unref (export->cancellable);
  g_ptr_array_unref (export->runs);
  g_free (export->path);
  g_clear_error (&export->error);
  g_free (export);
}

AdwToast *
ent_export_start (EntDocument *document, const char *path, EntExported exported, gpointer owner)
{
  static const EntWork work = { export_run, export_finish, export_free };
  g_autoptr (GList) analyses = ent_document_list_analyses ();
  g_autoptr (GFile) file = g_file_new_for_commandline_arg (path);
  Export *export = g_new0 (Export, 1);

  export->runs = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_run_unref);
  export->path = ent_file_name_with_ending (file, ".pdf");
  export->exported = exported;
  export->cancellable = g_cancellable_new ();
  for (GList *item = analyses; item; item = item->next)
    if (ent_document_offers (document, item->data))
      g_ptr_array_add (export->runs, ent_document_request (document, item->data));
  add_toast (export);
  ent_work_start (&work, owner, export);
  return export->toast;
}

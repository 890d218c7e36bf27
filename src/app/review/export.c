/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/export.h"

#include <glib/gi18n-lib.h>

#include "app/work.h"
#include "core/error.h"
#include "report/report.h"

typedef struct {
  GPtrArray *runs;
  char *path;
  EntExported exported;
  GError *error;
} Export;

static void
export_run (gpointer data)
{
  Export *export = data;
  g_autoptr (GPtrArray) results = g_ptr_array_new ();

  for (guint i = 0; i < export->runs->len; i++) {
    EntRun *run = export->runs->pdata[i];

    ent_run_perform (run, NULL);
    if (run->result)
      g_ptr_array_add (results, run->result);
  }
  if (results->len == 0)
    ent_fail (&export->error, ENT_ERROR_INPUT, "%s",
              _ ("There is nothing to export, as no analysis can run. Each tab says why."));
  else
    ent_report_write ((const EntResult *const *) results->pdata, results->len, export->path,
                      &export->error);
}

static void
export_finish (gpointer owner, gpointer data)
{
  Export *export = data;

  export->exported (owner, export->path, export->error);
}

static void
export_free (gpointer data)
{
  Export *export = data;

  g_ptr_array_unref (export->runs);
  g_free (export->path);
  g_clear_error (&export->error);
  g_free (export);
}

void
ent_export_start (EntDocument *document, const char *path, EntExported exported, gpointer owner)
{
  static const EntWork work = { export_run, export_finish, export_free };
  g_autoptr (GList) analyses = ent_document_list_analyses ();
  g_autofree char *name = g_path_get_basename (path);
  Export *export = g_new0 (Export, 1);

  export->runs = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_run_unref);
  export->path = g_strconcat (path, strchr (name, '.') ? "" : ".pdf", NULL);
  export->exported = exported;
  for (GList *item = analyses; item; item = item->next)
    g_ptr_array_add (export->runs, ent_document_request (document, item->data));
  ent_work_start (&work, owner, export);
}

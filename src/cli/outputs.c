/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/outputs.h"

#include <glib/gi18n-lib.h>

#include "cli/cli.h"
#include "report/folder.h"
#include "report/output.h"
#include "report/report.h"

struct _EntOutputs {
  GArray *entries; /* of GOptionEntry */
  GPtrArray *results;
  char *report;
  char *tables;
  char *figures;
  char *figure_format;
  char *figure_width;
};

EntOutputs *
ent_outputs_new (const GOptionEntry *entries)
{
  EntOutputs *outputs = g_new0 (EntOutputs, 1);
  const GOptionEntry own[] = {
    { "report", 0, 0, G_OPTION_ARG_FILENAME, &outputs->report, _ ("Write a report with charts"),
      "OUT.pdf|OUT.html" },
    { "tables", 0, 0, G_OPTION_ARG_FILENAME, &outputs->tables, _ ("Write each table as CSV"),
      _ ("FOLDER") },
    { "figures", 0, 0, G_OPTION_ARG_FILENAME, &outputs->figures,
      _ ("Write each chart as a picture"), _ ("FOLDER") },
    { "figure-format", 0, 0, G_OPTION_ARG_STRING, &outputs->figure_format,
      _ ("The pictures' format (default svg)"), "svg|png" },
    { "figure-width", 0, 0, G_OPTION_ARG_STRING, &outputs->figure_width,
      _ ("85 mm or 170 mm (default: what suits each chart)"), "column|page" },
  };

  outputs->entries = g_array_new (TRUE, TRUE, sizeof (GOptionEntry));
  outputs->results = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_result_unref);
  for (const GOptionEntry *entry = entries; entry->long_name; entry++)
    g_array_append_vals (outputs->entries, entry, 1);
  g_array_append_vals (outputs->entries, own, G_N_ELEMENTS (own));
  return outputs;
}

void
ent_outputs_free (EntOutputs *outputs)
{
  g_array_unref (outputs->entries);
  g_ptr_array_unref (outputs->results);
  g_free (outputs->report);
  g_free (outputs->tables);
  g_free (outputs->figures);
  g_free (outputs->figure_format);
  g_free (outputs->figure_width);
  g_free (outputs);
}

const GOptionEntry *
ent_outputs_entries (const EntOutputs *outputs)
{
  return (const GOptionEntry *) outputs->entries->data;
}

static gboolean
check_figure_option (const EntOutputs *outputs, const char *flag, const char *value,
                     const char *one, const char *other, GError **error)
{
  if (value && !g_str_equal (value, one) && !g_str_equal (value, other))
    return ent_fail (error, ENT_ERROR_USAGE, _ ("%s must be %s or %s."), flag, one, other);
  return !value || outputs->figures ||
         ent_fail (error, ENT_ERROR_USAGE, _ ("%s needs --figures FOLDER."), flag);
}

static gboolean
check_folder (const char *path, GError **error)
{
  if (path && !*path)
    return ent_fail (error, ENT_ERROR_USAGE, "%s",
                     _ ("A folder's name is empty. Use . for this folder."));
  return !path || !g_file_test (path, G_FILE_TEST_EXISTS) ||
         g_file_test (path, G_FILE_TEST_IS_DIR) ||
         ent_output_refuse (error, ENT_ERROR_STORAGE, path, _ ("It is a file. Name a folder."));
}

gboolean
ent_outputs_check (const EntOutputs *outputs, GError **error)
{
  return check_figure_option (outputs, "--figure-format", outputs->figure_format, "svg", "png",
                              error) &&
         check_figure_option (outputs, "--figure-width", outputs->figure_width, "column", "page",
                              error) &&
         check_folder (outputs->tables, error) && check_folder (outputs->figures, error) &&
         (!outputs->report || ent_report_check_path (outputs->report, error));
}

void
ent_outputs_add (EntOutputs *outputs, EntResult *result)
{
  if (outputs->report || outputs->tables || outputs->figures)
    g_ptr_array_add (outputs->results, ent_result_ref (result));
}

static gboolean
write_report (const EntOutputs *outputs, const EntResult *const *results, GError **error)
{
  if (!outputs->report)
    return TRUE;
  if (!ent_report_write (results, outputs->results->len, outputs->report, error))
    return FALSE;
  ent_cli_say (_ ("Wrote the report %s"), outputs->report);
  return TRUE;
}

static gboolean
write_tables (const EntOutputs *outputs, const EntResult *const *results, GError **error)
{
  guint count = 0;

  if (!outputs->tables)
    return TRUE;

  gboolean done =
      ent_folder_write_tables (results, outputs->results->len, outputs->tables, &count, error);
  ent_cli_say (
      g_dngettext (GETTEXT_PACKAGE, "Wrote %u table to %s", "Wrote %u tables to %s", count), count,
      outputs->tables);
  return done;
}

static gboolean
write_figures (const EntOutputs *outputs, const EntResult *const *results, GError **error)
{
  EntFigureWidth width = ENT_FIGURE_FITTING;
  guint count = 0;

  if (!outputs->figures)
    return TRUE;
  if (outputs->figure_width)
    width = g_str_equal (outputs->figure_width, "page") ? ENT_FIGURE_PAGE : ENT_FIGURE_COLUMN;

  gboolean done = ent_folder_write_figures (results, outputs->results->len, outputs->figures,
                                            outputs->figure_format ? outputs->figure_format : "svg",
                                            width, &count, error);
  ent_cli_say (
      g_dngettext (GETTEXT_PACKAGE, "Wrote %u figure to %s", "Wrote %u figures to %s", count),
      count, outputs->figures);
  return done;
}

int
ent_outputs_write (const EntOutputs *outputs, int status)
{
  static gboolean (*const writers[]) (const EntOutputs *, const EntResult *const *, GError **) = {
    write_report,
    write_tables,
    write_figures,
  };

  for (gsize i = 0; outputs->results->len > 0 && i < G_N_ELEMENTS (writers); i++) {
    g_autoptr (GError) error = NULL;

    if (!writers[i](outputs, (const EntResult *const *) outputs->results->pdata, &error))
      status = ent_cli_fail (error);
  }
  return status;
}

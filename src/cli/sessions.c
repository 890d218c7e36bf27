/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/study.h"
#include "cli/cli.h"
#include "core/text.h"
#include "report/report.h"

static const char *
text_or_null (const char *text)
{
  return *text ? text : NULL;
}

static void
add_entry (EntItem *table, const EntEntry *entry)
{
  static const char *const states[] = { "sound", "flawed", "interrupted", "unreadable" };
  g_autoptr (GFile) here = g_file_new_for_path (".");
  g_autoptr (GFile) file = g_file_new_for_path (entry->path);
  g_autofree char *relative = g_file_get_relative_path (here, file);
  g_autofree char *path = ent_printable (relative ? relative : entry->path);
  g_autofree char *date = ent_entry_date (entry);
  gboolean readable = entry->state < ENT_ENTRY_INTERRUPTED;
  EntItem *row = ent_item_add_row (table);

  ent_item_add_text (row, "file", _ ("File"), path);
  ent_item_add_text (row, "subject", _ ("Subject"), text_or_null (entry->subject));
  ent_item_add_text (row, "date", _ ("Date"), text_or_null (date));
  ent_item_add_number (row, "duration_s", _ ("Length"), "s", 0, entry->duration);
  ent_item_add_text (row, "modules", _ ("Modules"), text_or_null (entry->modules));
  ent_item_add_number (row, "trials", _ ("Trials"), NULL, 0, readable ? entry->n_trials : NAN);
  ent_item_add_flag (row, "simulated", _ ("Simulated"), readable ? entry->simulated : NAN);
  ent_item_add_text (row, "state", _ ("State"), states[entry->state])->show = ENT_SHOW_DATA;
  ent_item_add_text (row, "quality", _ ("Quality"), entry->quality);
}

static void
list (const char *const *roots, const char *query, EntItem *table)
{
  g_autoptr (EntCatalogue) catalogue = ent_study_catalogue_new ();
  g_autoptr (GPtrArray) files = ent_catalogue_find (roots, NULL);

  for (guint i = 0; i < files->len; i++) {
    g_autoptr (EntEntry) entry = ent_catalogue_look_up (catalogue, files->pdata[i], NULL);

    if (ent_entry_matches (entry, query))
      add_entry (table, entry);
  }
  ent_catalogue_save (catalogue);
}

int
ent_command_sessions (GStrv arguments)
{
  g_autofree char *query = NULL;
  gboolean json = FALSE;
  const GOptionEntry entries[] = {
    { "search", 0, 0, G_OPTION_ARG_FILENAME, &query, _ ("List only those with all these words"),
      _ ("WORDS") },
    { "json", 0, 0, G_OPTION_ARG_NONE, &json, _ ("Print the list as one line of JSON") },
    { NULL },
  };
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) roots = ent_cli_parse (
      arguments, _ ("[FOLDER|FILE…]"),
      _ ("Lists the sessions in and below a folder, by default this one, between tabs."), entries,
      NULL, &error);

  if (!roots)
    return ent_cli_fail (error);
  for (char **root = roots; *root; root++) {
    if (!g_file_test (*root, G_FILE_TEST_EXISTS)) {
      ent_cli_say (_ ("There is no file or folder %s."), *root);
      return ENT_EXIT_FAILED;
    }
  }

  g_autoptr (EntResult) result = ent_result_new ("sessions", _ ("Sessions"), NULL);
  EntItem *table = ent_item_add_table (result->values, "sessions", _ ("Sessions"));

  list (roots[0] ? (const char *const *) roots : (const char *[]){ ".", NULL }, query ? query : "",
        table);

  g_autofree char *text = json ? ent_report_json (result) : ent_report_csv (table, '\t');
  if (table->children->len == 0)
    ent_cli_say (_ ("No sessions were found."));
  if (json || table->children->len > 0)
    g_print ("%s%s", text, json ? "\n" : "");
  return ENT_EXIT_DONE;
}

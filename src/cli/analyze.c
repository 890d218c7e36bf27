/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/analysis.h"
#include "cli/choices.h"
#include "cli/cli.h"
#include "cli/heap.h"
#include "cli/outputs.h"
#include "core/error.h"
#include "formats/import.h"
#include "report/report.h"
#include "session/notes.h"

typedef struct {
  const EntAnalysis *analysis;
  const EntSettings *options;
  gboolean json;
  gboolean merge;
  gboolean ignore_notes;
} Request;

static EntResult *
run (const Request *request, EntRecording *recording, EntNotes *notes, GError **error)
{
  EntSpan span;

  if (!ent_cli_apply_choices (request->options, recording, notes->edits, &span, error))
    return NULL;

  g_autoptr (EntRecording) revised = ent_recording_revise (recording, notes->edits);
  g_autoptr (EntWorkspace) workspace = ent_workspace_new (revised);

  return ent_analysis_run (request->analysis,
                           &(EntJob){ workspace, notes->options, span, .edits = notes->edits },
                           error);
}

static EntResult *
analyse (const Request *request, const char *const *files, GError **error)
{
  g_autoptr (EntRecording) recording =
      files[1] ? ent_recording_open_all (files, request->options, NULL, error)
               : ent_recording_open (files[0], request->options, NULL, error);
  if (!recording)
    return NULL;

  g_autoptr (GError) notes_error = NULL;
  g_autoptr (EntNotes) notes =
      request->ignore_notes ? NULL : ent_notes_load (recording, request->options, &notes_error);
  if (!notes)
    notes = ent_notes_new (recording, request->options);

  EntResult *result = run (request, recording, notes, error);

  if (notes_error && result)
    ent_result_warn (result, _ ("The saved choices were not used. %s"), notes_error->message);
  else if (notes_error)
    g_prefix_error (error, _ ("The saved choices were not used (%s). "), notes_error->message);
  if (!result)
    g_prefix_error (error, "%s: ", files[0]);
  return result;
}

static int
analyse_all (const Request *request, GStrv files, EntOutputs *outputs)
{
  guint n_inputs = request->merge ? 1 : g_strv_length (files);
  int status = ENT_EXIT_DONE;

  for (guint i = 0; i < n_inputs; i++) {
    const char *const alone[] = { files[i], NULL };
    g_autoptr (GError) error = NULL;
    g_autoptr (EntResult) result =
        analyse (request, request->merge ? (const char *const *) files : alone, &error);

    if (!result) {
      status = ent_cli_fail_input (files[i], error, request->json && n_inputs > 1);
      continue;
    }

    g_autofree char *text = request->json ? ent_report_json (result) : ent_report_text (result);
    g_print ("%s%s", text, request->json || i + 1 < n_inputs ? "\n" : "");
    ent_outputs_add (outputs, result);
  }
  return ent_outputs_write (outputs, status);
}

static int
explain_kinds (const char *asked)
{
  g_autoptr (GString) text = g_string_new (_ ("Usage: entrain-cli analyze KIND FILE… [OPTION…]"));

  g_string_append (text, "\n\n");
  for (const EntAnalysis *const *analysis = ent_analyses (); *analysis; analysis++)
    g_string_append_printf (text, "  %-10s %s\n", (*analysis)->id, _ ((*analysis)->summary));
  g_string_append_printf (text, "\n%s\n",
                          _ ("“entrain-cli analyze KIND --help” lists a kind's options."));

  if (g_strcmp0 (asked, "--help") == 0 || g_strcmp0 (asked, "-h") == 0) {
    g_print ("%s", text->str);
    return ENT_EXIT_DONE;
  }
  if (asked)
    ent_cli_say (_ ("There is no analysis “%s”."), asked);
  g_printerr ("%s", text->str);
  return ENT_EXIT_USAGE;
}

int
ent_command_analyze (GStrv arguments)
{
  Request request = { arguments[1] ? ent_analysis_find (arguments[1]) : NULL };

  if (!request.analysis)
    return explain_kinds (arguments[1]);

  const GOptionEntry entries[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &request.json, _ ("Print one line of JSON for each file") },
    { "merge", 0, 0, G_OPTION_ARG_NONE, &request.merge, _ ("Treat the files as one recording") },
    { "no-saved", 0, 0, G_OPTION_ARG_NONE, &request.ignore_notes,
      _ ("Leave out the choices that were saved in the window") },
    { NULL },
  };
  g_autoptr (EntOutputs) outputs = ent_outputs_new (entries);
  g_autofree char *command = g_strconcat (g_get_prgname (), " ", request.analysis->id, NULL);
  g_autoptr (EntSettings) options = ent_analysis_new_options (request.analysis);
  g_autoptr (GError) error = NULL;

  g_set_prgname (command);
  ent_settings_extend (options, ent_cli_span_options);
  ent_settings_extend (options, ent_cli_edit_options);
  ent_settings_extend (options, ent_import_options ());
  g_auto (GStrv) files = ent_cli_parse (arguments + 1, _ ("FILE…"), _ (request.analysis->summary),
                                        ent_outputs_entries (outputs), options, &error);
  if (!files || !ent_cli_check_choices (options, &error) || !ent_outputs_check (outputs, &error))
    return ent_cli_fail (error);
  if (!files[0])
    return ent_cli_misuse (_ ("Name at least one file to analyse."));

  request.options = options;
  ent_heap_prepare_for_signals ();
  return analyse_all (&request, files, outputs);
}

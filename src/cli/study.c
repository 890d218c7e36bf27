/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/study.h"

#include <glib/gi18n-lib.h>

#include "cli/cli.h"
#include "cli/outputs.h"
#include "report/report.h"

#define USUAL_KIND "trials"

/* The kind decides which options there are, so it is read before them. */
static const char *
kind_asked_for (GStrv arguments)
{
  const char *kind = USUAL_KIND;

  for (char **word = arguments; *word && !g_str_equal (*word, "--"); word++) {
    if (g_str_has_prefix (*word, "--kind="))
      kind = *word + strlen ("--kind=");
    else if (g_str_equal (*word, "--kind") && word[1])
      kind = word[1];
  }
  return kind;
}

static void
say_progress (guint done, guint total, const char *name, gpointer data)
{
  ent_cli_say ("[%u/%u] %s", done + 1, total, name);
}

static int
conduct (const EntStudy *study, gboolean json, EntOutputs *outputs)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (EntResult) result = ent_study_run (study, &error);

  if (!result)
    return ent_cli_fail (error);

  g_autofree char *text = json ? ent_report_json (result) : ent_report_text (result);
  const GPtrArray *failures = ent_item_find (result->values, "failures")->children;

  g_print ("%s%s", text, json ? "\n" : "");
  for (guint i = 0; i < failures->len; i++)
    ent_cli_say (_ ("%s is left out. %s"), ent_item_find (failures->pdata[i], "file")->text,
                 ent_item_find (failures->pdata[i], "error")->text);
  ent_outputs_add (outputs, result);
  return ent_outputs_write (outputs, failures->len > 0 ? ENT_EXIT_FAILED : ENT_EXIT_DONE);
}

int
ent_command_study (GStrv arguments)
{
  const char *asked = kind_asked_for (arguments);
  g_autofree char *kinds = ent_study_kinds (NULL);
  EntStudy study = { ent_analysis_find (asked), .progress = say_progress };

  if (!study.analysis || !study.analysis->combine)
    return ent_cli_misuse (_ ("There is no study of the kind “%s”. The kinds are: %s"), asked,
                           kinds);

  g_autofree char *kind = NULL;
  gboolean json = FALSE;
  const GOptionEntry entries[] = {
    { "kind", 0, 0, G_OPTION_ARG_STRING, &kind, _ ("The analysis to combine (default: trials)"),
      g_strdelimit (kinds, " ", '|') },
    { "json", 0, 0, G_OPTION_ARG_NONE, &json, _ ("Print the study as one line of JSON") },
    { "no-saved", 0, 0, G_OPTION_ARG_NONE, &study.ignore_notes,
      _ ("Leave out the choices that were saved in the window") },
    { NULL },
  };
  g_autoptr (EntOutputs) outputs = ent_outputs_new (entries);
  g_autoptr (EntSettings) options = ent_study_new_options (study.analysis);
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) paths = ent_cli_parse (
      arguments, _ ("FILE|FOLDER…"),
      _ ("Analyses each recording with its own saved choices, and combines them by subject."),
      ent_outputs_entries (outputs), options, &error);

  if (!paths || !ent_outputs_check (outputs, &error))
    return ent_cli_fail (error);
  if (!paths[0])
    return ent_cli_misuse (_ ("Name at least one file, or a folder of sessions."));
  study.paths = (const char *const *) paths;
  study.options = options;
  return conduct (&study, json, outputs);
}

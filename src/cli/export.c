/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "export/export.h"

#include <glib/gi18n-lib.h>

#include "cli/choices.h"
#include "cli/cli.h"
#include "core/text.h"
#include "formats/import.h"
#include "report/output.h"
#include "session/notes.h"

static const EntSettingSpec export_options[] = {
  { "format", ENT_SETTING_CHOICE,
    N_ ("csv is one table if OUT ends in .csv, and otherwise a folder with one for each stream; "
        "txt is the old rig’s folder"),
    .choices = "csv|edf|txt" },
  { "anonymise", ENT_SETTING_FLAG, N_ ("Leave out the subject, dates, names and free text") },
  { "ignore-notes", ENT_SETTING_FLAG, N_ ("Leave out the saved offsets, trials and exclusions") },
  { NULL },
};

static gboolean
proceed (double done, gpointer user_data)
{
  return !ent_cli_interrupted ();
}

static EntExportFormat
choose_format (const char *format, const char *output)
{
  if (g_str_equal (format, "csv"))
    return ent_output_has_extension (output, ".csv") ? ENT_EXPORT_CSV_TIMELINE
                                                     : ENT_EXPORT_CSV_STREAMS;
  return g_str_equal (format, "edf") ? ENT_EXPORT_EDF : ENT_EXPORT_RIG_FOLDER;
}

static void
say_all (const GPtrArray *messages)
{
  for (guint i = 0; i < messages->len; i++) {
    g_autofree char *message = ent_printable (messages->pdata[i]);

    ent_cli_say ("%s", message);
  }
}

static gboolean
export_files (const char *const *files, const char *output, const EntSettings *options,
              GError **error)
{
  g_autoptr (EntRecording) recording = ent_recording_open_all (files, options, NULL, error);
  g_autoptr (EntSettings) none = ent_settings_new (NULL);
  EntExportRequest request = { choose_format (ent_settings_text (options, "format"), output),
                               .anonymise = ent_settings_flag (options, "anonymise"),
                               .proceed = proceed };

  if (!recording)
    return FALSE;
  say_all (recording->warnings);

  g_autoptr (EntNotes) notes = files[1] || ent_settings_flag (options, "ignore-notes")
                                   ? ent_notes_new (recording, none)
                                   : ent_notes_load (recording, none, error);
  if (!notes) {
    g_prefix_error (error, _ ("The saved offsets are unknown; --ignore-notes does without them. "));
    return FALSE;
  }
  if (!ent_cli_apply_choices (options, recording, notes->edits, &request.span, error))
    return FALSE;
  ent_cli_catch_interrupts ();

  g_autoptr (GPtrArray) remarks =
      ent_export_data (recording, notes->edits, &request, output, error);
  if (remarks)
    say_all (remarks);
  return remarks != NULL;
}

int
ent_command_export (GStrv arguments)
{
  g_autofree char *output = NULL;
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output, _ ("The file or folder to write"), "OUT" },
    { NULL },
  };
  g_autoptr (EntSettings) options = ent_settings_new (export_options);
  g_autoptr (GError) error = NULL;

  ent_settings_extend (options, ent_cli_span_options);
  ent_settings_extend (options, ent_cli_edit_options);
  ent_settings_extend (options, ent_import_options ());

  g_auto (GStrv) files =
      ent_cli_parse (arguments, _ ("FILE…"), _ ("Writes a recording’s samples for other programs."),
                     entries, options, &error);
  if (!files || !ent_cli_check_choices (options, &error))
    return ent_cli_fail (error);
  if (!files[0])
    return ent_cli_misuse (_ ("Name the recording to export."));
  if (!ent_settings_has (options, "format"))
    return ent_cli_misuse (_ ("Choose csv, edf or txt with --format."));
  if (!output || !*output)
    return ent_cli_misuse (_ ("Name the file or folder to write with -o."));
  if (!export_files ((const char *const *) files, output, options, &error))
    return ent_cli_fail (error);
  ent_cli_say (_ ("Exported %s"), output);
  return ENT_EXIT_DONE;
}

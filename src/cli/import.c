/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/import.h"

#include <glib/gi18n-lib.h>

#include "cli/cli.h"
#include "cli/summary.h"
#include "core/files.h"
#include "session/writer.h"

int
ent_command_import (GStrv arguments)
{
  g_autofree char *output = NULL;
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output, _ ("The session to write"), "OUT.h5" },
    { NULL },
  };
  g_autoptr (EntSettings) options = ent_settings_new (ent_import_options ());
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) files =
      ent_cli_parse (arguments, _ ("FILE…"), _ ("Turns one or more files into one session."),
                     entries, options, &error);

  if (!files)
    return ent_cli_fail (error);
  if (!files[0])
    return ent_cli_misuse (_ ("Name at least one file to import."));
  if (!output)
    return ent_cli_misuse (_ ("Name the session to write with -o."));
  if (!ent_file_check_absent (output, &error))
    return ent_cli_fail (error);

  g_autoptr (EntRecording) recording =
      ent_recording_open_all ((const char *const *) files, options, NULL, &error);
  if (!recording)
    return ent_cli_fail (error);

  /* It is a new session, even if it was made from one. */
  g_clear_pointer (&recording->session_id, g_free);
  if (!ent_session_write (recording, output, &error))
    return ent_cli_fail (error);
  return ent_cli_summarise_session (output);
}

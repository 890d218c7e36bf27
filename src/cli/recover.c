/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "cli/cli.h"
#include "cli/summary.h"
#include "session/interrupted.h"
#include "session/recovery.h"

int
ent_command_recover (GStrv arguments)
{
  g_autofree char *output = NULL;
  gboolean list = FALSE;
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
      _ ("Write the session here, such as on another disk"), "NEW.h5" },
    { "list", 0, 0, G_OPTION_ARG_NONE, &list, _ ("List the recordings that await recovery") },
    { NULL },
  };
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) files = ent_cli_parse (
      arguments, "OUT.h5",
      _ ("Builds the session of an interrupted recording from its journal, OUT.h5.journal."),
      entries, NULL, &error);

  if (!files)
    return ent_cli_fail (error);
  if (list && !files[0]) {
    g_auto (GStrv) journals = ent_interrupted_list (".");

    for (guint i = 0; journals[i]; i++)
      g_print ("%s\n", journals[i]);
    return ENT_EXIT_DONE;
  }
  if (g_strv_length (files) != 1)
    return ent_cli_misuse (_ ("Name one session to recover."));

  g_autofree char *path = ent_session_recover (files[0], output, &error);
  return path ? ent_cli_summarise_session (path) : ent_cli_fail (error);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/chest/mesh.h"
#include "cli/cli.h"
#include "core/files.h"
#include "core/sandbox.h"
#include "formats/import.h"

static const EntSettingSpec ring_options[] = {
  { "ring", ENT_SETTING_TEXT_LIST, N_ ("Ring of markers"),
    N_ ("Repeat it from the top down, as M01,M04,M07. With NAME= before it, a compartment starts "
        "there.") },
  { NULL },
};

static char *
build (const char *path, const EntSettings *options, GError **error)
{
  g_autoptr (EntRecording) recording = ent_recording_open (path, options, NULL, error);
  g_autoptr (EntWorkspace) workspace = recording ? ent_workspace_new (recording) : NULL;
  const EntMarkers *markers =
      workspace ? ent_markers_fetch (&(EntJob){ workspace, options, ENT_SPAN_ALL }, error) : NULL;
  g_autoptr (GPtrArray) mesh =
      markers ? ent_mesh_from_rings (ent_settings_assigned (options, "ring"), markers, error)
              : NULL;

  return mesh ? ent_mesh_to_json (mesh, markers) : NULL;
}

int
ent_command_mesh (GStrv arguments)
{
  g_autofree char *output = NULL;
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
      _ ("The mesh file to write (default: standard output)"), "MESH.json" },
    { NULL },
  };
  g_autoptr (EntSettings) options = ent_settings_new (ring_options);
  g_autoptr (GError) error = NULL;

  ent_settings_extend (options, ent_import_options ());
  g_auto (GStrv) files = ent_cli_parse (
      arguments, _ ("FILE"), _ ("Builds a chest-wall mesh from rings of a recording's markers."),
      entries, options, &error);
  if (!files || (output && !(ent_sandbox_check_file (output, &error) &&
                             ent_file_check_absent (output, &error))))
    return ent_cli_fail (error);
  if (g_strv_length (files) != 1 || !ent_settings_has (options, "ring"))
    return ent_cli_misuse (_ ("Name one file of markers, and each ring with --ring."));

  g_autofree char *json = build (files[0], options, &error);
  if (!json || (output && !g_file_set_contents (output, json, -1, &error)))
    return ent_cli_fail (error);
  if (!output)
    g_print ("%s", json);
  return ENT_EXIT_DONE;
}

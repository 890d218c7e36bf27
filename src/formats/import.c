/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/import.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "core/text.h"
#include "core/units.h"

const EntSettingSpec *
ent_import_options (void)
{
  static const EntSettingSpec options[] = {
    { "rate", ENT_SETTING_NUMBER, N_("Sample rate"), N_("For a table with no time column"), "Hz",
      NULL, 1e-6, 1e9 },
    { NULL },
  };

  return options;
}

static EntChannel *
channel_from_header (const char *name)
{
  const char *last = strrchr (name, '_');
  const char *unit = last ? ent_unit_canonical (last + 1) : NULL;
  const char *kind = ent_unit_kind (unit);

  if (g_regex_match_simple ("thora|abdom|resp", name, 0, 0))
    kind = ENT_KIND_BELT;
  if (strstr (name, "flow"))
    kind = ENT_KIND_FLOW;
  return ent_channel_new (name, unit, kind);
}

EntRecording *
ent_recording_open (const char *path, const EntSettings *options, GCancellable *cancellable,
                    GError **error)
{
  g_autofree char *text = NULL;

  if (!g_file_get_contents (path, &text, NULL, error))
    return NULL;
  if (!g_str_has_prefix (text, "time_s,")) {
    ent_fail (error, ENT_ERROR_FORMAT, _("%s is not a recording"), path);
    return NULL;
  }

  char *rest = text;
  g_auto (GStrv) names = g_strsplit (strsep (&rest, "\n"), ",", -1);
  GPtrArray *channels = ent_channel_array_new ();
  GArray *times = g_array_new (FALSE, FALSE, sizeof (double));
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint i = 1; names[i]; i++)
    g_ptr_array_add (channels, channel_from_header (g_strstrip (names[i])));
  for (char *line; (line = strsep (&rest, "\n")) && *line;) {
    for (guint i = 0; names[i]; i++) {
      const char *cell = strsep (&line, ",");
      double value = NAN;

      if (cell)
        ent_parse_number (cell, &value);
      g_array_append_val (i ? rows : times, value);
    }
  }

  EntRecording *recording = ent_recording_new ();
  EntStream *stream = ent_stream_new ("table.signals", "table", channels);
  gsize count = times->len;

  ent_stream_take_samples (stream, count, (gpointer) g_array_free (times, FALSE),
                           (gpointer) g_array_free (rows, FALSE));
  stream->nominal_rate = ent_stream_rate (stream);
  recording->path = g_strdup (path);
  ent_recording_add_stream (recording, stream);
  return recording;
}

EntRecording *
ent_recording_open_all (const char *const *paths, const EntSettings *options,
                        GCancellable *cancellable, GError **error)
{
  if (paths[1]) {
    ent_fail (error, ENT_ERROR_USAGE, _("Open one file at a time"));
    return NULL;
  }
  return ent_recording_open (paths[0], options, cancellable, error);
}

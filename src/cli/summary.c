/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/summary.h"

#include <glib/gi18n-lib.h>

#include "cli/cli.h"
#include "core/facts.h"
#include "core/text.h"
#include "session/reader.h"

char *
ent_cli_describe_stream (const EntStream *stream)
{
  GString *line = g_string_new (NULL);
  double rate = ent_stream_rate (stream);
  double drift = ent_facts_number (stream->attributes, "drift_ppm");

  g_string_printf (
      line, g_dngettext (GETTEXT_PACKAGE, "%s: %zu sample", "%s: %zu samples", stream->n_samples),
      stream->name, stream->n_samples);
  if (!isnan (rate))
    g_string_append_printf (line, _ (" at %.7g Hz"), rate);
  if (!isnan (drift))
    g_string_append_printf (line, _ (" (%+.0f ppm)"), drift);
  if (stream->gaps->len == 0)
    g_string_append (line, _ (", no gaps"));
  else
    g_string_append_printf (line,
                            g_dngettext (GETTEXT_PACKAGE, ", %u gap of %.3f s",
                                         ", %u gaps of %.3f s in all", stream->gaps->len),
                            stream->gaps->len, ent_stream_lost_time (stream));
  return g_string_free (line, FALSE);
}

int
ent_cli_summarise_session (const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (EntRecording) session = ent_session_open (path, &error);

  if (!session)
    return ent_cli_fail (error);

  EntSpan span = ent_recording_span (session);
  g_autofree char *length = ent_format_duration (round (span.end - span.start));
  ent_cli_say (session->simulated ? _ ("Saved %s (%s, simulated)") : _ ("Saved %s (%s)"), path,
               length);
  for (guint i = 0; i < session->streams->len; i++) {
    g_autofree char *line = ent_cli_describe_stream (ent_recording_stream (session, i));

    ent_cli_say ("  %s", line);
  }
  for (guint i = 0; i < session->warnings->len; i++)
    ent_cli_say (_ ("Warning: %s"), (const char *) session->warnings->pdata[i]);
  return ENT_EXIT_DONE;
}

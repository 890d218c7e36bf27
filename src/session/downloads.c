/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/downloads.h"

#include <glib/gi18n-lib.h>

#include "session/metadata.h"

static gboolean
has_fact (const EntRecording *recording, const char *device, const char *key)
{
  g_autoptr (GVariant) all =
      g_variant_dict_lookup_value (recording->devices, device, G_VARIANT_TYPE_VARDICT);
  g_autoptr (GVariantDict) facts = g_variant_dict_new (all);

  return g_variant_dict_contains (facts, key);
}

gboolean
ent_downloads_include (const EntRecording *recording, const char *device)
{
  return has_fact (recording, device, "downloaded") || has_fact (recording, device, "finished");
}

static void
delay_marks (GArray *marks, double seconds)
{
  for (guint i = 0; i < marks->len; i++) {
    g_array_index (marks, EntMark, i).span.start += seconds;
    g_array_index (marks, EntMark, i).span.end += seconds;
  }
}

void
ent_downloads_move_zero (EntRecording *recording, double seconds)
{
  g_autofree char *stated = g_steal_pointer (&recording->start_time);
  g_autoptr (GDateTime) start = stated ? g_date_time_new_from_iso8601 (stated, NULL) : NULL;
  g_autoptr (GDateTime) earlier = start ? g_date_time_add_seconds (start, -seconds) : NULL;

  if (earlier)
    recording->start_time = ent_metadata_format_time (earlier);
  delay_marks (recording->markers, seconds);
  delay_marks (recording->trials, seconds);
  delay_marks (recording->log, seconds);
}

void
ent_downloads_check (EntRecording *recording, const char *device)
{
  if (has_fact (recording, device, "downloaded") && !has_fact (recording, device, "finished"))
    ent_recording_warn (recording,
                        _ ("The download from %s was cut short, so its end is missing. Download "
                           "it again to get all of it."),
                        device);
}

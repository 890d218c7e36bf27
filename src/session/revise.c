/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/facts.h"
#include "core/stream-adjust.h"
#include "session/edits.h"

static void
share_facts (GVariantDict **facts, GVariantDict *original)
{
  g_variant_dict_unref (*facts);
  *facts = g_variant_dict_ref (original);
}

static void
share_array (GArray **array, GArray *original)
{
  g_array_unref (*array);
  *array = g_array_ref (original);
}

static void
revise_subject (GVariantDict *subject, GVariantDict *recorded, const EntSettings *edited)
{
  /* Key by key, because listing facts would disturb the threads that read them. */
  for (guint i = 0; i < ent_settings_n_specs (edited); i++) {
    const char *key = ent_settings_spec (edited, i)->key;
    g_autoptr (GVariant) value = g_variant_dict_lookup_value (recorded, key, NULL);

    if (value)
      g_variant_dict_insert_value (subject, key, value);
  }
  ent_facts_merge (subject, ent_settings_to_variant (edited));
}

EntRecording *
ent_recording_revise (EntRecording *recording, const EntEdits *edits)
{
  EntRecording *revised = ent_recording_new ();

  revised->path = g_strdup (recording->path);
  revised->session_id = g_strdup (recording->session_id);
  revised->start_time = g_strdup (recording->start_time);
  revised->software = g_strdup (recording->software);
  revised->simulated = recording->simulated;
  revised->recovered = recording->recovered;
  share_array (&revised->markers, recording->markers);
  share_array (&revised->trials, recording->trials);
  share_array (&revised->log, recording->log);
  share_facts (&revised->ambient, recording->ambient);
  share_facts (&revised->devices, recording->devices);
  revise_subject (revised->subject, recording->subject, edits->subject);
  for (guint i = 0; i < recording->warnings->len; i++)
    g_ptr_array_add (revised->warnings, g_strdup (recording->warnings->pdata[i]));
  for (guint i = 0; i < recording->streams->len; i++) {
    EntStream *stream = ent_recording_stream (recording, i);
    g_autofree char *device = ent_stream_device (stream);

    g_ptr_array_add (revised->streams,
                     ent_stream_adjust (stream, ent_edits_offset (edits, device), NULL));
  }
  return revised;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/facts.h"
#include "session/edits.h"

typedef struct {
  EntStream *original;
  double offset;
} Shift;

static gboolean
shifted_read_times (gpointer data, gsize first, gsize count, double *times, GError **error)
{
  const Shift *shift = data;

  if (!ent_stream_read_times (shift->original, first, count, times, error))
    return FALSE;
  for (gsize i = 0; i < count; i++)
    times[i] += shift->offset;
  return TRUE;
}

static gboolean
shifted_read_values (gpointer data, gsize first, gsize count, guint first_channel, guint n_channels,
                     double *rows, GError **error)
{
  const EntStream *original = ((const Shift *) data)->original;

  return original->source->read_values (original->source_data, first, count, first_channel,
                                        n_channels, rows, error);
}

static void
shift_free (gpointer data)
{
  ent_stream_unref (((Shift *) data)->original);
  g_free (data);
}

static EntSpan
shift_span (EntSpan span, double offset)
{
  return (EntSpan){ span.start + offset, span.end + offset };
}

static void
share_facts (GVariantDict **facts, GVariantDict *original)
{
  g_variant_dict_unref (*facts);
  *facts = g_variant_dict_ref (original);
}

static EntStream *
shift_stream (EntStream *original, double offset)
{
  static const EntStreamSource source = { shifted_read_times, shifted_read_values, shift_free };

  if (offset == 0 || original->n_samples == 0)
    return ent_stream_ref (original);

  EntStream *stream =
      ent_stream_new (original->name, original->module, g_ptr_array_ref (original->channels));
  stream->n_samples = original->n_samples;
  stream->span = shift_span (original->span, offset);
  stream->nominal_rate = original->nominal_rate;
  stream->source = &source;
  stream->source_data = g_memdup2 (&(Shift){ ent_stream_ref (original), offset }, sizeof (Shift));
  share_facts (&stream->attributes, original->attributes);
  for (guint i = 0; i < original->gaps->len; i++) {
    EntSpan gap = shift_span (g_array_index (original->gaps, EntSpan, i), offset);

    g_array_append_val (stream->gaps, gap);
  }
  for (guint i = 0; i < original->levels->len; i++)
    g_ptr_array_add (stream->levels, shift_stream (original->levels->pdata[i], offset));
  return stream;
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

    g_ptr_array_add (revised->streams, shift_stream (stream, ent_edits_offset (edits, device)));
  }
  return revised;
}

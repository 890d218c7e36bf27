/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/metadata.h"

#include "core/facts.h"
#include "core/program.h"
#include "session/description.h"
#include "session/format.h"

char *
ent_metadata_format_time (GDateTime *time)
{
  return g_date_time_format (time, "%Y-%m-%dT%H:%M:%S.%f%:z");
}

char *
ent_metadata_now (void)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();

  return ent_metadata_format_time (now);
}

/* The format promises a time with an offset. Where an imported file lacks either, a flag says so.
 */
static void
describe_start (GVariantDict *facts, const char *stated)
{
  g_autoptr (GTimeZone) here = g_time_zone_new_local ();
  g_autoptr (GDateTime) zoned = stated ? g_date_time_new_from_iso8601 (stated, NULL) : NULL;
  g_autoptr (GDateTime) start = stated ? g_date_time_new_from_iso8601 (stated, here) : NULL;
  g_autofree char *zone = start && !zoned ? g_date_time_format (start, "%:z") : NULL;
  g_autofree char *text = start ? g_strconcat (stated, zone, NULL) : ent_metadata_now ();

  g_variant_dict_insert (facts, "start_time", "s", text);
  g_variant_dict_insert (facts, "start_time_known", "b", start != NULL);
  g_variant_dict_insert (facts, "start_zone_known", "b", zoned != NULL);
}

static gboolean
write_header (EntH5 file, const EntRecording *recording)
{
  g_autoptr (GVariantDict) facts = g_variant_dict_new (NULL);
  g_auto (EntH5) root = H5Gopen2 (file, "/", H5P_DEFAULT);
  g_autofree char *new_id = g_uuid_string_random ();

  g_variant_dict_insert (facts, "format", "s", ENT_SESSION_FORMAT);
  g_variant_dict_insert (facts, "format_version", "x", (gint64) ENT_SESSION_VERSION);
  g_variant_dict_insert (facts, "session_id", "s",
                         recording->session_id ? recording->session_id : new_id);
  describe_start (facts, recording->start_time);
  g_variant_dict_insert (facts, "software", "s", ent_program_version ());
  g_variant_dict_insert (facts, "simulated", "b", recording->simulated);
  g_variant_dict_insert (facts, "recovered", "b", recording->recovered);

  g_autoptr (GVariant) attributes = ent_facts_to_variant (facts);
  return ent_h5_write_attributes (root, attributes);
}

static gboolean
write_stream (EntH5 file, const EntStream *stream)
{
  g_autofree char *name = g_strconcat ("streams/", stream->name, NULL);
  g_auto (EntH5) group = H5Gopen2 (file, name, H5P_DEFAULT);
  g_autoptr (GVariant) description = ent_stream_describe (stream);

  return ent_h5_write_attributes (group, description) &&
         ent_h5_write_table (group, "gaps", (double *) stream->gaps->data, stream->gaps->len, 2);
}

static gboolean
write_facts (EntH5 parent, const char *name, GVariantDict *facts)
{
  g_auto (EntH5) group = ent_h5_create_group (parent, name);
  g_autoptr (GVariant) attributes = ent_facts_to_variant (facts);

  return ent_h5_write_attributes (group, attributes);
}

static gboolean
write_devices (EntH5 file, GVariantDict *devices)
{
  g_auto (EntH5) group = ent_h5_create_group (file, "devices");
  g_autoptr (GVariant) all = ent_facts_to_variant (devices);

  for (gsize i = 0; i < g_variant_n_children (all); i++) {
    g_autoptr (GVariant) device = NULL;
    const char *name = NULL;

    g_variant_get_child (all, i, "{&sv}", &name, &device);
    g_autoptr (GVariantDict) facts = g_variant_dict_new (device);
    if (!write_facts (group, name, facts))
      return FALSE;
  }
  return group >= 0;
}

static gboolean
write_marks (EntH5 file, const char *name, const GArray *marks)
{
  g_auto (EntH5) group = ent_h5_create_group (file, name);
  g_autofree EntSpan *spans = g_new (EntSpan, marks->len);
  g_autofree const char **labels = g_new0 (const char *, marks->len + 1);

  for (guint i = 0; i < marks->len; i++) {
    spans[i] = g_array_index (marks, EntMark, i).span;
    labels[i] = g_array_index (marks, EntMark, i).label;
  }
  return ent_h5_write_table (group, "span", (double *) spans, marks->len, 2) &&
         ent_h5_write_texts (group, "label", labels);
}

static gboolean
write_warnings (EntH5 file, const GPtrArray *warnings)
{
  g_auto (GStrv) texts = g_new0 (char *, warnings->len + 1);

  for (guint i = 0; i < warnings->len; i++)
    texts[i] = g_utf8_make_valid (warnings->pdata[i], -1);
  return ent_h5_write_texts (file, "warnings", (const char *const *) texts);
}

gboolean
ent_metadata_write (EntH5 file, const EntRecording *recording)
{
  for (guint i = 0; i < recording->streams->len; i++)
    if (!write_stream (file, ent_recording_stream (recording, i)))
      return FALSE;

  return write_header (file, recording) && write_facts (file, "subject", recording->subject) &&
         write_facts (file, "ambient", recording->ambient) &&
         write_devices (file, recording->devices) &&
         write_marks (file, "markers", recording->markers) &&
         write_marks (file, "trials", recording->trials) &&
         write_marks (file, "log", recording->log) && write_warnings (file, recording->warnings);
}

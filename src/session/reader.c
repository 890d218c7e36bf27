/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/reader.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "core/facts.h"
#include "session/description.h"
#include "session/format.h"
#include "session/h5.h"
#include "session/reducer.h"
#include "session/table-reader.h"

/* A group's `time` and `data`. */
typedef struct {
  char *path;
  EntTableReader time;
  EntTableReader data;
} Tables;

gboolean
ent_session_sniff (const guint8 *head, gsize size)
{
  static const guint8 signature[] = { 0x89, 'H', 'D', 'F', '\r', '\n', 0x1A, '\n' };

  return size >= sizeof signature && memcmp (head, signature, sizeof signature) == 0;
}

static gboolean
fail_to_read (const Tables *tables, GError **error)
{
  return ent_fail (error, ENT_ERROR_FORMAT, _ ("Cannot read samples from %s: the file is damaged"),
                   tables->path);
}

static gboolean
tables_read_times (gpointer data, gsize first, gsize count, double *times, GError **error)
{
  const Tables *tables = data;

  return ent_table_reader_read (&tables->time, first, count, 0, 1, times) ||
         fail_to_read (tables, error);
}

static gboolean
tables_read_values (gpointer data, gsize first, gsize count, guint first_channel, guint n_channels,
                    double *values, GError **error)
{
  const Tables *tables = data;

  return ent_table_reader_read (&tables->data, first, count, first_channel, n_channels, values) ||
         fail_to_read (tables, error);
}

static void
tables_free (gpointer data)
{
  Tables *tables = data;

  ent_table_reader_close (&tables->time);
  ent_table_reader_close (&tables->data);
  g_free (tables->path);
  g_free (tables);
}

static gboolean
attach_samples (EntStream *stream, EntH5 group, const char *path)
{
  static const EntStreamSource source = { tables_read_times, tables_read_values, tables_free };
  Tables *tables = g_new (Tables, 1);
  gboolean has_time = ent_table_reader_open (&tables->time, group, "time");
  gboolean has_data = ent_table_reader_open (&tables->data, group, "data");

  tables->path = g_strdup (path);
  if (!has_time || !has_data || tables->time.width != 1 ||
      tables->time.n_rows != tables->data.n_rows || tables->data.width != stream->channels->len) {
    tables_free (tables);
    return FALSE;
  }
  return ent_stream_set_source (stream, tables->data.n_rows, &source, tables, NULL);
}

/* The pyramid only speeds up plots, so a session does without a level that it cannot use. */
static void
read_levels (EntStream *stream, EntH5 file, const char *path)
{
  for (guint i = 0; i < ent_reducer_n_levels (stream->n_samples); i++) {
    g_autofree char *name =
        g_strdup_printf ("pyramid/%s/%zu", stream->name, ent_reducer_bin_size (i));
    g_auto (EntH5) group = H5Gopen2 (file, name, H5P_DEFAULT);
    g_autoptr (EntStream) level = ent_reducer_new_level (stream);

    if (attach_samples (level, group, path))
      g_ptr_array_add (stream->levels, g_steal_pointer (&level));
  }
}

static gboolean
read_stream (EntRecording *recording, EntH5 file, EntH5 streams, const char *name, GError **error)
{
  g_auto (EntH5) group = H5Gopen2 (streams, name, H5P_DEFAULT);
  g_autoptr (GVariantDict) facts = g_variant_dict_new (NULL);
  g_autoptr (GArray) gaps = ent_h5_read_table (group, "gaps", 2);

  ent_h5_read_attributes (group, facts);
  g_autoptr (EntStream) stream = ent_stream_new_described (name, facts);
  if (!stream || !attach_samples (stream, group, recording->path) ||
      (!gaps && H5Lexists (group, "gaps", H5P_DEFAULT) > 0))
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("%s is damaged: the data, times, gaps and channel names of stream %s are "
                        "missing or do not match"),
                     recording->path, name);

  if (gaps)
    g_array_append_vals (stream->gaps, gaps->data, gaps->len);
  read_levels (stream, file, recording->path);
  ent_recording_add_stream (recording, g_steal_pointer (&stream));
  return TRUE;
}

static void
read_marks (EntH5 file, const char *name, GArray *marks)
{
  g_auto (EntH5) group = H5Gopen2 (file, name, H5P_DEFAULT);
  g_autoptr (GArray) spans = ent_h5_read_table (group, "span", 2);
  g_auto (GStrv) labels = ent_h5_read_texts (group, "label");

  for (guint i = 0; spans && labels && i < spans->len && labels[i]; i++)
    ent_marks_add (marks, g_array_index (spans, EntSpan, i), labels[i]);
}

static void
read_facts (EntH5 parent, const char *name, GVariantDict *facts)
{
  g_auto (EntH5) group = H5Gopen2 (parent, name, H5P_DEFAULT);

  ent_h5_read_attributes (group, facts);
}

static void
read_devices (EntH5 file, GVariantDict *devices)
{
  g_auto (EntH5) group = H5Gopen2 (file, "devices", H5P_DEFAULT);
  g_auto (GStrv) names = ent_h5_list_group (group);

  for (guint i = 0; names[i]; i++) {
    g_autoptr (GVariantDict) facts = g_variant_dict_new (NULL);

    read_facts (group, names[i], facts);
    g_variant_dict_insert_value (devices, names[i], g_variant_dict_end (facts));
  }
}

/* As much of it as the source knew. */
static char *
read_start (GVariantDict *facts)
{
  g_autofree char *text = ent_facts_text (facts, "start_time");
  gsize zone = ent_facts_number (facts, "start_zone_known") == 0 ? strlen ("+00:00") : 0;

  if (!text || strlen (text) <= zone || ent_facts_number (facts, "start_time_known") == 0)
    return NULL;
  return g_utf8_make_valid (text, (gssize) (strlen (text) - zone));
}

static gboolean
read_header (EntH5 file, EntRecording *recording, GError **error)
{
  g_autoptr (GVariantDict) facts = g_variant_dict_new (NULL);

  read_facts (file, "/", facts);
  g_autofree char *format = ent_facts_text (facts, "format");
  if (g_strcmp0 (format, ENT_SESSION_FORMAT) != 0)
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("%s is an HDF5 file, but not an Entrain session"),
                     recording->path);
  if (ent_facts_number (facts, "format_version") > ENT_SESSION_VERSION)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("%s was written by a newer Entrain. Update Entrain to open it."),
                     recording->path);

  recording->session_id = ent_facts_text (facts, "session_id");
  recording->software = ent_facts_text (facts, "software");
  recording->simulated = ent_facts_number (facts, "simulated") > 0;
  recording->recovered = ent_facts_number (facts, "recovered") > 0;
  recording->start_time = read_start (facts);

  g_auto (GStrv) warnings = ent_h5_read_texts (file, "warnings");
  for (guint i = 0; warnings && warnings[i]; i++)
    ent_recording_warn (recording, "%s", warnings[i]);
  return TRUE;
}

EntRecording *
ent_session_open (const char *path, GError **error)
{
  g_autoptr (GRecMutexLocker) lock = ent_h5_lock ();
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_auto (EntH5) file = H5Fopen (path, H5F_ACC_RDONLY, H5P_DEFAULT);

  recording->path = g_strdup (path);
  if (file < 0) {
    ent_fail (error, ENT_ERROR_FORMAT,
              _ ("Cannot open %s: it is cut off or damaged, or another program is writing it"),
              path);
    return NULL;
  }
  if (!read_header (file, recording, error))
    return NULL;

  g_auto (EntH5) streams = H5Gopen2 (file, "streams", H5P_DEFAULT);
  g_auto (GStrv) names = ent_h5_list_group (streams);
  for (guint i = 0; names[i]; i++)
    if (!read_stream (recording, file, streams, names[i], error))
      return NULL;

  read_facts (file, "subject", recording->subject);
  read_facts (file, "ambient", recording->ambient);
  read_devices (file, recording->devices);
  read_marks (file, "markers", recording->markers);
  read_marks (file, "trials", recording->trials);
  read_marks (file, "log", recording->log);
  if (!names[0] && recording->markers->len == 0) {
    ent_fail (error, ENT_ERROR_FORMAT, _ ("%s is damaged: it holds no streams"), path);
    return NULL;
  }
  return g_steal_pointer (&recording);
}

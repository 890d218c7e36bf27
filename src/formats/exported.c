/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Opens exported tables with all that their description adds: see docs/exporting.md. */

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "core/error.h"
#include "core/json.h"
#include "formats/folders.h"

/* The objects in an array that a member may hold. They belong to `parent`. */
static GPtrArray *
list_objects (JsonObject *parent, const char *key)
{
  JsonNode *node = json_object_get_member (parent, key);
  JsonArray *array = node && JSON_NODE_HOLDS_ARRAY (node) ? json_node_get_array (node) : NULL;
  GPtrArray *objects = g_ptr_array_new ();

  for (guint i = 0; array && i < json_array_get_length (array); i++)
    if (JSON_NODE_HOLDS_OBJECT (json_array_get_element (array, i)))
      g_ptr_array_add (objects, json_array_get_object_element (array, i));
  return objects;
}

static const char *
text_of (JsonObject *object, const char *key)
{
  const char *text = ent_json_text (object, key);

  return text ? text : "";
}

static gboolean
flag_of (JsonObject *object, const char *key)
{
  JsonNode *node = json_object_get_member (object, key);

  return node && JSON_NODE_HOLDS_VALUE (node) && json_node_get_boolean (node);
}

static EntSpan
span_of (JsonObject *object)
{
  return (EntSpan){ ent_json_number (object, "start_s"), ent_json_number (object, "end_s") };
}

static gboolean
describes (JsonObject *entry, const char *path)
{
  g_autofree char *name = g_filename_display_basename (path);
  GStatBuf status;

  return g_str_equal (text_of (entry, "file"), name) && g_stat (path, &status) == 0 &&
         (double) status.st_size == ent_json_number (entry, "bytes");
}

static JsonObject *
load (const char *path)
{
  return g_file_test (path, G_FILE_TEST_IS_REGULAR)
             ? ent_json_load_document (path, ENT_DESCRIPTION_FORMAT, ENT_DESCRIPTION_VERSION, NULL)
             : NULL;
}

static JsonObject *
load_if_about (const char *path, const char *table)
{
  g_autoptr (JsonObject) description = load (path);
  g_autoptr (GPtrArray) entries = description ? list_objects (description, "files") : NULL;

  for (guint i = 0; entries && i < entries->len; i++)
    if (describes (entries->pdata[i], table))
      return g_steal_pointer (&description);
  return NULL;
}

JsonObject *
ent_exported_describe (const char *path)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *within = g_build_filename (path, ENT_DESCRIPTION_NAME, NULL);
  g_autofree char *beside = g_strconcat (path, ENT_DESCRIPTION_SUFFIX, NULL);
  g_autofree char *shared = g_build_filename (folder, ENT_DESCRIPTION_NAME, NULL);

  if (g_file_test (path, G_FILE_TEST_IS_DIR))
    return load (within);

  JsonObject *description = load_if_about (beside, path);
  return description ? description : load_if_about (shared, path);
}

static EntStream *
make_stream (JsonObject *entry, const GPtrArray *columns)
{
  g_autoptr (GPtrArray) gaps = list_objects (entry, "gaps");
  EntStream *stream = ent_stream_new (text_of (entry, "stream"), "table", ent_channel_array_new ());
  double rate = ent_json_number (entry, "rate_hz");

  stream->nominal_rate = rate > 0 ? rate : NAN;
  for (guint c = 0; c < columns->len; c++) {
    JsonObject *column = columns->pdata[c];
    EntChannel *channel = ent_channel_new (text_of (column, "name"), text_of (column, "unit"),
                                           ent_json_text (column, "kind"));

    g_free (channel->label);
    channel->label = g_strdup (text_of (column, "label"));
    channel->low = ent_json_number (column, "low");
    channel->high = ent_json_number (column, "high");
    g_ptr_array_add (stream->channels, channel);
  }
  for (guint i = 0; i < gaps->len; i++) {
    EntSpan gap = span_of (gaps->pdata[i]);

    if (gap.start < gap.end)
      g_array_append_val (stream->gaps, gap);
  }
  return stream;
}

/* Leaves out the empty rows that only fill a gap. */
static gboolean
keep_samples (EntTimeline *timeline, const GArray *gaps, GError **error)
{
  const EntTable *table = timeline->table;
  double last = -INFINITY;
  guint g = 0;

  timeline->count = 0;
  for (gsize row = 0; row < table->n_rows; row++) {
    double time = ent_table_value (table, row, 0);

    if (!(time > last))
      return ent_fail (error, ENT_ERROR_FORMAT, _ ("The time on line %u does not rise."),
                       ent_table_line (table, row));
    last = time;
    while (g < gaps->len && g_array_index (gaps, EntSpan, g).end <= time)
      g++;
    if (g == gaps->len || time < g_array_index (gaps, EntSpan, g).start ||
        (table->width > 1 && !isnan (ent_table_value (table, row, 1)))) {
      timeline->times[timeline->count] = time;
      timeline->rows[timeline->count++] = row;
    }
  }
  return TRUE;
}

/* Nine digits name a float32 exactly, once they are rounded to one again. */
static void
restore_floats (EntTable *table, const GPtrArray *columns)
{
  for (guint c = 0; c < columns->len && c + 1 < table->width; c++) {
    gsize n_rows = flag_of (columns->pdata[c], "float32") ? table->n_rows : 0;

    for (gsize row = 0; row < n_rows; row++)
      ent_grid_set (table->values, row, c + 1, (float) ent_table_value (table, row, c + 1));
  }
}

static gboolean
add_table (const EntImport *import, const char *path, JsonObject *entry, EntRecording *recording,
           GError **error)
{
  g_autoptr (GPtrArray) columns = list_objects (entry, "channels");
  g_auto (EntTimeline) timeline = { NULL };

  if (columns->len == 0)
    return TRUE;

  EntStream *stream = make_stream (entry, columns);
  ent_recording_add_stream (recording, stream);
  if (!(ent_json_number (entry, "rows") > 0)) {
    ent_stream_take_samples (stream, 0, NULL, NULL);
    return TRUE;
  }

  g_autoptr (EntTable) table =
      ent_folder_read_table (import, path, flag_of (entry, "header"), recording, error);
  if (!table)
    return FALSE;
  restore_floats (table, columns);
  return ent_timeline_init (&timeline, table, error) &&
         keep_samples (&timeline, stream->gaps, error) &&
         ent_folder_fill_stream (stream, &timeline, error);
}

static void
add_marks (GArray *marks, JsonObject *description, const char *key)
{
  g_autoptr (GPtrArray) objects = list_objects (description, key);

  for (guint i = 0; i < objects->len; i++) {
    EntSpan span = span_of (objects->pdata[i]);

    if (span.start <= span.end)
      ent_marks_add (marks, span, text_of (objects->pdata[i], "label"));
  }
}

static void
add_fact (JsonObject *object, const char *key, JsonNode *node, gpointer facts)
{
  if (ent_json_text (object, key))
    g_variant_dict_insert (facts, key, "s", ent_json_text (object, key));
  else if (!isnan (ent_json_number (object, key)))
    g_variant_dict_insert (facts, key, "d", ent_json_number (object, key));
}

static void
add_facts (GVariantDict *facts, JsonObject *description, const char *key)
{
  if (ent_json_object (description, key))
    json_object_foreach_member (ent_json_object (description, key), add_fact, facts);
}

static gboolean
add_from_folder (const EntImport *import, JsonObject *entry, EntRecording *recording,
                 GError **error)
{
  g_autofree char *name = g_path_get_basename (text_of (entry, "file"));
  g_autofree char *path = g_build_filename (import->path, name, NULL);

  if (!json_object_has_member (entry, "channels"))
    return TRUE;
  if (describes (entry, path))
    return add_table (import, path, entry, recording, error);
  ent_recording_warn (recording,
                      _ ("%s is missing or has changed since the export, and was left out. It "
                         "may still open as a file of its own."),
                      name);
  return TRUE;
}

EntRecording *
ent_exported_import (const EntImport *import, JsonObject *description, GError **error)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_autoptr (GPtrArray) entries = list_objects (description, "files");
  gboolean is_folder = g_file_test (import->path, G_FILE_TEST_IS_DIR);

  for (guint i = 0; i < entries->len; i++) {
    JsonObject *entry = entries->pdata[i];

    if (!is_folder && !describes (entry, import->path))
      continue;
    if (is_folder ? !add_from_folder (import, entry, recording, error)
                  : !add_table (import, import->path, entry, recording, error))
      return NULL;
    /* With the first table alone, so that tables which are opened together bring them once. */
    if (i == 0) {
      add_marks (recording->markers, description, "markers");
      add_marks (recording->trials, description, "trials");
    }
  }
  if (is_folder)
    recording->path = g_canonicalize_filename (import->path, NULL);
  recording->start_time = g_strdup (ent_json_text (description, "start_time"));
  recording->simulated = flag_of (description, "simulated");
  add_facts (recording->subject, description, "subject");
  add_facts (recording->ambient, description, "ambient");
  return g_steal_pointer (&recording);
}

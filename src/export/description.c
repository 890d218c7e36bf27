/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What tables cannot hold, as JSON. formats/exported.c reads it. */

#include "core/json.h"
#include "export/sheet.h"
#include "formats/folders.h"

void
ent_description_set_number (JsonObject *object, const char *key, double number)
{
  if (isfinite (number))
    json_object_set_double_member (object, key, number);
}

JsonObject *
ent_description_add_file (JsonArray *files, const char *name, gint64 bytes)
{
  g_autofree char *shown = g_filename_display_name (name);
  JsonObject *entry = json_object_new ();

  json_object_set_string_member (entry, "file", shown);
  json_object_set_int_member (entry, "bytes", bytes);
  json_array_add_object_element (files, entry);
  return entry;
}

JsonObject *
ent_description_add_span (JsonArray *spans, EntSpan span)
{
  JsonObject *object = json_object_new ();

  ent_description_set_number (object, "start_s", span.start);
  ent_description_set_number (object, "end_s", span.end);
  json_array_add_object_element (spans, object);
  return object;
}

static void
set_marks (JsonObject *description, const char *key, const GArray *marks)
{
  JsonArray *spans = json_array_new ();

  for (guint i = 0; i < marks->len; i++) {
    const EntMark *mark = &g_array_index (marks, EntMark, i);

    json_object_set_string_member (ent_description_add_span (spans, mark->span), "label",
                                   mark->label);
  }
  json_object_set_array_member (description, key, spans);
}

gboolean
ent_description_write (EntExportJob *job, const char *name, JsonArray *files, GError **error)
{
  g_autofree char *path = g_build_filename (job->folder, name, NULL);
  g_autoptr (JsonObject) description =
      ent_json_new_document (ENT_DESCRIPTION_FORMAT, ENT_DESCRIPTION_VERSION);

  if (job->start_time)
    json_object_set_string_member (description, "start_time", job->start_time);
  json_object_set_boolean_member (description, "simulated", job->simulated);
  ent_json_set_facts (description, "subject", job->subject);
  ent_json_set_facts (description, "ambient", job->ambient);
  json_object_set_array_member (description, "files", json_array_ref (files));
  set_marks (description, "markers", job->markers);
  set_marks (description, "trials", job->trials);
  set_marks (description, "excluded", job->excluded);
  return ent_json_save_document (description, path, error);
}

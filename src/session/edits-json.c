/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/edits-json.h"

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "core/times.h"

typedef gboolean (*ReadFunc) (EntEdits *edits, JsonObject *item);

static gboolean
read_span (JsonObject *item, EntSpan *span)
{
  *span = (EntSpan){ ent_json_number (item, "start_s"), ent_json_number (item, "end_s") };
  return isfinite (span->start) && isfinite (span->end) && span->start <= span->end;
}

static gboolean
read_offset (EntEdits *edits, JsonObject *item)
{
  const char *device = ent_json_text (item, "device");
  double seconds = ent_json_number (item, "offset_s");

  if (device && ent_is_time (seconds))
    ent_edits_set_offset (edits, device, seconds);
  return device && ent_is_time (seconds);
}

static gboolean
read_event (EntEdits *edits, JsonObject *item)
{
  const char *trace = ent_json_text (item, "trace");
  const char *edit = ent_json_text (item, "edit");
  double time = ent_json_number (item, "time_s");
  gboolean added = g_strcmp0 (edit, "add") == 0;

  if (!trace || !isfinite (time) || (!added && g_strcmp0 (edit, "remove") != 0))
    return FALSE;
  (added ? ent_edits_add_event : ent_edits_remove_event) (edits, trace, time);
  return TRUE;
}

static gboolean
read_excluded (EntEdits *edits, JsonObject *item)
{
  EntSpan span;

  if (!read_span (item, &span) || span.start == span.end)
    return FALSE;
  ent_edits_exclude (edits, span);
  return TRUE;
}

static gboolean
read_trial (EntEdits *edits, JsonObject *item)
{
  const char *label = ent_json_text (item, "label");
  JsonNode *given = json_object_get_member (item, "distance_m");
  double distance = ent_json_number (item, "distance_m");
  EntSpan span;

  if (!read_span (item, &span) ||
      (given && !JSON_NODE_HOLDS_NULL (given) && !(distance > 0 && isfinite (distance))))
    return FALSE;
  ent_edits_add_trial (edits, span, label ? label : "", distance);
  return TRUE;
}

static gboolean
read_list (EntEdits *edits, JsonObject *file, const char *key, ReadFunc read, const char *shape,
           GError **error)
{
  JsonNode *list = json_object_get_member (file, key);

  if (list && !JSON_NODE_HOLDS_ARRAY (list))
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("\"%s\" must be a list"), key);
  for (guint i = 0; list && i < json_array_get_length (json_node_get_array (list)); i++) {
    JsonNode *item = json_array_get_element (json_node_get_array (list), i);

    if (!JSON_NODE_HOLDS_OBJECT (item) || !read (edits, json_node_get_object (item)))
      return ent_fail (error, ENT_ERROR_FORMAT, _ ("item %u of \"%s\" is not like %s"), i + 1, key,
                       shape);
  }
  return TRUE;
}

gboolean
ent_edits_read (EntEdits *edits, JsonObject *file, GError **error)
{
  if (json_object_has_member (file, "trials"))
    g_array_set_size (edits->trials, 0);

  /* Offsets come first, since they would move the events. */
  return read_list (edits, file, "offsets", read_offset,
                    "{\"device\": \"flow\", \"offset_s\": -0.04}", error) &&
         read_list (edits, file, "events", read_event,
                    "{\"trace\": \"breath:flow.flow/flow\", \"edit\": \"add\", \"time_s\": 2.5}",
                    error) &&
         read_list (edits, file, "excluded", read_excluded, "{\"start_s\": 2, \"end_s\": 7}",
                    error) &&
         read_list (edits, file, "trials", read_trial,
                    "{\"start_s\": 2, \"end_s\": 7, \"label\": \"A\", \"distance_m\": 30}",
                    error) &&
         ent_json_fill_settings (file, "subject", edits->subject, error);
}

static JsonArray *
add_list (JsonObject *file, const char *key)
{
  JsonArray *list = json_array_new ();

  json_object_set_array_member (file, key, list);
  return list;
}

static JsonObject *
add_item (JsonArray *list)
{
  JsonObject *item = json_object_new ();

  json_array_add_object_element (list, item);
  return item;
}

static JsonObject *
add_span (JsonArray *list, EntSpan span)
{
  JsonObject *item = add_item (list);

  json_object_set_double_member (item, "start_s", span.start);
  json_object_set_double_member (item, "end_s", span.end);
  return item;
}

void
ent_edits_write (const EntEdits *edits, JsonObject *file)
{
  JsonArray *list = add_list (file, "offsets");

  for (guint i = 0; i < edits->offsets->len; i++) {
    const EntOffset *offset = &g_array_index (edits->offsets, EntOffset, i);
    JsonObject *item = add_item (list);

    json_object_set_string_member (item, "device", offset->device);
    json_object_set_double_member (item, "offset_s", offset->seconds);
  }

  list = add_list (file, "events");
  for (guint i = 0; i < edits->events->len; i++) {
    const EntEventEdit *event = &g_array_index (edits->events, EntEventEdit, i);
    JsonObject *item = add_item (list);

    json_object_set_string_member (item, "trace", event->trace);
    json_object_set_string_member (item, "edit", event->added ? "add" : "remove");
    json_object_set_double_member (item, "time_s", event->time);
  }

  list = add_list (file, "excluded");
  for (guint i = 0; i < edits->excluded->len; i++)
    add_span (list, g_array_index (edits->excluded, EntSpan, i));

  list = add_list (file, "trials");
  for (guint i = 0; i < edits->trials->len; i++) {
    const EntTrial *trial = &g_array_index (edits->trials, EntTrial, i);
    JsonObject *item = add_span (list, trial->span);

    json_object_set_string_member (item, "label", trial->label);
    if (!isnan (trial->distance))
      json_object_set_double_member (item, "distance_m", trial->distance);
  }
  ent_json_update_settings (file, "subject", edits->subject);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/json-text.h"
#include "report/report.h"

static void append_item (GString *json, const EntItem *item);

static void
append_flag (GString *json, double flag)
{
  g_string_append (json, isnan (flag) ? "null" : flag != 0 ? "true" : "false");
}

static void
append_children (GString *json, const EntItem *parent)
{
  for (guint i = 0; i < parent->children->len; i++) {
    const EntItem *child = parent->children->pdata[i];

    append_item (ent_json_next (json, child->key), child);
  }
}

static void
append_item (GString *json, const EntItem *item)
{
  switch (item->type) {
  case ENT_ITEM_NUMBER:
    ent_json_append_number (json, item->number, item->decimals == 0);
    break;
  case ENT_ITEM_TEXT:
    ent_json_append_text (json, item->text);
    break;
  case ENT_ITEM_FLAG:
    append_flag (json, item->number);
    break;
  case ENT_ITEM_SERIES:
    g_string_append_c (json, '[');
    for (guint i = 0; i < item->series->len; i++)
      ent_json_append_number (ent_json_next (json, NULL), g_array_index (item->series, double, i),
                              FALSE);
    g_string_append_c (json, ']');
    break;
  case ENT_ITEM_GROUP:
  case ENT_ITEM_TABLE:
    g_string_append_c (json, item->type == ENT_ITEM_GROUP ? '{' : '[');
    append_children (json, item);
    g_string_append_c (json, item->type == ENT_ITEM_GROUP ? '}' : ']');
    break;
  }
}

char *
ent_report_json (const EntResult *result)
{
  GString *json = g_string_new ("{");

  ent_json_append_text (ent_json_next (json, "analysis"), result->analysis);
  ent_json_append_text (ent_json_next (json, "file"),
                        result->recording ? result->recording->path : NULL);
  append_flag (ent_json_next (json, "simulated"), result->simulated);
  ent_json_append_number (ent_json_next (json, "from_s"), result->span.start, FALSE);
  ent_json_append_number (ent_json_next (json, "to_s"), result->span.end, FALSE);
  ent_json_append_text (ent_json_next (json, "finding"), result->finding);
  append_children (json, result->values);
  append_item (ent_json_next (json, "parameters"), result->parameters);
  g_string_append_c (ent_json_next (json, "warnings"), '[');
  for (guint i = 0; i < result->warnings->len; i++)
    ent_json_append_text (ent_json_next (json, NULL), result->warnings->pdata[i]);
  g_string_append (json, "]}");
  return g_string_free (json, FALSE);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <json-glib/json-glib.h>

#include "core/text.h"
#include "report/report.h"

/* Every whole number up to this one is a double. */
#define LARGEST_EXACT_INTEGER 0x1p53

static void append_item (GString *json, const EntItem *item);

static void
append_string (GString *json, const char *text)
{
  if (!text) {
    g_string_append (json, "null");
    return;
  }

  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autoptr (JsonNode) node = json_node_init_string (json_node_alloc (), valid);
  g_autoptr (GString) quoted = g_string_new (NULL);
  g_autoptr (JsonGenerator) generator = json_generator_new ();

  json_generator_set_root (generator, node);
  json_generator_to_gstring (generator, quoted);
  /* JSON-GLib 1.6 leaves this one control character bare. */
  g_string_replace (quoted, "\x1f", "\\u001f", 0);
  g_string_append (json, quoted->str);
}

/* Not JsonGenerator's work: it writes 0.1 as 0.10000000000000001, and in 1.6 1e-8 as "1e-08.0". */
static void
append_number (GString *json, double number, gboolean is_count)
{
  if (!isfinite (number)) {
    g_string_append (json, "null");
    return;
  }

  gboolean whole = number == trunc (number) && fabs (number) <= LARGEST_EXACT_INTEGER;
  g_autofree char *text =
      whole ? ent_format_fixed (number, is_count ? 0 : 1) : ent_format_exact (number);

  g_string_append (json, text);
}

static void
append_flag (GString *json, double flag)
{
  g_string_append (json, isnan (flag) ? "null" : flag != 0 ? "true" : "false");
}

/* Starts the next member of the open object or, without a key, element of the open array. */
static GString *
next (GString *json, const char *key)
{
  char last = json->str[json->len - 1];

  if (last != '{' && last != '[')
    g_string_append_c (json, ',');
  if (key) {
    append_string (json, key);
    g_string_append_c (json, ':');
  }
  return json;
}

static void
append_children (GString *json, const EntItem *parent)
{
  for (guint i = 0; i < parent->children->len; i++) {
    const EntItem *child = parent->children->pdata[i];

    append_item (next (json, child->key), child);
  }
}

static void
append_item (GString *json, const EntItem *item)
{
  switch (item->type) {
  case ENT_ITEM_NUMBER:
    append_number (json, item->number, item->decimals == 0);
    break;
  case ENT_ITEM_TEXT:
    append_string (json, item->text);
    break;
  case ENT_ITEM_FLAG:
    append_flag (json, item->number);
    break;
  case ENT_ITEM_SERIES:
    g_string_append_c (json, '[');
    for (guint i = 0; i < item->series->len; i++)
      append_number (next (json, NULL), g_array_index (item->series, double, i), FALSE);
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

  append_string (next (json, "analysis"), result->analysis);
  append_string (next (json, "file"), result->recording->path);
  append_flag (next (json, "simulated"), result->recording->simulated);
  append_number (next (json, "from_s"), result->span.start, FALSE);
  append_number (next (json, "to_s"), result->span.end, FALSE);
  append_string (next (json, "finding"), result->finding);
  append_children (json, result->values);
  append_item (next (json, "parameters"), result->parameters);
  g_string_append_c (next (json, "warnings"), '[');
  for (guint i = 0; i < result->warnings->len; i++)
    append_string (next (json, NULL), result->warnings->pdata[i]);
  g_string_append (json, "]}");
  return g_string_free (json, FALSE);
}

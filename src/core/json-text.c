/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/json-text.h"

#include <math.h>

#include "core/text.h"

/* Every whole number up to this one is a double. */
#define LARGEST_EXACT_INTEGER 0x1p53
#define ONE_LINE (-1)

void
ent_json_append_text (GString *json, const char *text)
{
  if (!text) {
    g_string_append (json, "null");
    return;
  }

  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_string_append_c (json, '"');
  for (const char *at = valid; *at; at++) {
    if (*at == '"' || *at == '\\')
      g_string_append_printf (json, "\\%c", *at);
    else if (g_ascii_iscntrl (*at))
      g_string_append_printf (json, "\\u%04x", *at);
    else
      g_string_append_c (json, *at);
  }
  g_string_append_c (json, '"');
}

void
ent_json_append_number (GString *json, double number, gboolean is_count)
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
break_line (GString *json, int depth)
{
  if (depth != ONE_LINE)
    g_string_append_printf (json, "\n%*s", 2 * depth, "");
}

static GString *
next_at_depth (GString *json, const char *key, int depth)
{
  char last = json->str[json->len - 1];

  if (last != '{' && last != '[')
    g_string_append_c (json, ',');
  break_line (json, depth);
  if (key) {
    ent_json_append_text (json, key);
    g_string_append (json, depth == ONE_LINE ? ":" : ": ");
  }
  return json;
}

GString *
ent_json_next (GString *json, const char *key)
{
  return next_at_depth (json, key, ONE_LINE);
}

static void append_node (GString *json, JsonNode *node, int depth);

static void
append_object (GString *json, JsonObject *object, int depth)
{
  g_autoptr (GList) keys = json_object_get_members (object);
  int inner = depth == ONE_LINE ? ONE_LINE : depth + 1;

  g_string_append_c (json, '{');
  for (const GList *link = keys; link; link = link->next)
    append_node (next_at_depth (json, link->data, inner),
                 json_object_get_member (object, link->data), inner);
  break_line (json, keys ? depth : ONE_LINE);
  g_string_append_c (json, '}');
}

static void
append_array (GString *json, JsonArray *array, int depth)
{
  int inner = depth == ONE_LINE ? ONE_LINE : depth + 1;

  g_string_append_c (json, '[');
  for (guint i = 0; i < json_array_get_length (array); i++)
    append_node (next_at_depth (json, NULL, inner), json_array_get_element (array, i), inner);
  break_line (json, json_array_get_length (array) > 0 ? depth : ONE_LINE);
  g_string_append_c (json, ']');
}

static void
append_node (GString *json, JsonNode *node, int depth)
{
  GType type = json_node_get_value_type (node);

  if (JSON_NODE_HOLDS_OBJECT (node))
    append_object (json, json_node_get_object (node), depth);
  else if (JSON_NODE_HOLDS_ARRAY (node))
    append_array (json, json_node_get_array (node), depth);
  else if (type == G_TYPE_BOOLEAN)
    g_string_append (json, json_node_get_boolean (node) ? "true" : "false");
  else if (type == G_TYPE_INT64)
    g_string_append_printf (json, "%" G_GINT64_FORMAT, json_node_get_int (node));
  else if (type == G_TYPE_DOUBLE)
    ent_json_append_number (json, json_node_get_double (node), FALSE);
  else
    ent_json_append_text (json, type == G_TYPE_STRING ? json_node_get_string (node) : NULL);
}

char *
ent_json_to_text (JsonObject *object, gboolean pretty)
{
  GString *json = g_string_new (NULL);

  append_object (json, object, pretty ? 0 : ONE_LINE);
  return g_string_free (json, FALSE);
}

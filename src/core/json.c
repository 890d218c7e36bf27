/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/json.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/error.h"
#include "core/facts.h"
#include "core/text.h"

/* No real document comes near these limits. */
#define MAX_DEPTH 64
#define MAX_UNCOUNTED_BRACKETS 1000
#define MAX_SIZE (64 << 20)

JsonObject *
ent_json_new_document (const char *format, int version)
{
  JsonObject *document = json_object_new ();

  json_object_set_string_member (document, "format", format);
  json_object_set_int_member (document, "format_version", version);
  return document;
}

/* Editors on Windows save JSON with a byte-order mark, sometimes as UTF-16. */
static char *
decode (GBytes *bytes)
{
  gsize size = 0;
  const char *data = g_bytes_get_data (bytes, &size);

  if (size >= 2 && (memcmp (data, "\xFF\xFE", 2) == 0 || memcmp (data, "\xFE\xFF", 2) == 0))
    return g_convert (data, size, "UTF-8", "UTF-16", NULL, NULL, NULL);
  if (size >= 3 && memcmp (data, "\xEF\xBB\xBF", 3) == 0) {
    data += 3;
    size -= 3;
  }
  if (size == 0)
    return g_strdup ("");
  return g_utf8_validate_len (data, size, NULL) ? g_strndup (data, size) : NULL;
}

static gsize
count_opening_brackets (const char *text)
{
  gsize count = 0;

  for (; *text; text++)
    count += *text == '[' || *text == '{';
  return count;
}

/* The parser recurses without a limit. */
static gboolean
nests_too_deep (const char *text)
{
  gboolean quoted = FALSE;
  int depth = 0;

  for (const char *at = text; *at && depth <= MAX_DEPTH; at++) {
    if (*at == '\\' && at[1])
      at++;
    else if (*at == '"')
      quoted = !quoted;
    /* The parser also takes comments and single quotes, after which any bracket may count. */
    else if (!quoted && (*at == '/' || *at == '\''))
      return count_opening_brackets (at) > MAX_UNCOUNTED_BRACKETS;
    else if (!quoted)
      depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
  }
  return depth > MAX_DEPTH;
}

/* The parser also takes octal escapes, which can make any byte. */
static gboolean
holds_only_utf8 (JsonNode *node)
{
  gboolean valid = TRUE;

  if (JSON_NODE_HOLDS_ARRAY (node)) {
    JsonArray *array = json_node_get_array (node);

    for (guint i = 0; valid && i < json_array_get_length (array); i++)
      valid = holds_only_utf8 (json_array_get_element (array, i));
  } else if (JSON_NODE_HOLDS_OBJECT (node)) {
    JsonObjectIter iter;
    const char *key;
    JsonNode *member;

    json_object_iter_init (&iter, json_node_get_object (node));
    while (valid && json_object_iter_next (&iter, &key, &member))
      valid = g_utf8_validate (key, -1, NULL) && holds_only_utf8 (member);
  } else if (json_node_get_value_type (node) == G_TYPE_STRING) {
    valid = g_utf8_validate (json_node_get_string (node), -1, NULL);
  }
  return valid;
}

static gboolean
check_format (JsonNode *root, const char *name, const char *format, int version, GError **error)
{
  JsonObject *object = root && JSON_NODE_HOLDS_OBJECT (root) ? json_node_get_object (root) : NULL;

  if (object && !holds_only_utf8 (root))
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("%s is not UTF-8 text"), name);
  if (!format)
    return object || ent_fail (error, ENT_ERROR_FORMAT, _ ("%s holds no JSON object"), name);
  if (!object || g_strcmp0 (ent_json_text (object, "format"), format) != 0)
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("%s lacks \"format\": \"%s\""), name, format);

  if (ent_json_number (object, "format_version") > version)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("%s was written by a newer Entrain. Update Entrain to open it."), name);
  return TRUE;
}

JsonObject *
ent_json_parse_document (GBytes *bytes, const char *name, const char *format, int version,
                         GError **error)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  g_autoptr (GError) cause = NULL;
  g_autofree char *text = decode (bytes);

  if (!text)
    ent_fail (error, ENT_ERROR_FORMAT, _ ("%s is not UTF-8 text"), name);
  else if (nests_too_deep (text))
    ent_fail (error, ENT_ERROR_FORMAT, _ ("%s nests deeper than %d levels"), name, MAX_DEPTH);
  else if (!json_parser_load_from_data (parser, text, -1, &cause))
    ent_fail (error, ENT_ERROR_FORMAT, _ ("%s is not valid JSON: line %s"), name,
              cause->message + (g_str_has_prefix (cause->message, "<data>:") ? 7 : 0));
  else if (check_format (json_parser_get_root (parser), name, format, version, error))
    return json_node_dup_object (json_parser_get_root (parser));
  return NULL;
}

JsonObject *
ent_json_load_document (const char *path, const char *format, int version, GError **error)
{
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, error);

  if (!file)
    return NULL;
  if (g_mapped_file_get_length (file) > MAX_SIZE) {
    ent_fail (error, ENT_ERROR_FORMAT, _ ("%s is too large to be an %s file"), path,
              format ? format : "Entrain");
    return NULL;
  }

  g_autoptr (GBytes) bytes = g_mapped_file_get_bytes (file);
  return ent_json_parse_document (bytes, path, format, version, error);
}

gboolean
ent_json_save_document (JsonObject *document, const char *path, GError **error)
{
  g_autofree char *text = ent_json_to_text (document, TRUE);
  g_autofree char *contents = g_strconcat (text, "\n", NULL);

  return g_file_set_contents_full (path, contents, -1,
                                   G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                   0666, error);
}

void
ent_json_set_facts (JsonObject *object, const char *key, GVariantDict *facts)
{
  g_autoptr (GVariant) entries = ent_facts_to_variant (facts);

  json_object_set_member (object, key, json_gvariant_serialize (entries));
}

JsonArray *
ent_json_texts (const char *const *texts, gssize count)
{
  JsonArray *array = json_array_new ();

  for (gssize i = 0; count < 0 ? texts[i] != NULL : i < count; i++) {
    g_autofree char *valid = g_utf8_make_valid (texts[i], -1);

    json_array_add_string_element (array, valid);
  }
  return array;
}

double
ent_json_number (JsonObject *object, const char *key)
{
  JsonNode *node = json_object_get_member (object, key);
  GType type = node ? json_node_get_value_type (node) : G_TYPE_INVALID;
  double number = type == G_TYPE_DOUBLE || type == G_TYPE_INT64 ? json_node_get_double (node) : NAN;

  return isfinite (number) ? number : NAN;
}

const char *
ent_json_text (JsonObject *object, const char *key)
{
  JsonNode *node = json_object_get_member (object, key);

  return node && json_node_get_value_type (node) == G_TYPE_STRING ? json_node_get_string (node)
                                                                  : NULL;
}

JsonObject *
ent_json_object (JsonObject *object, const char *key)
{
  JsonNode *node = json_object_get_member (object, key);

  return node && JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;
}

static char *
scalar_to_text (JsonNode *node, const char *key, GError **error)
{
  if (!JSON_NODE_HOLDS_VALUE (node)) {
    ent_fail (error, ENT_ERROR_FORMAT, _ ("%s takes text, a number, true or false"), key);
    return NULL;
  }
  if (json_node_get_value_type (node) == G_TYPE_STRING)
    return g_strdup (json_node_get_string (node));
  if (json_node_get_value_type (node) == G_TYPE_BOOLEAN)
    return g_strdup (json_node_get_boolean (node) ? "true" : "false");
  return ent_format_exact (json_node_get_double (node));
}

static gboolean
assign_array (EntSettings *settings, const char *key, JsonArray *array, GError **error)
{
  const EntSettingSpec *spec = ent_settings_find_spec (settings, key);
  gboolean one_by_one = spec && spec->type == ENT_SETTING_TEXT_LIST;
  g_autoptr (GString) joined = g_string_new (NULL);

  for (guint i = 0; i < json_array_get_length (array); i++) {
    g_autofree char *item = scalar_to_text (json_array_get_element (array, i), key, error);

    if (!item || (one_by_one && !ent_settings_set (settings, key, item, error)))
      return FALSE;
    g_string_append_printf (joined, i ? "+%s" : "%s", item);
  }
  return one_by_one || ent_settings_set (settings, key, joined->len ? joined->str : "none", error);
}

gboolean
ent_json_assign_setting (EntSettings *settings, const char *key, JsonNode *node, GError **error)
{
  if (JSON_NODE_HOLDS_NULL (node))
    return TRUE;
  if (JSON_NODE_HOLDS_ARRAY (node))
    return assign_array (settings, key, json_node_get_array (node), error);

  g_autofree char *text = scalar_to_text (node, key, error);
  return text && ent_settings_set (settings, key, text, error);
}

void
ent_json_store_settings (JsonObject *object, const EntSettings *settings)
{
  g_autoptr (GVariant) values = g_variant_ref_sink (ent_settings_to_variant (settings));

  for (guint i = 0; i < ent_settings_n_specs (settings); i++) {
    const char *key = ent_settings_spec (settings, i)->key;
    g_autoptr (GVariant) value = g_variant_lookup_value (values, key, NULL);

    if (ent_settings_assigned (settings, key))
      json_object_set_member (object, key, json_gvariant_serialize (value));
    else
      json_object_remove_member (object, key);
  }
}

gboolean
ent_json_fill_settings (JsonObject *parent, const char *key, EntSettings *settings, GError **error)
{
  JsonObject *saved = ent_json_object (parent, key);

  if (!saved && json_object_has_member (parent, key))
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("\"%s\" must be an object"), key);
  for (guint i = 0; saved && i < ent_settings_n_specs (settings); i++) {
    const char *name = ent_settings_spec (settings, i)->key;
    JsonNode *value = json_object_get_member (saved, name);

    if (value && !ent_settings_assigned (settings, name) &&
        !ent_json_assign_setting (settings, name, value, error))
      return FALSE;
  }
  return TRUE;
}

void
ent_json_update_settings (JsonObject *parent, const char *key, const EntSettings *settings)
{
  if (!ent_json_object (parent, key))
    json_object_set_object_member (parent, key, json_object_new ());
  ent_json_store_settings (ent_json_object (parent, key), settings);
}

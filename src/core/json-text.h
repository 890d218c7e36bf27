/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <json-glib/json-glib.h>

/* Writes JSON. JsonGenerator will not do: it spells 0.1 as 0.10000000000000001, and in version 1.6
 * it writes 1e-8 as "1e-08.0" and leaves U+001F bare, neither of which is JSON. */

/* Null for NULL. */
void ent_json_append_text (GString *json, const char *text);

/* Null unless it is finite. A whole number keeps its ".0" unless it is a count. */
void ent_json_append_number (GString *json, double number, gboolean is_count);

/* Starts the next member of the open object or, without a key, element of the open array. */
GString *ent_json_next (GString *json, const char *key);

/* On one line, or indented. */
char *ent_json_to_text (JsonObject *object, gboolean pretty);

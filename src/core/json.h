/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/json-text.h"
#include "core/settings.h"

/* The JSON files that Entrain keeps: an object with `format` and `format_version`. */

/* A new document of a format. */
JsonObject *ent_json_new_document (const char *format, int version);

/* Fails unless it is that format, in `version` or an earlier one. `name` is for messages.
 * Without a `format`, any object will do. */
JsonObject *ent_json_parse_document (GBytes *bytes, const char *name, const char *format,
                                     int version, GError **error);
JsonObject *ent_json_load_document (const char *path, const char *format, int version,
                                    GError **error);

/* Atomic and durable. */
gboolean ent_json_save_document (JsonObject *document, const char *path, GError **error);

/* Sets a member to an object of the facts (core/facts.h). */
void ent_json_set_facts (JsonObject *object, const char *key, GVariantDict *facts);

/* An array of `count` strings, or with -1 of those before a NULL. */
JsonArray *ent_json_texts (const char *const *texts, gssize count);

/* The member if it is of that type, and finite; otherwise NULL or NaN. */
double ent_json_number (JsonObject *object, const char *key);
const char *ent_json_text (JsonObject *object, const char *key);
JsonObject *ent_json_object (JsonObject *object, const char *key);

/* Assigns a string, number or boolean, or an array of them, to a setting. Null leaves it unset. */
gboolean ent_json_assign_setting (EntSettings *settings, const char *key, JsonNode *node,
                                  GError **error);

/* Writes the settings that are assigned, and removes the others. */
void ent_json_store_settings (JsonObject *object, const EntSettings *settings);

/* Assigns, from the object that a member may hold, the settings that are known and unassigned. */
gboolean ent_json_fill_settings (JsonObject *parent, const char *key, EntSettings *settings,
                                 GError **error);

/* Stores settings in the object that a member holds, or a new one. Its other keys stay. */
void ent_json_update_settings (JsonObject *parent, const char *key, const EntSettings *settings);

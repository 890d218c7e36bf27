/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define INI_LARGEST_FILE 65536

/* A file of [sections] and key = value lines. It keeps the first fault that anybody finds in it,
 * so its readers carry on with their defaults and check once, at the end. */
typedef struct {
  char *path;
  char *text; /* UTF-8, with line feeds */
  GPtrArray *sections;
  GError *error;
} Ini;

/* A key and its value. A section is one too: in [channel a, b] the value is "a, b". */
typedef struct {
  Ini *ini;
  guint line;
  char *key;
  char *value;
  GPtrArray *entries; /* of a section */
} IniEntry;

/* The path may also name a built-in file, as "example:ble-sensor" does. */
Ini *ini_read (const char *path);
Ini *ini_parse (const char *path, const guint8 *bytes, gsize size);
void ini_free (Ini *ini);

/* Notes a fault at the entry's line, and returns FALSE. */
gboolean ini_fail (const IniEntry *entry, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* The one entry with this key, or NULL. A second one is a fault, and so is none where needed. */
const IniEntry *ini_find (const GPtrArray *entries, const char *key);
const IniEntry *ini_need (const IniEntry *section, const char *key, const char *example);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Ini, ini_free)

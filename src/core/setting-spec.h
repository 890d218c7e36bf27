/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#include "core/api.h"

G_BEGIN_DECLS

typedef enum {
  ENT_SETTING_TEXT,
  ENT_SETTING_NUMBER,
  ENT_SETTING_INTEGER,
  ENT_SETTING_FLAG,
  ENT_SETTING_CHOICE,
  ENT_SETTING_INTEGER_LIST, /* "1+2+9", or "none" */
  ENT_SETTING_TEXT_LIST,    /* each assignment adds an item */
  ENT_SETTING_PORT,         /* a TCP port; simulated set-ups pick a free one */
  ENT_SETTING_SERIAL,       /* the path of a serial port; its key is "path" */
  /* A Bluetooth address; its key is "address". `choices` holds the services and the starts of names
   * that a scan knows the device by. It brings the settings `adapter`, `pair` and `pin` along. */
  ENT_SETTING_BLUETOOTH,
  ENT_SETTING_FILE, /* a file to read; in a set-up file, relative to that file */
} EntSettingType;

/* One typed setting of a device or an analysis. Forms, command-line parsing, set-up files and help
 * all come from this. Arrays of them end with an entry whose key is NULL. */
typedef struct {
  const char *key;
  EntSettingType type;
  const char *label; /* label and help are marked with N_() and translated when shown */
  const char *help;
  const char *unit;
  const char *fallback; /* the default, as a user would type it; NULL leaves it unset */
  double min;           /* no range if both are 0 */
  double max;
  const char *choices; /* "foot|trunk" */
  gboolean advanced;   /* most users never touch it */
  /* Or NULL. The name of its option on the command line, where another setting has that as its key.
   */
  const char *option;
  gpointer reserved[3];
} EntSettingSpec;

typedef struct _EntSettings EntSettings;

/* Whether the key has a value, by default or by assignment. */
ENT_API gboolean ent_settings_has (const EntSettings *settings, const char *key);

/* Any setting as text. An unset one reads as NULL, NaN, 0, FALSE or an empty list. */
ENT_API const char *ent_settings_text (const EntSettings *settings, const char *key);
ENT_API double ent_settings_number (const EntSettings *settings, const char *key);
ENT_API int ent_settings_integer (const EntSettings *settings, const char *key);
ENT_API gboolean ent_settings_flag (const EntSettings *settings, const char *key);

/* Returns a new array of int. */
ENT_API GArray *ent_settings_integers (const EntSettings *settings, const char *key);

G_END_DECLS

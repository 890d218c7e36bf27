/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "custom/ini.h"

/* What an entry's value says. Each call gives its fallback if the entry is NULL, or if the value
 * is at fault, which it notes in the file. */

/* The place among choices such as "little|big". */
int value_choice (const IniEntry *entry, const char *choices, int fallback);

/* A number or a fraction, which `unit`, unless NULL, may follow. */
double value_number (const IniEntry *entry, const char *unit, double min, double max,
                     double fallback);
guint64 value_whole (const IniEntry *entry, guint64 min, guint64 max, guint64 fallback);

/* "-2 to 2". Leaves both as they are unless it is given and right. */
void value_range (const IniEntry *entry, double *low, double *high);

/* Hex pairs and quoted text, in any mix. The fallback is empty. */
GString *value_bytes (const IniEntry *entry);

/* As it stands, or quoted with escapes. */
char *value_text (const IniEntry *entry, const char *fallback);

/* The items between commas, each split into its words. */
GPtrArray *value_list (const IniEntry *entry);

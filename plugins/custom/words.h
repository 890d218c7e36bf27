/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Words as people type them: letter case, spaces, “-”, “_” and “/” make no difference.
 * A list of choices is written "serial|ble". */

gboolean words_equal (const char *a, const char *b);

/* The word's place among the choices, or -1. */
int words_find (const char *choices, const char *word);

/* “Did you mean …? Use one of: …”, for a word that is not among the choices. */
char *words_advise (const char *choices, const char *word);

/* The start of a text, to quote in a message. */
char *words_shorten (const char *text);

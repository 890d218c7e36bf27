/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Reads a cell that is one finite number, correctly rounded. `decimal` is '.' or ','. Digits may be
 * grouped in threes by the other mark, an apostrophe or a no-break space. */
gboolean ent_number_parse (const char *cell, char decimal, double *number);

/* As a decimal mark: only numbers that have none are read. */
#define ENT_NO_DECIMAL_MARK 256

/* Reads the plain number, such as -1.5e3, that `text` starts with. Returns its length, or 0. */
gsize ent_number_scan (const char *text, int decimal, double *number);

/* What a cell shows about its file's decimal mark. */
typedef enum {
  ENT_DECIMAL_NO_SIGN,
  ENT_DECIMAL_POINT,
  ENT_DECIMAL_COMMA,
  ENT_DECIMAL_EITHER, /* "1,234" */
} EntDecimalSign;

EntDecimalSign ent_number_decimal_sign (const char *cell);

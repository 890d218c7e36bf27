/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/number.h"

#include <math.h>
#include <string.h>

#define MAX_LENGTH 400 /* the largest double, written out, has 309 digits */
#define MAX_DIGITS 15  /* so many digits always fit a double exactly */

static const char *
skip_digits (const char *at, guint64 *value, int *count)
{
  for (; g_ascii_isdigit (*at); at++, (*count)++)
    *value = *value * 10 + (guint64) (*at - '0');
  return at;
}

static gboolean
parse_with_libc (const char *cell, gsize length, double *number)
{
  char copy[MAX_LENGTH];

  if (length >= sizeof copy)
    return FALSE;
  memcpy (copy, cell, length + 1);

  char *comma = strchr (copy, ',');
  if (comma)
    *comma = '.';
  *number = g_ascii_strtod (copy, NULL);
  return isfinite (*number);
}

/* An exact integer divided by an exact power of ten rounds once, and so correctly (Clinger 1990).
 * That serves nearly all cells; the C library takes the rest. */
static gboolean
parse_plain (const char *cell, char decimal, double *number)
{
  static const double powers[MAX_DIGITS + 1] = { 1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15 };
  guint64 digits = 0;
  int whole = 0;
  int decimals = 0;
  int exponent_digits = 0;
  const char *at = skip_digits (cell + (*cell == '-' || *cell == '+'), &digits, &whole);

  if (*at == decimal)
    at = skip_digits (at + 1, &digits, &decimals);
  if (whole + decimals == 0)
    return FALSE;
  if (*at == '\0' && whole + decimals <= MAX_DIGITS) {
    *number = (*cell == '-' ? -1.0 : 1.0) * (double) digits / powers[decimals];
    return TRUE;
  }
  if (*at == 'e' || *at == 'E') {
    at = skip_digits (at + 1 + (at[1] == '-' || at[1] == '+'), &digits, &exponent_digits);
    if (exponent_digits == 0)
      return FALSE;
  }
  return *at == '\0' && parse_with_libc (cell, at - cell, number);
}

static gboolean
groups_digits (gunichar character, char decimal)
{
  return character == (decimal == '.' ? ',' : '.') || character == '\'' || character == 0xA0 ||
         character == 0x2009 || character == 0x2019 || character == 0x202F;
}

/* Rewrites grouped digits, typographic minus signs and full-width digits as a plain number. */
static gboolean
make_plain (const char *cell, char decimal, char plain[MAX_LENGTH])
{
  gsize length = 0;
  gsize run = 0; /* digits since the last mark */
  gboolean whole_part = TRUE;

  for (const char *at = cell; *at; at = g_utf8_next_char (at)) {
    gunichar character = g_utf8_get_char (at);

    if (character >= 0xFF01 && character <= 0xFF5E)
      character -= 0xFF01 - '!';
    if (character == 0x2212 || character == 0x2013)
      character = '-';
    if (groups_digits (character, decimal)) {
      if (!whole_part || run < 1 || run > 3 || cell[strspn (cell, "+-−–(")] == '0' ||
          strspn (g_utf8_next_char (at), "0123456789") != 3)
        return FALSE;
      run = 0;
      continue;
    }
    if (character > 127 || length == MAX_LENGTH - 1)
      return FALSE;
    if (g_ascii_isdigit (character))
      run++;
    else if (length > 0 || character == (gunichar) decimal)
      whole_part = FALSE;
    plain[length++] = (char) character;
  }
  plain[length] = '\0';
  return TRUE;
}

/* Spreadsheets may show -1.5 as (1.5) or 1.5-. A whole number in brackets is more often a label. */
static gboolean
parse_marked_negative (char *plain, char decimal, double *number)
{
  gsize length = strlen (plain);
  gboolean bracketed = *plain == '(' && strchr (plain, decimal);

  if (length < 2 || plain[length - 1] != (bracketed ? ')' : '-') ||
      !g_ascii_isdigit (plain[bracketed]))
    return FALSE;
  plain[length - 1] = '\0';
  if (!parse_plain (plain + bracketed, decimal, number))
    return FALSE;
  *number = -*number;
  return TRUE;
}

static gboolean
parse_formatted (const char *cell, char decimal, double *number)
{
  char plain[MAX_LENGTH] = "";

  return make_plain (cell, decimal, plain) &&
         (parse_plain (plain, decimal, number) || parse_marked_negative (plain, decimal, number));
}

gboolean
ent_number_parse (const char *cell, char decimal, double *number)
{
  return parse_plain (cell, decimal, number) || parse_formatted (cell, decimal, number);
}

EntDecimalSign
ent_number_decimal_sign (const char *cell)
{
  double number = 0;

  if (!strpbrk (cell, ".,"))
    return ENT_DECIMAL_NO_SIGN;
  if (ent_number_parse (cell, '.', &number))
    return ent_number_parse (cell, ',', &number) ? ENT_DECIMAL_EITHER : ENT_DECIMAL_POINT;
  return ent_number_parse (cell, ',', &number) ? ENT_DECIMAL_COMMA : ENT_DECIMAL_NO_SIGN;
}

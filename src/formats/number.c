/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/number.h"

#include <math.h>
#include <string.h>

#define MAX_LENGTH 400 /* the largest double, written out, has 309 digits */
#define MAX_DIGITS 19  /* so many digits always fit 64 bits */
#define MAX_EXPONENT_DIGITS 4
#define MAX_EXACT_INTEGER (G_GUINT64_CONSTANT (1) << 53)
#define MAX_EXACT_TEN 22 /* the highest power of ten that is a double */
#define MAX_WIDE_FIVE 27 /* the highest power of five that fits 63 bits */

static inline const char *
skip_digits (const char *at, guint64 *value)
{
  for (guint digit = 0; (digit = (guchar) *at - '0') <= 9; at++)
    *value = *value * 10 + digit;
  return at;
}

static gboolean
convert_with_libc (const char *text, gsize length, double *number)
{
  char copy[MAX_LENGTH];

  if (length >= sizeof copy)
    return FALSE;
  memcpy (copy, text, length);
  copy[length] = '\0';
  *number = g_ascii_strtod (g_strdelimit (copy, ",", '.'), NULL);
  return isfinite (*number);
}

/* The 17 digits that name a double exactly are too many for one. Dividing them by a power of five
 * in 128 bits leaves over 60 bits, the last of which notes a remainder, and those round once. */
static gboolean
convert_wide (guint64 digits, int decimals, double *number)
{
#ifdef __SIZEOF_INT128__
  guint64 divisor = 1;

  if (digits == 0 || decimals < 0 || decimals > MAX_WIDE_FIVE)
    return FALSE;
  for (guint64 square = 5, left = decimals; left > 0; left /= 2, square *= square)
    divisor *= left % 2 ? square : 1;

  int shift = 62 + __builtin_clzll (digits) - __builtin_clzll (divisor);
  unsigned __int128 dividend = (unsigned __int128) digits << MAX (shift, 0);
  guint64 quotient = (guint64) (dividend / divisor);

  quotient |= (unsigned __int128) quotient * divisor != dividend;
  *number = ldexp ((double) quotient, -MAX (shift, 0) - decimals);
  return TRUE;
#else
  return FALSE;
#endif
}

/* digits / 10^decimals. Where both are exact as doubles, that rounds once, and so correctly
 * (Clinger 1990). */
static inline gboolean
convert (guint64 digits, int decimals, double *number)
{
  static const double tens[MAX_EXACT_TEN + 1] = { 1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                  1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22 };

  if (digits > MAX_EXACT_INTEGER || ABS (decimals) > MAX_EXACT_TEN)
    return convert_wide (digits, decimals, number);
  *number = decimals >= 0 ? (double) digits / tens[decimals] : (double) digits * tens[-decimals];
  return TRUE;
}

/* Leading zeros take no room. */
static gboolean
digits_fit (const char *first, gsize count)
{
  gsize zeros = 0;

  for (const char *at = first; at < first + count && strchr ("0.,", *at); at++)
    zeros += *at == '0';
  return count <= MAX_DIGITS + MIN (zeros, MAX_WIDE_FIVE);
}

gsize
ent_number_scan (const char *text, int decimal, double *number)
{
  /* A table, because the signs of a signal are too random for a branch. */
  static const double signs[] = { 1, -1 };
  gboolean negative = *text == '-';
  const char *first = text + (negative | (*text == '+'));
  guint64 digits = 0;
  const char *at = skip_digits (first, &digits);
  gsize count = at - first;
  gssize decimals = 0;

  if ((guchar) *at == decimal) {
    const char *fraction = at + 1;

    at = skip_digits (fraction, &digits);
    decimals = at - fraction;
    count += decimals;
  }
  if (count == 0)
    return 0;

  gboolean fits = count <= MAX_DIGITS || digits_fit (first, count);
  if (*at == 'e' || *at == 'E') {
    gboolean divides = at[1] == '-';
    const char *power = at + 1 + (divides | (at[1] == '+'));
    guint64 exponent = 0;

    at = skip_digits (power, &exponent);
    if (at == power)
      return 0;
    fits = fits && at - power <= MAX_EXPONENT_DIGITS;
    if (fits)
      decimals += divides ? (gssize) exponent : -(gssize) exponent;
  }
  if (!fits || !convert (digits, (int) decimals, number))
    return convert_with_libc (text, at - text, number) ? at - text : 0;
  *number *= signs[negative];
  return at - text;
}

static gboolean
parse_plain (const char *cell, char decimal, double *number)
{
  double value = 0;
  gsize length = ent_number_scan (cell, decimal, &value);

  if (length == 0 || cell[length] != '\0')
    return FALSE;
  *number = value;
  return TRUE;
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

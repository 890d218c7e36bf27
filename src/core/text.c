/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/text.h"

#include <float.h>
#include <math.h>
#include <string.h>

gboolean
ent_parse_number (const char *text, double *number)
{
  char *end = NULL;
  double parsed = g_ascii_strtod (text, &end);

  if (end == text || !isfinite (parsed) || strpbrk (text, "xX"))
    return FALSE;
  while (g_ascii_isspace (*end))
    end++;
  if (*end != '\0')
    return FALSE;
  *number = parsed;
  return TRUE;
}

#ifdef __SIZEOF_INT128__
static char *
format_decimal (gboolean negative, guint64 digits, int decimals)
{
  char text[32];
  char *start = text + sizeof text - 1;

  for (; decimals > 0 && digits % 10 == 0; decimals--)
    digits /= 10;
  *start = '\0';
  for (int place = -decimals; digits > 0 || place <= 0; place++, digits /= 10) {
    if (place == 0 && decimals > 0)
      *--start = '.';
    *--start = (char) ('0' + digits % 10);
  }
  if (negative)
    *--start = '-';
  return g_strdup (start);
}

/* What the C library would give, in a tenth of the time. It takes the usual numbers: those that are
 * written without an exponent, and whose two neighbours are equally far. NULL for the others. */
static char *
format_usual (double number)
{
  int exponent = 0;
  double fraction = frexp (fabs (number), &exponent);

  if (!(fabs (number) >= 1e-4 && fabs (number) < 1e14) || fraction == 0.5)
    return NULL;

  /* The number times 10^decimals is scaled / 2^shift, and its neighbours are `spacing` away. */
  int shift = DBL_MANT_DIG - exponent;
  __uint128_t scaled = (guint64) ldexp (fraction, DBL_MANT_DIG);
  __uint128_t one = (__uint128_t) 1 << shift;
  __uint128_t fifteen_digits = one * 100000000000000;
  __uint128_t spacing = 1;

  for (int decimals = 0;; decimals++, scaled *= 10, spacing *= 10) {
    if (scaled < fifteen_digits)
      continue;

    guint64 digits = (guint64) (scaled >> shift);
    __uint128_t rest = scaled & (one - 1);
    gboolean up = 2 * rest > one || (2 * rest == one && digits % 2 == 1);

    if (2 * (up ? one - rest : rest) < spacing)
      return format_decimal (number < 0, digits + up, decimals);
  }
}
#else
#define format_usual(number) NULL
#endif

char *
ent_format_exact (double number)
{
  static const char *const formats[] = { "%.15g", "%.16g", "%.17g" };
  char *usual = format_usual (number);
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  if (usual)
    return usual;
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++)
    if (g_ascii_strtod (g_ascii_formatd (text, sizeof text, formats[i], number), NULL) == number)
      break;
  return g_strdup (text);
}

char *
ent_format_fixed (double number, int decimals)
{
  char format[16];
  char text[400];

  g_snprintf (format, sizeof format, "%%.%df", CLAMP (decimals, 0, 17));
  g_ascii_formatd (text, sizeof text, format, number);
  gboolean negative_zero = text[0] == '-' && strspn (text, "-0.") == strlen (text);
  return g_strdup (negative_zero ? text + 1 : text);
}

char *
ent_format_duration (double seconds)
{
  guint whole = isfinite (seconds) ? (guint) CLAMP (seconds, 0, G_MAXINT) : 0;

  if (whole < 3600)
    return g_strdup_printf ("%u:%02u", whole / 60, whole % 60);
  return g_strdup_printf ("%u:%02u:%02u", whole / 3600, whole / 60 % 60, whole % 60);
}

static char *
replace_controls (const char *text, const char *spared)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GString *shown = g_string_new (NULL);

  for (const char *at = valid; *at; at = g_utf8_next_char (at)) {
    gunichar character = g_utf8_get_char (at);

    if (g_unichar_iscntrl (character) && !strchr (spared, *at))
      character = g_unichar_isspace (character) ? ' ' : 0xFFFD;
    g_string_append_unichar (shown, character);
  }
  return g_string_free (shown, FALSE);
}

char *
ent_printable (const char *text)
{
  return replace_controls (text, "");
}

char *
ent_printable_lines (const char *text)
{
  return replace_controls (text, "\n\t");
}

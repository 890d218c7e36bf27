/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/text.h"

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

char *
ent_format_exact (double number)
{
  static const char *const formats[] = { "%.15g", "%.16g", "%.17g" };
  char text[G_ASCII_DTOSTR_BUF_SIZE];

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

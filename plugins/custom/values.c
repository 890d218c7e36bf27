/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "custom/values.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/text.h"
#include "custom/words.h"

#define MOST_BYTES 256
#define LARGEST_VALUE 1e30

/* Without the quotes that some people put around every value. */
static char *
unquoted (const IniEntry *entry)
{
  const char *value = entry->value;
  gsize length = strlen (value);

  if (length >= 2 && strchr ("\"'", value[0]) && strchr (value + 1, value[0]) == value + length - 1)
    return g_strndup (value + 1, length - 2);
  return g_strdup (value);
}

static gboolean
reject (const IniEntry *entry, const char *advice)
{
  g_autofree char *shown = words_shorten (entry->value);

  return ini_fail (entry, _ ("“%s” cannot be “%s”. %s"), entry->key, shown, advice);
}

int
value_choice (const IniEntry *entry, const char *choices, int fallback)
{
  if (!entry)
    return fallback;

  g_autofree char *word = unquoted (entry);
  int place = words_find (choices, word);
  if (place >= 0)
    return place;

  g_autofree char *advice = words_advise (choices, word);
  reject (entry, advice);
  return fallback;
}

static gboolean
parse_fraction (const char *text, double *number)
{
  g_auto (GStrv) parts = g_strsplit (text, "/", 2);
  double divisor = 1;

  if (!parts[0] || !ent_parse_number (parts[0], number) ||
      (parts[1] && !ent_parse_number (parts[1], &divisor)))
    return FALSE;
  *number /= divisor;
  return fabs (*number) <= LARGEST_VALUE;
}

static gboolean
reject_number (const IniEntry *entry, const char *advice)
{
  if (g_regex_match_simple ("\\d,\\d", entry->value, 0, 0))
    advice = _ ("Write numbers with a decimal point and with no comma, such as 0.5 or 1000.");
  return reject (entry, advice);
}

double
value_number (const IniEntry *entry, const char *unit, double min, double max, double fallback)
{
  if (!entry)
    return fallback;

  g_autofree char *text = unquoted (entry);
  gsize n_digits = strlen (text) - (unit ? MIN (strlen (unit), strlen (text)) : 0);
  double number = 0;

  if (unit && g_ascii_strcasecmp (text + n_digits, unit) == 0)
    text[n_digits] = '\0';
  if (parse_fraction (text, &number) && number >= min && number <= max)
    return number;

  char low[G_ASCII_DTOSTR_BUF_SIZE];
  char high[G_ASCII_DTOSTR_BUF_SIZE];
  g_ascii_formatd (low, sizeof low, "%g", min);
  g_ascii_formatd (high, sizeof high, "%g", max);

  g_autofree char *advice =
      isfinite (max) ? g_strdup_printf (_ ("Give a number from %s to %s, in %s."), low, high, unit)
                     : g_strdup (_ ("Give a number or a fraction, such as -0.5 or 3.3/1024."));
  reject_number (entry, advice);
  return fallback;
}

guint64
value_whole (const IniEntry *entry, guint64 min, guint64 max, guint64 fallback)
{
  /* After a fault, the limits may make no sense. */
  if (!entry || entry->ini->error)
    return fallback;

  g_autofree char *text = unquoted (entry);
  guint64 number;
  if (g_ascii_string_to_unsigned (text, 10, min, max, &number, NULL))
    return number;

  g_autofree char *advice = g_strdup_printf (
      _ ("Give a whole number from %.0f to %.0f, in digits alone."), (double) min, (double) max);
  reject (entry, advice);
  return fallback;
}

void
value_range (const IniEntry *entry, double *low, double *high)
{
  if (!entry)
    return;

  g_autofree char *text = unquoted (entry);
  g_auto (GStrv) ends = g_regex_split_simple ("to|\\.{2,3}|…", text, G_REGEX_CASELESS, 0);
  double from = 0;
  double to = 0;

  if (g_strv_length (ends) == 2 && parse_fraction (ends[0], &from) &&
      parse_fraction (ends[1], &to) && from < to) {
    *low = from;
    *high = to;
  } else {
    reject_number (entry, _ ("Give the lowest and the highest value, such as -2 to 2."));
  }
}

static gboolean
take_hex_pair (const char **at, GString *bytes)
{
  const char *pair = *at;

  if (!g_ascii_isxdigit (pair[0]) || !g_ascii_isxdigit (pair[1]))
    return FALSE;
  g_string_append_c (bytes, g_ascii_xdigit_value (pair[0]) << 4 | g_ascii_xdigit_value (pair[1]));
  *at += 2;
  return TRUE;
}

/* `at` is just after the backslash. */
static gboolean
take_escape (const char **at, GString *bytes)
{
  static const char letters[] = "nrt0\\\"'";
  static const char meanings[] = "\n\r\t\0\\\"'";
  const char *letter = **at ? strchr (letters, **at) : NULL;

  if (!letter && **at != 'x')
    return FALSE;
  (*at)++;
  if (!letter)
    return take_hex_pair (at, bytes);
  g_string_append_c (bytes, meanings[letter - letters]);
  return TRUE;
}

static gboolean
take_quoted (const IniEntry *entry, const char **at, GString *bytes)
{
  char quote = *(*at)++;

  while (**at != quote) {
    char character = *(*at)++;

    if (character == '\0')
      return reject (entry, _ ("Its closing quote is missing."));
    if (character != '\\')
      g_string_append_c (bytes, character);
    else if (!take_escape (at, bytes))
      return reject (entry,
                     _ ("The escapes are \\n, \\r, \\t, \\0, \\\\, \\\" and such as \\x1B."));
  }
  (*at)++;
  return TRUE;
}

static gboolean
take_bytes (const IniEntry *entry, const char **at, GString *bytes)
{
  if (**at == '"' || **at == '\'')
    return take_quoted (entry, at, bytes);
  if (g_ascii_strncasecmp (*at, "0x", 2) == 0)
    *at += 2;
  return take_hex_pair (at, bytes) ||
         reject (entry, _ ("Give pairs of hex digits, such as A5 5A, or text in quotes, such as "
                           "\"start\\n\"."));
}

GString *
value_bytes (const IniEntry *entry)
{
  GString *bytes = g_string_new (NULL);

  if (!entry)
    return bytes;

  const char *at = entry->value;
  while (*at && take_bytes (entry, &at, bytes))
    at += strspn (at, " \t,");
  if (bytes->len > MOST_BYTES)
    ini_fail (entry, _ ("“%s” is too long. Give at most %d bytes."), entry->key, MOST_BYTES);
  return bytes;
}

char *
value_text (const IniEntry *entry, const char *fallback)
{
  if (!entry)
    return g_strdup (fallback);

  const char *at = entry->value;
  g_autoptr (GString) text = g_string_new (NULL);

  if (*at != '"' && *at != '\'')
    g_string_assign (text, at);
  else if (take_quoted (entry, &at, text) && *at)
    reject (entry, _ ("Give one text, with nothing after its closing quote."));
  if (text->len > MOST_BYTES || !g_utf8_validate_len (text->str, text->len, NULL)) {
    ini_fail (entry, _ ("“%s” must be text of at most %d bytes."), entry->key, MOST_BYTES);
    return g_strdup (fallback);
  }
  return g_strdup (text->str);
}

GPtrArray *
value_list (const IniEntry *entry)
{
  GPtrArray *list = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);

  if (!entry)
    return list;

  g_autofree char *text = unquoted (entry);
  g_auto (GStrv) items = g_strsplit (text, ",", -1);

  for (guint i = 0; items[i]; i++) {
    if (*g_strstrip (items[i]))
      g_ptr_array_add (list, g_regex_split_simple ("[\\s:]+", items[i], 0, 0));
    else if (items[i + 1])
      reject (entry, _ ("One of its items is empty. Remove the comma, or write “skip”."));
  }
  return list;
}

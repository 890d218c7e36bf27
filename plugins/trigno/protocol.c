/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "trigno/protocol.h"

#include <math.h>
#include <string.h>

/* Far beyond any sensor: analogue adapters give 5 V, and magnetometers 4900 µT. */
#define LARGEST_EMG_V 10.0f
#define LARGEST_AUX 1e4f
/* Random bytes are as often tiny as huge. Rounding in a computed signal leaves more than this. */
#define SMALLEST_VALUE 1e-30f
#define LARGEST_ANSWER 1e6

guint
trigno_port_offset (TrignoFamily family, TrignoKind kind)
{
  return 1 + 2 * family + kind;
}

guint
trigno_columns_per_slot (TrignoFamily family, TrignoKind kind)
{
  return kind == TRIGNO_EMG ? 1 : family == TRIGNO_LEGACY ? 3 : 9;
}

guint
trigno_compatible_emg_rows (TrignoFamily family, gboolean upsampled)
{
  return upsampled ? 27 : family == TRIGNO_LEGACY ? 26 : 15;
}

gboolean
trigno_mode_find (int number, TrignoMode *mode)
{
  static const struct {
    int first;
    int last;
    TrignoMode mode;
  } modes[] = {
    { 0, 0, { 26, 2, 3, "g", 2 } },  { 1, 1, { 26, 2, 3, "g", 4 } }, { 2, 2, { 26, 2, 3, "g", 8 } },
    { 3, 3, { 26, 2, 3, "g", 16 } }, { 4, 7, { 26, 2, 3, "?/s" } },  { 8, 23, { 26, 2, 9, "g" } },
    { 40, 40, { 29, 2, 0, "" } },    { 50, 65, { 17, 2, 6, "g" } },  { 66, 66, { 24, 1, 4, "Q" } },
    { 67, 67, { 20, 1, 4, "Q" } },   { 84, 84, { 59, 2, 0, "" } },
  };

  for (guint i = 0; i < G_N_ELEMENTS (modes); i++)
    if (number >= modes[i].first && number <= modes[i].last) {
      *mode = modes[i].mode;
      return TRUE;
    }
  return FALSE;
}

/* The same swap leads to the wire's order and back. */
static void
copy_words (void *to, const void *from, guint n_words, gboolean big_endian)
{
  for (gsize at = 0; at < n_words * sizeof (guint32); at += sizeof (guint32)) {
    guint32 word;

    memcpy (&word, (const guint8 *) from + at, sizeof word);
    word = big_endian ? GUINT32_FROM_BE (word) : GUINT32_FROM_LE (word);
    memcpy ((guint8 *) to + at, &word, sizeof word);
  }
}

void
trigno_decode_row (const guint8 *bytes, guint n_columns, gboolean big_endian, float *row)
{
  copy_words (row, bytes, n_columns, big_endian);
}

void
trigno_encode_row (const float *row, guint n_columns, gboolean big_endian, guint8 *bytes)
{
  copy_words (bytes, row, n_columns, big_endian);
}

gboolean
trigno_is_absurd (TrignoKind kind, float value)
{
  float size = fabsf (value);

  return value != 0 &&
         !(size >= SMALLEST_VALUE && size <= (kind == TRIGNO_EMG ? LARGEST_EMG_V : LARGEST_AUX));
}

char *
trigno_take_line (GString *text)
{
  const char *end;

  while ((end = memchr (text->str, '\n', text->len))) {
    gsize length = end - text->str;
    g_autofree char *line = NULL;

    for (gsize i = 0; i < length; i++)
      if (text->str[i] == '\0')
        text->str[i] = ' ';
    line = g_strstrip (g_strndup (text->str, length));
    g_string_erase (text, 0, (gssize) length + 1);
    if (*line)
      return g_steal_pointer (&line);
  }
  return NULL;
}

TrignoLine
trigno_classify (const char *line)
{
  g_autofree char *upper = g_ascii_strup (line, -1);

  if (strstr (upper, "DELSYS TRIGNO"))
    return TRIGNO_LINE_BANNER;
  for (const char *c = line; *c; c++)
    if (g_ascii_iscntrl (*c) && !g_ascii_isspace (*c))
      return TRIGNO_LINE_GARBAGE;
  if (strstr (upper, "INVALID") || strstr (upper, "CANNOT"))
    return TRIGNO_LINE_REFUSAL;
  if (g_str_equal (upper, "STOPPED"))
    return TRIGNO_LINE_STOPPED;
  if (strstr (upper, "COMPLETE") || strstr (upper, "INITIATED") || strstr (upper, "NEW MASTER"))
    return TRIGNO_LINE_NEWS;
  return TRIGNO_LINE_ANSWER;
}

static const char *
last_word (const char *answer)
{
  const char *space = answer ? strrchr (answer, ' ') : NULL;

  return space ? space + 1 : answer ? answer : "";
}

gboolean
trigno_answer_is (const char *answer, const char *word)
{
  return g_ascii_strcasecmp (last_word (answer), word) == 0;
}

int
trigno_answer_flag (const char *answer, const char *yes, const char *no)
{
  return trigno_answer_is (answer, yes) ? 1 : trigno_answer_is (answer, no) ? 0 : TRIGNO_UNKNOWN;
}

double
trigno_answer_number (const char *answer)
{
  /* The server writes numbers in its own locale. */
  g_autofree char *word = g_strdelimit (g_strdup (last_word (answer)), ",", '.');
  char *end;
  double number = g_ascii_strtod (word, &end);

  return end != word && !*end && number >= 0 && number <= LARGEST_ANSWER ? number : TRIGNO_UNKNOWN;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/lines.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"

#define MAX_LINE (1 << 20)
#define BUFFER_SIZE (4 * MAX_LINE)
/* A quote that has not closed by then was a stray one. */
#define MAX_QUOTED 1024
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

struct _EntLines {
  GInputStream *input;
  GCancellable *cancellable;
  char *buffer;
  char *at;
  char *end; /* holds a NUL */
  gboolean drained;
  char *recoded;
  guint number;
  guint first_guessed;
};

/* NULL for UTF-8 and code pages, which can only be told apart line by line. */
static const char *
wide_encoding (const guint8 *head, gsize size)
{
  gsize zeros[2] = { 0, 0 };

  if (size >= 4 && memcmp (head, "\xff\xfe\0\0", 4) == 0)
    return "UTF-32LE";
  if (size >= 4 && memcmp (head, "\0\0\xfe\xff", 4) == 0)
    return "UTF-32BE";
  if (size >= 2 && memcmp (head, "\xff\xfe", 2) == 0)
    return "UTF-16LE";
  if (size >= 2 && memcmp (head, "\xfe\xff", 2) == 0)
    return "UTF-16BE";

  /* Digits make every other byte of UTF-16 zero. */
  for (gsize i = 0; i + 1 < size; i += 2)
    if ((head[i] == 0) != (head[i + 1] == 0))
      zeros[head[i] != 0]++;
  if (MAX (zeros[0], zeros[1]) <= size / 4)
    return NULL;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

char *
ent_text_head (const guint8 *head, gsize size)
{
  const char *encoding = wide_encoding (head, size);
  g_autofree char *narrow = NULL;
  const char *text = (const char *) head;
  gsize controls = 0;

  if (encoding) {
    gsize used = 0; /* asking for this allows a partial character at the end */

    text = narrow = g_convert (text, size, "UTF-8", encoding, &used, &size, NULL);
    if (!text)
      return NULL;
  }
  /* A power cut leaves zeros at the end of a file. */
  while (size > 0 && text[size - 1] == '\0')
    size--;
  for (gsize i = 0; i < size; i++)
    controls += g_ascii_iscntrl (text[i]) && !g_ascii_isspace (text[i]);
  if (size == 0 || controls > 1 + size / 100)
    return NULL;

  gsize mark = size >= 3 && memcmp (text, BYTE_ORDER_MARK, 3) == 0 ? 3 : 0;
  return g_utf8_make_valid (text + mark, size - mark);
}

static GInputStream *
open_decoded (const EntImport *import, GError **error)
{
  const char *encoding = wide_encoding (import->head, import->head_size);
  g_autoptr (GFile) file = g_file_new_for_path (import->path);
  g_autoptr (GInputStream) input = (GInputStream *) g_file_read (file, import->cancellable, error);

  if (!encoding && !(import->head_size >= 3 && memcmp (import->head, BYTE_ORDER_MARK, 3) == 0))
    encoding = ent_settings_text (import->options, "encoding");
  if (!input || !encoding)
    return g_steal_pointer (&input);

  g_autoptr (GCharsetConverter) converter = g_charset_converter_new ("UTF-8", encoding, NULL);
  if (!converter) {
    ent_fail (error, ENT_ERROR_USAGE,
              _ ("“%s” is not an encoding. Give --encoding a name such as windows-1250."),
              encoding);
    return NULL;
  }
  g_charset_converter_set_use_fallback (converter, TRUE);
  return g_converter_input_stream_new (input, G_CONVERTER (converter));
}

/* Sees to it that the buffer holds a whole line. */
static gboolean
refill (EntLines *lines, GError **error)
{
  g_autoptr (GError) failure = NULL;
  gsize kept = lines->end - lines->at;
  gsize got = 0;

  if (lines->drained || kept > MAX_LINE + MAX_QUOTED)
    return TRUE;
  lines->at = memmove (lines->buffer, lines->at, kept);
  g_input_stream_read_all (lines->input, lines->buffer + kept, BUFFER_SIZE - kept, &got,
                           lines->cancellable, &failure);
  lines->end = lines->buffer + kept + got;
  *lines->end = '\0';
  lines->drained = kept + got < BUFFER_SIZE;

  /* Half a character at the end belongs to a cut-off line, which is the table's concern. */
  if (!failure || g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_PARTIAL_INPUT))
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

EntLines *
ent_lines_open (const EntImport *import, GError **error)
{
  g_autoptr (EntLines) lines = g_new0 (EntLines, 1);

  lines->cancellable = import->cancellable;
  lines->at = lines->end = lines->buffer = g_malloc (BUFFER_SIZE + 1);
  lines->input = open_decoded (import, error);
  if (!lines->input || !refill (lines, error))
    return NULL;
  return g_steal_pointer (&lines);
}

void
ent_lines_free (EntLines *lines)
{
  g_clear_object (&lines->input);
  g_free (lines->buffer);
  g_free (lines->recoded);
  g_free (lines);
}

/* The quote that closes the cell which `quote` opens, or `quote` itself if there is none. */
static char *
closing_quote (char *quote)
{
  for (char *at = quote + 1; *at && at - quote < MAX_QUOTED; at++) {
    if (*at != '"')
      continue;
    if (at[1] != '"')
      return strchr (",;|\t \r\n", at[1]) ? at : quote;
    at++;
  }
  return quote;
}

static char *
find_line_end (char *start)
{
  char *at = start + strcspn (start, "\"\r\n");

  while (*at == '"') {
    if (at == start || strchr (",;|\t ", at[-1]))
      at = closing_quote (at);
    at += 1 + strcspn (at + 1, "\"\r\n");
  }
  return at;
}

static char *
as_utf8 (EntLines *lines, char *text, gsize length)
{
  if (g_utf8_validate_len (text, length, NULL))
    return text;
  if (!lines->first_guessed)
    lines->first_guessed = lines->number;
  g_free (lines->recoded);
  lines->recoded = g_convert (text, length, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
  if (!lines->recoded)
    lines->recoded = g_utf8_make_valid (text, length);
  return lines->recoded;
}

gboolean
ent_lines_next (EntLines *lines, EntLine *line, GError **error)
{
  *line = (EntLine){ NULL };
  do {
    while (lines->at < lines->end && *lines->at == '\0')
      lines->at++;
    if (!refill (lines, error))
      return FALSE;
    if (lines->at == lines->end)
      return TRUE;
  } while (*lines->at == '\0');

  /* Files that were joined carry a mark at each seam. */
  char *start = lines->at + (strncmp (lines->at, BYTE_ORDER_MARK, 3) == 0 ? 3 : 0);
  char *end = find_line_end (start);

  line->number = ++lines->number;
  if (end - start > MAX_LINE)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("Line %u is longer than 1 MB. A table needs one row for each sample."),
                     line->number);
  for (const char *at = start; (at = memchr (at, '\n', end - at)); at++)
    lines->number++;
  line->ended = *end != '\0';
  lines->at = end + line->ended + (end[0] == '\r' && end[1] == '\n');
  *end = '\0';
  line->text = as_utf8 (lines, start, end - start);
  return TRUE;
}

guint
ent_lines_first_guessed (const EntLines *lines)
{
  return lines->first_guessed;
}

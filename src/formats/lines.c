/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/lines.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"

#define MAX_LINE (1 << 20)
/* A quote that has not closed by then was a stray one. */
#define MAX_QUOTED 1024
/* Where a line ends is certain once so much of what follows is known. */
#define LOOK_AHEAD (MAX_QUOTED + 8)
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

struct _EntLines {
  GInputStream *input;
  GCancellable *cancellable;
  gsize block_size;
  GString *rest; /* read beyond the last block */
  gboolean drained;

  /* For ent_lines_next(). */
  EntTextBlock block;
  guint lines_before;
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

EntLines *
ent_lines_open (const EntImport *import, GError **error)
{
  g_autoptr (EntLines) lines = g_new0 (EntLines, 1);

  lines->cancellable = import->cancellable;
  lines->block_size = ent_import_block_size (import);
  lines->rest = g_string_new (NULL);
  lines->input = open_decoded (import, error);
  return lines->input ? g_steal_pointer (&lines) : NULL;
}

void
ent_text_block_clear (EntTextBlock *block)
{
  if (block->text)
    g_string_free (block->text, TRUE);
  g_clear_pointer (&block->recoded, g_ptr_array_unref);
}

void
ent_lines_free (EntLines *lines)
{
  g_clear_object (&lines->input);
  g_string_free (lines->rest, TRUE);
  ent_text_block_clear (&lines->block);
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

/* Files that were joined carry a mark at each seam. */
static char *
skip_mark (char *start)
{
  return start + (*start == *BYTE_ORDER_MARK && strncmp (start, BYTE_ORDER_MARK, 3) == 0 ? 3 : 0);
}

static gsize
line_end_length (const char *end)
{
  return end[0] == '\r' && end[1] == '\n' ? 2 : 1;
}

/* Reads until `text` is so long, or the file ends. */
static gboolean
fill (EntLines *lines, GString *text, gsize length, GError **error)
{
  g_autoptr (GError) failure = NULL;
  gsize kept = text->len;
  gsize got = 0;

  if (lines->drained || kept >= length)
    return TRUE;
  g_string_set_size (text, length);
  g_input_stream_read_all (lines->input, text->str + kept, length - kept, &got, lines->cancellable,
                           &failure);
  g_string_truncate (text, kept + got);
  lines->drained = text->len < length;

  /* Half a character at the end belongs to a cut-off line, which is the table's concern. */
  if (!failure || g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_PARTIAL_INPUT))
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

/* Reads on to the end of the line that holds the block's last byte, and says where that is. */
static gboolean
find_cut (EntLines *lines, GString *text, gsize *cut, GError **error)
{
  gsize size = MIN (lines->block_size, text->len);
  gboolean has_quotes = memchr (text->str, '"', MIN (size + LOOK_AHEAD, text->len)) != NULL;

  /* Only quotes make a line's end depend on where it began. */
  for (*cut = has_quotes || size == 0 ? 0 : size - 1; *cut < size;) {
    gsize end = find_line_end (skip_mark (text->str + *cut)) - text->str;

    if (lines->drained || end + LOOK_AHEAD <= text->len || end - *cut > MAX_LINE + LOOK_AHEAD)
      *cut = MIN (end + line_end_length (text->str + end), text->len);
    else if (!fill (lines, text, text->len + MAX (end - *cut, LOOK_AHEAD), error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
is_ascii (const char *text, gsize length)
{
  guint64 bits = 0;
  gsize i = 0;

  for (guint64 words[4]; i + sizeof words <= length; i += sizeof words) {
    memcpy (words, text + i, sizeof words);
    bits |= words[0] | words[1] | words[2] | words[3];
  }
  for (; i < length; i++)
    bits |= (guchar) text[i];
  return (bits & 0x8080808080808080) == 0;
}

gboolean
ent_lines_next_block (EntLines *lines, EntTextBlock *block, GError **error)
{
  gsize cut = 0;

  if (!block->text) {
    block->text = g_string_new (NULL);
    block->recoded = g_ptr_array_new_with_free_func (g_free);
  }

  GString *text = g_string_truncate (block->text, 0);
  g_string_append_len (text, lines->rest->str, (gssize) lines->rest->len);

  gboolean read = fill (lines, text, lines->block_size + 2 * LOOK_AHEAD, error) &&
                  find_cut (lines, text, &cut, error);
  g_string_truncate (lines->rest, 0);
  g_string_append_len (lines->rest, text->str + cut, (gssize) (text->len - cut));
  g_string_truncate (text, cut);
  g_ptr_array_set_size (block->recoded, 0);
  block->at = text->str;
  block->is_ascii = is_ascii (text->str, text->len);
  block->n_lines = 0;
  return read;
}

static void
recode (EntTextBlock *block, EntLine *line)
{
  char *text = g_convert (line->text, line->length, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);

  line->text = text ? text : g_utf8_make_valid (line->text, line->length);
  line->length = strlen (line->text);
  line->guessed = TRUE;
  g_ptr_array_add (block->recoded, line->text);
}

gboolean
ent_text_block_next (EntTextBlock *block, EntLine *line)
{
  const char *limit = block->text->str + block->text->len;

  *line = (EntLine){ NULL };
  while (block->at < limit && *block->at == '\0')
    block->at++;
  if (block->at == limit)
    return TRUE;

  char *start = skip_mark (block->at);
  char *end = find_line_end (start);

  line->number = ++block->n_lines;
  if (end - start > MAX_LINE)
    return FALSE;
  for (const char *at = start; (at = memchr (at, '\n', end - at)); at++)
    block->n_lines++;
  line->text = start;
  line->length = end - start;
  line->ended = *end != '\0';
  block->at = end + (line->ended ? line_end_length (end) : 0);
  *end = '\0';
  if (!block->is_ascii && !g_utf8_validate_len (start, line->length, NULL))
    recode (block, line);
  return TRUE;
}

gboolean
ent_fail_as_long_line (guint number, GError **error)
{
  return ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("Line %u is longer than 1 MB. A table needs one row for each sample."),
                   number);
}

gboolean
ent_lines_next (EntLines *lines, EntLine *line, GError **error)
{
  EntTextBlock *block = &lines->block;

  *line = (EntLine){ NULL };
  do {
    if (block->text && !ent_text_block_next (block, line))
      return ent_fail_as_long_line (lines->lines_before + line->number, error);
    if (line->text) {
      line->number += lines->lines_before;
      return TRUE;
    }
    lines->lines_before += block->n_lines;
    if (!ent_lines_next_block (lines, block, error))
      return FALSE;
  } while (block->text->len > 0);
  return TRUE;
}

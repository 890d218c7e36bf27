/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "custom/ini.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "custom/words.h"

#define EXAMPLE_PREFIX "example:"
#define EXAMPLE_URI "resource:///org/entrain/Entrain/devices/%s.ini"
#define BYTE_ORDER_MARK 0xFEFF
#define ZERO_WIDTH_SPACE 0x200B
#define MINUS_SIGN 0x2212
#define EN_DASH 0x2013
/* °, ², ³ and µ, which the Windows code pages for Latin letters agree on. */
#define SAFE_LEGACY_BYTES "\xb0\xb2\xb3\xb5"

gboolean
ini_fail (const IniEntry *entry, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *message = g_strdup_vprintf (format, args);
  va_end (args);
  if (!entry->ini->error)
    ent_fail (&entry->ini->error, ENT_ERROR_SETUP, _ ("%s, line %u: %s"), entry->ini->path,
              entry->line, message);
  return FALSE;
}

static void
entry_free (gpointer data)
{
  IniEntry *entry = data;

  g_free (entry->key);
  g_free (entry->value);
  g_ptr_array_unref (entry->entries);
  g_free (entry);
}

/* Adds `text` as a key, up to `n_key`, and a value, after the next character. */
static void
add_entry (GPtrArray *entries, const IniEntry *place, const char *text, gsize n_key)
{
  IniEntry *entry = g_memdup2 (place, sizeof *place);

  entry->key = g_strstrip (g_strndup (text, n_key));
  entry->value = g_strstrip (g_strdup (text + n_key + (text[n_key] != '\0')));
  entry->entries = g_ptr_array_new_with_free_func (entry_free);
  g_ptr_array_add (entries, entry);
}

/* A comment follows a space. The mark can be a value too, as in “separator = ;”. */
static gboolean
starts_comment (const char *line, const char *at)
{
  const char *before = at;

  if (*at != '#' && *at != ';')
    return FALSE;
  while (before > line && g_ascii_isspace (before[-1]))
    before--;
  if (before > line && before - 1 == strpbrk (line, "=:"))
    return at[1] == ' ' && !strchr ("#;", at[1 + strspn (at + 1, " ")]);
  return at == line || before < at;
}

static void
cut_comment (char *line)
{
  char quote = 0;

  for (char *at = line; *at; at++) {
    if (quote && *at == '\\' && at[1])
      at++;
    else if (quote && *at == quote)
      quote = 0;
    else if (!quote && (*at == '"' || *at == '\'') && (at == line || !g_ascii_isalnum (at[-1])))
      quote = *at;
    else if (!quote && starts_comment (line, at)) {
      *at = '\0';
      return;
    }
  }
}

/* Undoes what word processors and web pages do to spaces, quotes and minus signs. */
static char *
plain_typography (const char *line)
{
  GString *plain = g_string_new (NULL);

  for (const char *at = line; *at; at = g_utf8_next_char (at)) {
    gunichar character = g_utf8_get_char (at);

    if (character == BYTE_ORDER_MARK || character == ZERO_WIDTH_SPACE)
      continue;
    if (character > 0x7F && g_unichar_isspace (character))
      character = ' ';
    else if (character == MINUS_SIGN || character == EN_DASH)
      character = '-';
    else if (g_utf8_strchr ("“”„", -1, character))
      character = '"';
    else if (g_utf8_strchr ("‘’", -1, character))
      character = '\'';
    g_string_append_unichar (plain, character);
  }
  return g_string_free (plain, FALSE);
}

static void
parse_line (const IniEntry *place, const char *line)
{
  GPtrArray *sections = place->ini->sections;
  g_autofree char *text = plain_typography (line);

  cut_comment (text);
  gsize length = strlen (g_strstrip (text));
  gsize n_key = strcspn (text, "=:");
  g_autofree char *shown = words_shorten (text);

  if (length == 0)
    return;
  if (text[0] == '[' && text[length - 1] == ']') {
    text[length - 1] = '\0';
    add_entry (sections, place, text + 1, strcspn (g_strchug (text + 1), " \t:"));
  } else if (text[0] == '[' || n_key == 0 || n_key == length) {
    ini_fail (place, _ ("“%s” is neither a [section], nor key = value, nor a comment after #."),
              shown);
  } else if (sections->len == 0) {
    ini_fail (place, _ ("“%s” is in no section. Put [device] above it."), shown);
  } else {
    add_entry (((IniEntry *) sections->pdata[sections->len - 1])->entries, place, text, n_key);
  }
}

/* An unknown code page does no harm in a comment. Anywhere else it would be a guess. */
static char *
from_code_page (const IniEntry *place, const char *line)
{
  g_autofree char *content = g_strdup (line);
  char *text = g_convert (line, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);

  cut_comment (content);
  for (const char *at = content; *at; at++)
    if ((guint8) *at > 0x7F && !strchr (SAFE_LEGACY_BYTES, *at))
      ini_fail (place, _ ("The byte %02X is in an unknown encoding. Save the file as UTF-8."),
                (guint8) *at);
  return text ? text : g_utf8_make_valid (line, -1);
}

/* A description starts with a mark or with ASCII, so its first zeros tell. NULL for single bytes.
 */
static const char *
wide_encoding (const guint8 *bytes, gsize size)
{
  if (size < 4)
    return NULL;
  if (bytes[0] == 0 || (bytes[0] == 0xFE && bytes[1] == 0xFF))
    return bytes[1] == 0 ? "UTF-32BE" : "UTF-16BE";
  if (bytes[1] == 0 || (bytes[0] == 0xFF && bytes[1] == 0xFE))
    return bytes[2] == 0 && bytes[3] == 0 ? "UTF-32LE" : "UTF-16LE";
  return NULL;
}

/* NULL unless the bytes are text. */
static GStrv
split_lines (const guint8 *bytes, gsize size)
{
  const char *encoding = wide_encoding (bytes, size);
  g_autofree char *text =
      encoding ? g_convert ((const char *) bytes, size, "UTF-8", encoding, NULL, &size, NULL)
               : g_strndup (size > 0 ? (const char *) bytes : "", size);

  if (!text || strlen (text) != size)
    return NULL;

  g_autoptr (GString) lines = g_string_new (text);
  if (g_str_has_prefix (text, "\xef\xbb\xbf"))
    g_string_erase (lines, 0, 3);
  g_string_replace (lines, "\r\n", "\n", 0);
  /* DOS ends a file with Ctrl+Z. */
  return g_strsplit_set (lines->str, "\r\n\x1a", -1);
}

static Ini *
ini_new (const char *path)
{
  Ini *ini = g_new0 (Ini, 1);

  ini->path = g_filename_display_name (path);
  ini->sections = g_ptr_array_new_with_free_func (entry_free);
  return ini;
}

Ini *
ini_parse (const char *path, const guint8 *bytes, gsize size)
{
  Ini *ini = ini_new (path);
  g_auto (GStrv) lines = size <= INI_LARGEST_FILE ? split_lines (bytes, size) : NULL;

  if (!lines) {
    ent_fail (&ini->error, ENT_ERROR_SETUP,
              _ ("%s is no description of a device: that is plain text of at most %d kB."),
              ini->path, INI_LARGEST_FILE / 1024);
    return ini;
  }
  for (guint i = 0; lines[i]; i++) {
    IniEntry place = { ini, i + 1 };

    if (!g_utf8_validate (lines[i], -1, NULL)) {
      g_autofree char *legacy = lines[i];

      lines[i] = from_code_page (&place, legacy);
    }
    parse_line (&place, lines[i]);
  }
  ini->text = g_strjoinv ("\n", lines);
  return ini;
}

/* A set-up file puts its own folder before an example's name. */
static GFile *
locate (const char *path)
{
  g_autofree char *name = g_path_get_basename (path);

  if (!g_str_has_prefix (name, EXAMPLE_PREFIX))
    return g_file_new_for_path (path);

  g_autofree char *uri = g_strdup_printf (EXAMPLE_URI, name + strlen (EXAMPLE_PREFIX));
  return g_file_new_for_uri (uri);
}

Ini *
ini_read (const char *path)
{
  g_autoptr (GFile) file = locate (path);
  g_autoptr (GError) cause = NULL;
  g_autoptr (GFileInputStream) input = NULL;
  g_autofree guint8 *bytes = g_malloc (INI_LARGEST_FILE + 1);
  gsize size = 0;

  /* Opening a serial port that was chosen by mistake could wait for ever. */
  if (g_file_query_file_type (file, G_FILE_QUERY_INFO_NONE, NULL) == G_FILE_TYPE_REGULAR)
    input = g_file_read (file, NULL, &cause);
  if (input && g_input_stream_read_all (G_INPUT_STREAM (input), bytes, INI_LARGEST_FILE + 1, &size,
                                        NULL, &cause))
    return ini_parse (path, bytes, size);

  Ini *ini = ini_new (path);
  if (cause)
    ent_fail (&ini->error, ENT_ERROR_SETUP, _ ("The description cannot be read. %s"),
              cause->message);
  else
    ent_fail (&ini->error, ENT_ERROR_SETUP,
              _ ("There is no file %s. Set “description” to the file that describes the device."),
              ini->path);
  return ini;
}

void
ini_free (Ini *ini)
{
  g_free (ini->path);
  g_free (ini->text);
  g_ptr_array_unref (ini->sections);
  g_clear_error (&ini->error);
  g_free (ini);
}

const IniEntry *
ini_find (const GPtrArray *entries, const char *key)
{
  const IniEntry *found = NULL;

  for (guint i = 0; i < entries->len; i++) {
    const IniEntry *entry = entries->pdata[i];

    if (!words_equal (entry->key, key))
      continue;
    if (found)
      ini_fail (entry, _ ("“%s” was already given on line %u. Keep one of the two."), key,
                found->line);
    else
      found = entry;
  }
  return found;
}

const IniEntry *
ini_need (const IniEntry *section, const char *key, const char *example)
{
  const IniEntry *entry = ini_find (section->entries, key);

  if (!entry)
    ini_fail (section, _ ("This section lacks “%s”. Add a line such as: %s = %s"), key, key,
              example);
  return entry;
}

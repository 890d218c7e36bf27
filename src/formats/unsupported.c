/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Files that people will try to open, and that must not be misread as a plain table. */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "formats/lines.h"

#define AS_CSV                                                                                     \
  N_ ("Entrain does not read this format. Export the signals as CSV, one table for each rate.")
#define NO_RECORDING                                                                               \
  N_ ("It is not a recording. Entrain opens sessions, signal files and tables of numbers.")
#define AS_XLSX N_ ("Entrain does not read this format. Save the table as .xlsx or as CSV.")
#define UNPACK N_ ("Unpack it, and open the files in it.")
#define MAGIC(bytes) (bytes), sizeof (bytes) - 1

static const struct {
  const char *magic;
  gsize size;
  const char *within; /* text that the file's head must hold too, or NULL */
  const char *what;
  const char *advice;
} by_magic[] = {
  { MAGIC ("%PDF-"), NULL, N_ ("This is a PDF document."), NO_RECORDING },
  { MAGIC ("\x89PNG"), NULL, N_ ("This is a picture."), NO_RECORDING },
  { MAGIC ("\xff\xd8\xff"), NULL, N_ ("This is a picture."), NO_RECORDING },
  { MAGIC ("PK\3\4"), "xl/", N_ ("This is a binary Excel workbook."), AS_XLSX },
  { MAGIC ("PK\3\4"), "opendocument.spreadsheet", N_ ("This is a spreadsheet."), AS_XLSX },
  { MAGIC ("PK\3\4"), "[Content_Types]", N_ ("This is an Office document."), AS_CSV },
  { MAGIC ("\xd0\xcf\x11\xe0"), NULL, N_ ("This is an Office document."), AS_XLSX },
  { MAGIC ("PK\3\4"), NULL, N_ ("This is a zip archive."), UNPACK },
  { MAGIC ("\x1f\x8b"), NULL, N_ ("This is a compressed file."), UNPACK },
  { MAGIC ("MATLAB "), "MAT-file", N_ ("This is a MATLAB file."), AS_CSV },
};

static const struct {
  const char *pattern;
  const char *what;
  const char *advice;
} by_text[] = {
  { "\\Aversion https://git-lfs", N_ ("This is a Git LFS pointer."),
    N_ ("Fetch the file itself with “git lfs pull”.") },
  { "\\A\\s*<(\\?xml|!DOCTYPE|html)", N_ ("This is an XML or HTML document."), AS_CSV },
  { "\\A\\s*(\\{\\s*\"|\\[\\s*[{[]|\\[\\s*-?\\d[\\d.]*\\s*,)", N_ ("This is a JSON document."),
    AS_CSV },
  { "\\A\\[\\w+\\]\\s*\\n[^\\n=]+=", N_ ("This is a file of settings in sections."), AS_CSV },
};

static gboolean
refuse (const char *what, const char *advice, GError **error)
{
  return ent_fail (error, ENT_ERROR_FORMAT, "%s %s", _ (what), _ (advice));
}

gboolean
ent_import_check_supported (const EntImport *import, GError **error)
{
  const guint8 *head = import->head;
  gsize size = import->head_size;

  for (gsize i = 0; i < G_N_ELEMENTS (by_magic); i++)
    if (size >= by_magic[i].size && memcmp (head, by_magic[i].magic, by_magic[i].size) == 0 &&
        (!by_magic[i].within ||
         memmem (head, size, by_magic[i].within, strlen (by_magic[i].within))))
      return refuse (by_magic[i].what, by_magic[i].advice, error);

  g_autofree char *text = ent_text_head (head, size);
  if (!text)
    return refuse (N_ ("This is a binary file of an unknown kind."), NO_RECORDING, error);
  for (gsize i = 0; i < G_N_ELEMENTS (by_text); i++)
    if (g_regex_match_simple (by_text[i].pattern, text, 0, 0))
      return refuse (by_text[i].what, by_text[i].advice, error);
  return TRUE;
}

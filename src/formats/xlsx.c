/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Excel workbooks (Office Open XML). A formula gives the value that was saved with it. */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "core/text.h"
#include "formats/book.h"
#include "formats/zip.h"

#define DAYS_FROM_1900_TO_1904 1462
#define MAX_CELL (1 << 20)
#define MAX_LISTED 100000 /* sheets, links, styles or number formats */
#define MAX_STRINGS 20000000

typedef struct {
  EntZip zip;
  EntBook *book;
  GPtrArray *sheets;        /* the name and the link of each, in turn */
  GHashTable *links;        /* a link's id, or the last word of its type → a member's name */
  GHashTable *time_formats; /* ids of the workbook's own number formats → whether they are times */
  GByteArray *time_styles;  /* for each style, whether it shows a date or a time */
  GStringChunk *texts;
  GPtrArray *strings;
  guint n_listed;
  gboolean from_1904;
  gboolean in_styles;
  gboolean in_phonetics;

  /* The cell being read. */
  GString *cell;
  guint line;
  guint column;
  enum {
    NUMBER,
    DAYS,
    SHARED,
    TEXT
  } type;
} Workbook;

gboolean
ent_xlsx_sniff (const guint8 *head, gsize size)
{
  static const char *const signs[] = { "xl/", "[Content_Types]", "_rels/", "docProps/" };

  for (gsize i = 0; size > 4 && memcmp (head, "PK\3\4", 4) == 0 && i < G_N_ELEMENTS (signs); i++)
    if (memmem (head, size, signs[i], strlen (signs[i])))
      return TRUE;
  return FALSE;
}

static gboolean
fail_as_too_large (GError **error)
{
  return ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("The workbook has far more styles, sheets or text than a table needs. Save "
                      "the sheet as CSV."));
}

static gboolean
count_item (Workbook *self, GError **error)
{
  return ++self->n_listed <= MAX_LISTED || fail_as_too_large (error);
}

static gboolean
list_sheet (gpointer data, const char *name, EntXml *xml, GError **error)
{
  Workbook *self = data;

  if (g_str_equal (name, "workbookPr"))
    self->from_1904 |= strspn (ent_xml_attribute (xml, "date1904"), "1t") > 0;
  if (!g_str_equal (name, "sheet"))
    return TRUE;
  g_ptr_array_add (self->sheets, g_strdup (ent_xml_attribute (xml, "name")));
  g_ptr_array_add (self->sheets, g_strdup (ent_xml_attribute (xml, "id")));
  return count_item (self, error);
}

static gboolean
list_link (gpointer data, const char *name, EntXml *xml, GError **error)
{
  Workbook *self = data;

  if (!g_str_equal (name, "Relationship"))
    return TRUE;

  g_autofree char *path = g_canonicalize_filename (ent_xml_attribute (xml, "Target"), "/xl");
  g_hash_table_insert (self->links, g_strdup (ent_xml_attribute (xml, "Id")), g_strdup (path + 1));
  g_hash_table_insert (self->links, g_path_get_basename (ent_xml_attribute (xml, "Type")),
                       g_strdup (path + 1));
  return count_item (self, error);
}

/* Letters in quotes, after a backslash or in [Red] are not fields, but [h] is one. */
static gboolean
code_shows_time (const char *code)
{
  return g_regex_match_simple (
      "^(?:\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^\\]]*\\]|general|[^\"\\\\dmyhs])*+[dmyhs]", code,
      G_REGEX_CASELESS, 0);
}

static gboolean
format_shows_time (const Workbook *self, guint id)
{
  gpointer shows = NULL;

  if (g_hash_table_lookup_extended (self->time_formats, GUINT_TO_POINTER (id), NULL, &shows))
    return shows != NULL;
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
         (id >= 50 && id <= 58);
}

static gboolean
list_style (gpointer data, const char *name, EntXml *xml, GError **error)
{
  Workbook *self = data;
  guint id = ent_xml_count (xml, "numFmtId", 0);

  if (g_str_has_suffix (name, "Xfs")) {
    self->in_styles = g_str_equal (name, "cellXfs");
  } else if (g_str_equal (name, "numFmt")) {
    gboolean shows = code_shows_time (ent_xml_attribute (xml, "formatCode"));

    g_hash_table_insert (self->time_formats, GUINT_TO_POINTER (id), GINT_TO_POINTER (shows));
    return count_item (self, error);
  } else if (g_str_equal (name, "xf") && self->in_styles) {
    guint8 shows = format_shows_time (self, id);

    g_byte_array_append (self->time_styles, &shows, 1);
  }
  return TRUE;
}

/* "AB12" gives 27. */
static guint
column_of (const char *reference, guint fallback)
{
  guint column = 0;

  for (; g_ascii_isalpha (*reference) && column <= ENT_IMPORT_MAX_CHANNELS; reference++)
    column = column * 26 + (g_ascii_toupper (*reference) - 'A' + 1);
  return column > 0 ? column - 1 : fallback;
}

static void
start_cell (Workbook *self, EntXml *xml)
{
  guint style = ent_xml_count (xml, "s", 0);

  self->column = column_of (ent_xml_attribute (xml, "r"), self->column);

  const char *type = ent_xml_attribute (xml, "t");
  if (*type && !g_str_equal (type, "n"))
    self->type = g_str_equal (type, "s") ? SHARED : TEXT;
  else
    self->type = style < self->time_styles->len && self->time_styles->data[style] ? DAYS : NUMBER;
}

static gboolean
end_cell (Workbook *self, GError **error)
{
  const char *text = self->cell->str;
  g_autofree char *moment = NULL;
  guint64 index = 0;
  double days = 0;

  if (self->type == DAYS && ent_parse_number (text, &days)) {
    text = moment =
        ent_book_format_days (self->from_1904 && days > 366 ? days + DAYS_FROM_1900_TO_1904 : days);
  } else if (self->type == SHARED && *text) {
    if (!g_ascii_string_to_unsigned (text, 10, 0, G_MAXUINT, &index, NULL) ||
        index >= self->strings->len)
      return ent_fail (error, ENT_ERROR_FORMAT,
                       _ ("Row %u refers to text that the workbook lacks. Export it again."),
                       self->line);
    text = self->strings->pdata[index];
  }
  return ent_book_set_cell (self->book, self->column++, text, error);
}

/* These two read the shared strings and the sheets, which hold text in the same way. */
static gboolean
start_content (gpointer data, const char *name, EntXml *xml, GError **error)
{
  Workbook *self = data;

  if (g_str_equal (name, "c")) {
    start_cell (self, xml);
  } else if (g_str_equal (name, "row")) {
    self->line = ent_xml_count (xml, "r", self->line + 1);
    self->column = 0;
  } else if (g_str_equal (name, "rPh")) {
    self->in_phonetics = TRUE;
  }
  return TRUE;
}

static gboolean
end_content (gpointer data, const char *name, const char *text, GError **error)
{
  Workbook *self = data;
  gboolean fine = TRUE;

  if (g_str_equal (name, "v") || (g_str_equal (name, "t") && !self->in_phonetics)) {
    g_string_append (self->cell, text);
    return self->cell->len <= MAX_CELL || fail_as_too_large (error);
  }
  if (g_str_equal (name, "rPh"))
    self->in_phonetics = FALSE;
  if (g_str_equal (name, "row"))
    return ent_book_end_row (self->book, self->line, error);

  if (g_str_equal (name, "c")) {
    fine = end_cell (self, error);
  } else if (g_str_equal (name, "si")) {
    g_ptr_array_add (self->strings, g_string_chunk_insert (self->texts, self->cell->str));
    fine = self->strings->len <= MAX_STRINGS || fail_as_too_large (error);
  } else {
    return TRUE;
  }
  g_string_truncate (self->cell, 0);
  return fine;
}

static gboolean
parse_linked (Workbook *self, const char *link, const EntXmlHandler *handler, GError **error)
{
  const char *member = g_hash_table_lookup (self->links, link);

  return !member || ent_zip_parse (&self->zip, member, handler, self, error);
}

static gboolean
read_index (Workbook *self, GError **error)
{
  g_autoptr (GError) failure = NULL;

  if (ent_zip_parse (&self->zip, "xl/workbook.xml", &(EntXmlHandler){ list_sheet }, self, &failure))
    return ent_zip_parse (&self->zip, "xl/_rels/workbook.xml.rels", &(EntXmlHandler){ list_link },
                          self, error);
  /* It is a zip archive of some other kind. */
  if (!g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_NOT_FOUND) ||
      ent_import_check_supported (self->zip.import, error))
    g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

static gboolean
read_workbook (Workbook *self, GError **error)
{
  static const EntXmlHandler content = { start_content, end_content };

  if (!read_index (self, error) ||
      !parse_linked (self, "styles", &(EntXmlHandler){ list_style }, error) ||
      !parse_linked (self, "sharedStrings", &content, error))
    return FALSE;
  for (guint i = 0; i < self->sheets->len; i += 2) {
    self->line = 0;
    if (!ent_book_add_sheet (self->book, self->sheets->pdata[i], error) ||
        !parse_linked (self, self->sheets->pdata[i + 1], &content, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
fill_book (EntBook *book, const EntImport *import, GError **error)
{
  g_autoptr (GPtrArray) sheets = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GHashTable) links = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (GHashTable) time_formats = g_hash_table_new (NULL, NULL);
  g_autoptr (GByteArray) time_styles = g_byte_array_new ();
  g_autoptr (GStringChunk) texts = g_string_chunk_new (1 << 16);
  g_autoptr (GPtrArray) strings = g_ptr_array_new ();
  g_autoptr (GString) cell = g_string_new (NULL);
  Workbook workbook = {
    { import }, book, sheets, links, time_formats, time_styles, texts, strings, .cell = cell,
  };

  return read_workbook (&workbook, error);
}

EntRecording *
ent_xlsx_import (const EntImport *import, GError **error)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_autoptr (EntBook) book = ent_book_new ();

  if (!fill_book (book, import, error) || !ent_book_import (book, import, recording, error))
    return NULL;
  return g_steal_pointer (&recording);
}

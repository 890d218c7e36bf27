/* SPDX-License-Identifier: GPL-3.0-or-later */

/* SpreadsheetML, the “XML Spreadsheet 2003” that Cortex carts write. */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "formats/book.h"
#include "formats/lines.h"
#include "formats/xml.h"

#define MAX_CELL (1 << 20)
/* A time with no date is given this one. */
#define NO_DATE "1899-12-31T"

typedef struct {
  GInputStream *input;
  GCancellable *cancellable;
  EntBook *book;
  GString *cell;
  guint line;
  guint column;
  guint merged; /* further columns that the cell covers */
  gboolean in_data;
  gboolean in_comment;
} Reader;

gboolean
ent_spreadsheet_ml_sniff (const guint8 *head, gsize size)
{
  g_autofree char *text = ent_text_head (head, size);

  return text && *text == '<' && strstr (text, "urn:schemas-microsoft-com:office:spreadsheet") &&
         strstr (text, "Workbook") && !strstr (text, "<html");
}

static gssize
read_block (gpointer data, char *buffer, gsize size, GError **error)
{
  const Reader *self = data;

  return g_input_stream_read (self->input, buffer, size, self->cancellable, error);
}

static gboolean
add_text (Reader *self, const char *text, GError **error)
{
  if (self->in_data)
    g_string_append (self->cell, text);
  return self->cell->len <= MAX_CELL ||
         ent_fail (error, ENT_ERROR_FORMAT, _ ("A cell is longer than 1 MB."));
}

static gboolean
on_start (gpointer data, const char *name, EntXml *xml, GError **error)
{
  Reader *self = data;

  if (self->in_data)
    return add_text (self, ent_xml_text_before (xml), error);
  if (g_str_equal (name, "Worksheet")) {
    self->line = 0;
    return ent_book_add_sheet (self->book, ent_xml_attribute (xml, "Name"), error);
  }
  if (g_str_equal (name, "Row")) {
    self->line = ent_xml_count (xml, "Index", self->line + 1);
    self->column = 0;
  } else if (g_str_equal (name, "Cell")) {
    self->column = MAX (ent_xml_count (xml, "Index", self->column + 1), 1) - 1;
    self->merged = ent_xml_count (xml, "MergeAcross", 0);
    self->in_comment = FALSE;
    g_string_truncate (self->cell, 0);
  }
  self->in_comment |= g_str_equal (name, "Comment");
  self->in_data = g_str_equal (name, "Data") && !self->in_comment;
  return TRUE;
}

static gboolean
on_end (gpointer data, const char *name, const char *text, GError **error)
{
  Reader *self = data;

  if (!add_text (self, text, error))
    return FALSE;
  self->in_data &= !g_str_equal (name, "Data");
  self->in_comment &= !g_str_equal (name, "Comment");
  if (g_str_equal (name, "Row"))
    return ent_book_end_row (self->book, self->line, error);
  if (!g_str_equal (name, "Cell"))
    return TRUE;

  const char *cell = self->cell->str;
  guint column = self->column;
  self->column = MIN (column + 1 + self->merged, ENT_IMPORT_MAX_CHANNELS);
  return ent_book_set_cell (
      self->book, column, g_str_has_prefix (cell, NO_DATE) ? cell + strlen (NO_DATE) : cell, error);
}

EntRecording *
ent_spreadsheet_ml_import (const EntImport *import, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (import->path);
  g_autoptr (GFileInputStream) input = g_file_read (file, import->cancellable, error);
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_autoptr (EntBook) book = ent_book_new ();
  g_autoptr (GString) cell = g_string_new (NULL);
  g_autoptr (GError) failure = NULL;
  Reader reader = { (GInputStream *) input, import->cancellable, book, cell };

  if (!input)
    return NULL;
  ent_xml_parse (read_block, &reader, &(EntXmlHandler){ on_start, on_end }, &reader, &failure);
  if (g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_PARTIAL_INPUT) && reader.line > 0) {
    ent_recording_warn (recording, _ ("The file is cut off at row %u. Its whole rows were read."),
                        reader.line);
  } else if (failure) {
    g_propagate_error (error, g_steal_pointer (&failure));
    return NULL;
  }
  return ent_book_import (book, import, recording, error) ? g_steal_pointer (&recording) : NULL;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/header.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "core/text.h"
#include "formats/cells.h"
#include "formats/vocabulary.h"

#define MAX_NAME 200 /* characters; a longer cell is a paragraph */

static guint
filled_width (const EntRow *row)
{
  guint width = row->n_cells;

  while (width > 0 && !*row->cells[width - 1])
    width--;
  return width;
}

/* A title or a setting, such as "Rate: 100 Hz", has one cell or ends its first with : or =. */
static gboolean
is_banner (const EntRow *row, guint width)
{
  const char *first = ent_row_cell (row, 0);

  if (row->comment && filled_width (row) != width)
    return TRUE;
  if (g_str_has_suffix (first, ":") || g_str_has_suffix (first, "="))
    return TRUE;
  return filled_width (row) <= 1 && (width > 1 || strstr (first, ": ") || strchr (first, '='));
}

static gboolean
is_units_row (const EntRow *row, const EntRow *above)
{
  guint units = 0;
  guint others = 0;

  for (guint c = 0; c < row->n_cells; c++) {
    const char *cell = row->cells[c];

    if (ent_cell_type (cell) < ENT_CELL_NUMBER)
      continue;
    if (!ent_vocabulary_is_unit (cell))
      others++;
    else if (ent_vocabulary_is_time (ent_row_cell (above, c)))
      return TRUE;
    else
      units++;
  }
  return units >= others;
}

/* Cells such as "148 Hz" or "EMG (1259.26)" give the rate of their column. */
static gboolean
check_one_rate (const EntRow *row, GError **error)
{
  g_autoptr (GRegex) regex =
      g_regex_new ("(?:^|[(\\[])\\s*(\\d+[.,]?\\d*(?= ?Hz)|\\d+\\.\\d+)(?: ?Hz)?\\s*(?:[)\\]]|$)",
                   G_REGEX_CASELESS, 0, NULL);
  g_autofree char *first = NULL;

  for (guint c = 0; c < row->n_cells; c++) {
    g_autoptr (GMatchInfo) match = NULL;

    if (ent_cell_type (row->cells[c]) != ENT_CELL_TEXT ||
        !g_regex_match (regex, row->cells[c], 0, &match))
      continue;

    g_autofree char *rate = g_match_info_fetch (match, 1);
    if (!first)
      first = g_steal_pointer (&rate);
    else if (!g_str_equal (first, rate))
      return ent_fail (error, ENT_ERROR_FORMAT,
                       _ ("Line %u gives the columns different rates (%s and %s Hz). Save one "
                          "table for each rate."),
                       row->line, first, rate);
  }
  return TRUE;
}

static char *
clean_name (const char *cell)
{
  char *name = ent_printable (cell);

  if (g_utf8_strlen (name, -1) > MAX_NAME)
    *g_utf8_offset_to_pointer (name, MAX_NAME) = '\0';
  return name;
}

static GStrv
copy_cells (const EntRow *row, guint width, guint indent)
{
  GStrv cells = g_new0 (char *, width + 1);

  for (guint c = 0; c < width; c++)
    cells[c] = clean_name (row && c >= indent ? ent_row_cell (row, c - indent) : "");
  return cells;
}

static gboolean
has_repeats (GStrv names)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint c = 0; names[c]; c++)
    if (*names[c] && !g_hash_table_add (seen, names[c]))
      return TRUE;
  return FALSE;
}

/* Puts the headings of the row above before the names that need them, or before all. A heading
 * spans the empty cells to its right, as a merged cell does. */
static void
add_headings (GStrv names, const EntRow *row, gboolean to_all)
{
  const char *spanning = "";

  to_all = to_all || has_repeats (names);
  for (guint c = 0; names[c]; c++) {
    const char *own =
        ent_cell_type (ent_row_cell (row, c)) == ENT_CELL_MISSING ? "" : ent_row_cell (row, c);
    const char *heading = *own || !*names[c] ? own : spanning;

    if (*own)
      spanning = ent_vocabulary_is_time (own) ? "" : own;
    if (!*heading || ent_vocabulary_is_time (names[c]) ||
        !(to_all || !*names[c] || ent_vocabulary_is_axis (names[c]) ||
          ent_vocabulary_is_time (own)))
      continue;

    g_autofree char *joined = g_strjoin (" ", heading, names[c], NULL);
    g_free (names[c]);
    names[c] = clean_name (g_strstrip (joined));
  }
}

/* The rows that make up the header, from the lowest up. */
static GPtrArray *
collect_rows (const EntRow *rows, const EntLayout *layout, int wanted)
{
  GPtrArray *found = g_ptr_array_new ();
  guint top = wanted < 0 ? layout->first_header : 0;
  gboolean plain = FALSE;

  /* A comment is the header only if nothing else is. */
  for (guint i = layout->first_header; i < layout->first_data; i++)
    plain |=
        !rows[i].comment && !ent_row_is_blank (&rows[i]) && !is_banner (&rows[i], layout->width);

  for (guint i = layout->first_data; i-- > top && found->len != (guint) wanted;) {
    if (rows[i].comment && plain)
      continue;
    /* Above "# Labels:= EMG" come other facts and a title, even in a table of one column. */
    if (rows[i].comment && wanted < 0 && layout->width == 1 && is_banner (&rows[i], 1))
      break;
    if (ent_row_is_blank (&rows[i])) {
      if (found->len > 0 && wanted < 0)
        break;
    } else if (wanted >= 0 || !is_banner (&rows[i], layout->width)) {
      g_ptr_array_add (found, (gpointer) &rows[i]);
    } else if (found->len > 0) {
      break;
    }
  }
  return found;
}

static gboolean
check_width (const EntHeader *header, const EntRow *data, guint width, GError **error)
{
  if (header->row->n_cells >= width)
    return TRUE;
  return ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("The header on line %u names %u columns, but line %u has %u. Give every "
                      "column a name, and do not use the comma both between cells and in numbers. "
                      "If that line is no header, use --header-rows 0."),
                   header->row->line, header->row->n_cells, data->line, width);
}

gboolean
ent_header_read (EntHeader *header, const EntRow *rows, const EntLayout *layout, int n_header_rows,
                 GError **error)
{
  g_autoptr (GPtrArray) found = collect_rows (rows, layout, n_header_rows);
  const EntRow *units = NULL;
  const EntRow *data = &rows[layout->first_data];
  guint indent = 0;
  guint next = 0;

  *header = (EntHeader){ .width = layout->width };
  for (guint i = 0; i < found->len; i++)
    if (!check_one_rate (found->pdata[i], error))
      return FALSE;
  if (found->len >= 2 && is_units_row (found->pdata[0], found->pdata[1]))
    units = found->pdata[next++];
  if (next < found->len) {
    header->row = found->pdata[next++];
    header->width = MAX (layout->width, filled_width (header->row));
    /* R writes a quoted row number, with no name, before each row. */
    indent = header->row->n_cells + 1 == layout->width && data->text &&
             g_str_has_prefix (data->text, "\"1\"");
    if (!indent && !check_width (header, data, layout->width, error))
      return FALSE;
  }

  header->names = copy_cells (header->row, header->width, indent);
  header->units = copy_cells (units, header->width, 0);
  for (; next < found->len; next++)
    add_headings (header->names, found->pdata[next], n_header_rows >= 0);
  return TRUE;
}

void
ent_header_clear (EntHeader *header)
{
  g_clear_pointer (&header->names, g_strfreev);
  g_clear_pointer (&header->units, g_strfreev);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/cart-layout.h"

#include <string.h>

#include "core/text.h"
#include "formats/cart-words.h"
#include "formats/cells.h"
#include "formats/vocabulary.h"

#define MAX_ROWS_TO_DATA 7
#define MAX_CANDIDATES 20
#define MAX_MARGIN_ROWS 300
#define MAX_FOOTER_ROWS 10000
#define MAX_LABELS 100000

#define PHASE_NAMES "phase|fase|fas|phasename|testphase|stage|stufe|period|periode"
#define MARKER_NAMES "mark(?:er|ers|eur|ierung)?|marcador|marcatore|events?|comments?|kommentar"

/* A row that names the columns, and the rows of values that belong to it. */
typedef struct {
  guint names;
  guint first_data;
  guint n_data;
  int first_quantity;
  int time;
} Candidate;

static gboolean
has_value (const EntRow *row, const GArray *columns)
{
  for (guint i = 0; i < columns->len && !row->comment; i++)
    if (ent_cell_type (ent_row_cell (row, g_array_index (columns, guint, i))) == ENT_CELL_NUMBER)
      return TRUE;
  return FALSE;
}

static gboolean
names_exchange (const EntRow *row, const EntSettings *options)
{
  for (guint c = 0; c < row->n_cells; c++)
    if (ent_cart_names_exchange (row->cells[c], options))
      return TRUE;
  return FALSE;
}

/* The time since the start is better than the time of day, and a block of settings on the left may
 * have a "Date" of its own. */
static int
find_time (const EntRow *names, const EntRow *data, const char *wanted)
{
  int best = -1;
  int best_rank = 0;

  for (guint c = 0; c < names->n_cells; c++) {
    if (wanted && g_ascii_strcasecmp (wanted, names->cells[c]) == 0)
      return c;
    if (!*names->cells[c] || !ent_vocabulary_is_time (names->cells[c]))
      continue;

    g_autofree char *key = ent_cart_key (names->cells[c]);
    int rank = 1 + !ent_cart_key_is (key, ".*(?:clock|dat[eu]|uhr|day|stamp).*") +
               2 * ent_cell_type_is_value (ent_cell_type (ent_row_cell (data, c)));
    if (rank > best_rank) {
      best = c;
      best_rank = rank;
    }
  }
  return best;
}

static Candidate
study (const EntRow *rows, guint n_rows, guint names, const EntSettings *options)
{
  g_autoptr (GArray) columns = g_array_new (FALSE, FALSE, sizeof (guint));
  Candidate found = { names, names + 1 };

  for (guint c = 0; c < rows[names].n_cells; c++)
    if (ent_cart_meaning (rows[names].cells[c], "", options).kind)
      g_array_append_val (columns, c);
  while (found.first_data < n_rows && !has_value (&rows[found.first_data], columns))
    found.first_data++;
  if (found.first_data >= n_rows || found.first_data > names + MAX_ROWS_TO_DATA)
    return found;

  found.first_quantity = g_array_index (columns, guint, 0);
  found.time =
      find_time (&rows[names], &rows[found.first_data], ent_settings_text (options, "time-column"));
  if (found.time < 0 && columns->len < 2 && !ent_settings_assigned (options, "column"))
    return found;
  for (guint i = found.first_data; i < n_rows; i++) {
    if (has_value (&rows[i], columns))
      found.n_data++;
    else if (names_exchange (&rows[i], options) &&
             !g_strv_equal ((const char **) rows[i].cells, (const char **) rows[names].cells))
      break;
  }

  /* A first breath may have a time and nothing else. */
  while (found.time >= 0 && found.first_data > names + 1 &&
         ent_cell_type_is_value (
             ent_cell_type (ent_row_cell (&rows[found.first_data - 1], found.time))))
    found.first_data--;
  return found;
}

/* Parvo's "VE/" over "VO2" is no second header, and a summary is shorter than the table. */
static Candidate
find_table (const EntRow *rows, guint n_rows, const EntSettings *options)
{
  Candidate best = { 0 };
  guint tried = 0;

  for (guint i = 0; i < n_rows && tried < MAX_CANDIDATES; i++) {
    if (!names_exchange (&rows[i], options))
      continue;

    Candidate found = study (rows, n_rows, i, options);
    gboolean timed = found.time >= 0;
    tried += found.n_data > 0;
    if (found.n_data > 0 &&
        (best.n_data == 0 || (timed == (best.time >= 0) ? found.n_data > best.n_data : timed)))
      best = found;
  }
  return best;
}

/* COSMED's settings end at an empty column, or failing that at a label or a value. */
static guint
find_first_column (const EntRow *names, const Candidate *table)
{
  guint first = table->time >= 0 ? MIN (table->time, table->first_quantity) : 0;

  while (first > 0 && ent_cell_type (names->cells[first - 1]) == ENT_CELL_TEXT &&
         !g_str_has_suffix (names->cells[first - 1], ":"))
    first--;
  return first;
}

static gboolean
is_units_row (const EntRow *row)
{
  guint units = 0;
  guint others = 0;

  for (guint c = 0; c < row->n_cells; c++) {
    if (ent_cell_type (row->cells[c]) != ENT_CELL_TEXT)
      continue;
    if (ent_vocabulary_is_unit (row->cells[c]) || ent_cart_is_unit (row->cells[c]))
      units++;
    else
      others++;
  }
  return units > 0 && 2 * units >= others;
}

static void
extend (char **text, const char *cell)
{
  g_autofree char *before = *text;
  g_autofree char *more = ent_printable (cell);

  *text = g_strjoin (!*before || !*more || g_str_has_suffix (before, "/") ? "" : " ", before, more,
                     NULL);
}

/* A name may go on in the rows below it, down to the row of units. */
static void
read_header (const EntCart *cart, const EntRow *rows, const Candidate *table, EntHeader *header)
{
  EntRow names = ent_cart_crop (cart, &rows[table->names]);
  guint width = names.n_cells;

  while (!*names.cells[width - 1])
    width--;
  *header = (EntHeader){ g_new0 (char *, width + 1), g_new0 (char *, width + 1), width,
                         &rows[table->names] };
  for (guint c = 0; c < width; c++) {
    header->names[c] = ent_printable (names.cells[c]);
    header->units[c] = g_strdup ("");
  }

  gboolean has_units = FALSE;
  for (guint i = table->names + 1; i < table->first_data && !has_units; i++) {
    EntRow row = ent_cart_crop (cart, &rows[i]);

    has_units = is_units_row (&row);
    for (guint c = 0; c < width && !row.comment; c++)
      if (ent_cell_type (ent_row_cell (&row, c)) > ENT_CELL_MISSING)
        extend (has_units ? &header->units[c] : &header->names[c], row.cells[c]);
  }
}

static int
find_column (const EntHeader *header, const char *names)
{
  for (guint c = 0; c < header->width; c++) {
    g_autofree char *key = ent_cart_key (header->names[c]);

    if (ent_cart_key_is (key, names))
      return c;
  }
  return -1;
}

static void
keep_cells (GPtrArray *kept, const EntRow *row, guint count)
{
  GStrv cells = g_new0 (char *, count + 1);

  for (guint c = 0; c < count; c++)
    cells[c] = g_strdup (ent_row_cell (row, c));
  g_ptr_array_add (kept, cells);
}

static void
label_clear (gpointer label)
{
  g_free (((EntCartLabel *) label)->text);
}

EntCart *
ent_cart_find (const EntRow *rows, guint n_rows, const EntSettings *options, EntLayout *layout,
               EntHeader *header)
{
  Candidate table = find_table (rows, n_rows, options);

  if (table.n_data == 0)
    return NULL;

  EntCart *cart = g_new0 (EntCart, 1);
  cart->first_column = find_first_column (&rows[table.names], &table);
  cart->time = table.time - (int) cart->first_column;
  read_header (cart, rows, &table, header);
  cart->phase = find_column (header, "phase|fase");
  if (cart->phase < 0)
    cart->phase = find_column (header, PHASE_NAMES);
  cart->marker = find_column (header, MARKER_NAMES);
  *layout = (EntLayout){ table.names, table.first_data, header->width };

  cart->labels = g_array_new (FALSE, FALSE, sizeof (EntCartLabel));
  g_array_set_clear_func (cart->labels, label_clear);
  cart->margin = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);
  cart->footer = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);
  for (guint i = 0; i < MIN (n_rows, MAX_MARGIN_ROWS); i++)
    keep_cells (cart->margin, &rows[i], i < table.names ? rows[i].n_cells : cart->first_column);
  return cart;
}

void
ent_cart_free (EntCart *cart)
{
  g_array_unref (cart->labels);
  g_ptr_array_unref (cart->margin);
  g_ptr_array_unref (cart->footer);
  g_free (cart);
}

EntRow
ent_cart_crop (const EntCart *cart, const EntRow *row)
{
  guint left = MIN (cart->first_column, row->n_cells);

  return (EntRow){ row->cells + left, row->n_cells - left, row->line, row->comment };
}

/* A label that only repeats the last of its sort starts nothing new. */
static void
note_label (EntCart *cart, const char *cell, guint index, gboolean is_phase)
{
  if (ent_cell_type (cell) != ENT_CELL_TEXT || cart->labels->len == MAX_LABELS)
    return;

  EntCartLabel label = { index, is_phase, ent_printable (cell) };
  for (guint i = cart->labels->len, seen = 0; i-- > 0 && seen++ < 2;) {
    EntCartLabel *last = &g_array_index (cart->labels, EntCartLabel, i);

    if (last->is_phase != is_phase)
      continue;
    if (is_phase && g_str_equal (last->text, label.text)) {
      label_clear (&label);
      return;
    }
    break;
  }
  g_array_append_val (cart->labels, label);
}

void
ent_cart_note_sample (EntCart *cart, const EntRow *row, guint index)
{
  if (cart->phase >= 0)
    note_label (cart, ent_row_cell (row, cart->phase), index, TRUE);
  if (cart->marker >= 0)
    note_label (cart, ent_row_cell (row, cart->marker), index, FALSE);
}

void
ent_cart_note_footer (EntCart *cart, const EntRow *row)
{
  if (cart->footer->len < MAX_FOOTER_ROWS)
    keep_cells (cart->footer, row, 2);
}

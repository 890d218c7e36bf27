/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds the header of an export from EMGworks, Trigno Discover or the Delsys API. */

#include <string.h>

#include "core/text.h"
#include "formats/cells.h"
#include "formats/mixed.h"
#include "formats/number.h"
#include "formats/vocabulary.h"

#define TRIGNO_FRAME_S 0.0135
#define RATE_ROUNDING_HZ 6e-4
#define MAX_ROWS_BELOW_NAMES 8

typedef enum {
  OWN_TIME,
  RATE_CELL,
  RATE_IN_NAME,
  LABEL,
  SETTING,
  MODE,
  N_PATTERNS
} Pattern;

static const char *const patterns[N_PATTERNS] = {
  [OWN_TIME] = "^x ?\\[s\\]|time series( \\(s\\))?$",
  [RATE_CELL] = "^(\\d[\\d.,]*)\\s*Hz$",
  [RATE_IN_NAME] = "^(.+?)[ -]*[(\\[](\\d+[.,]\\d+|\\d+(?= ?Hz)) ?(?:Hz)?[)\\]]$",
  [LABEL] = ("^Label: (.+?) Sampling frequency: (\\S+) Number of points: (\\d+)"
             "(?:.*? Unit: (.*?) ?Domain Unit)?"),
  [SETTING] = ":$",
  [MODE] = "^sensor\\W+mode",
};

/* The whole match and then its groups, or NULL. */
static GStrv
match (Pattern pattern, const char *text)
{
  static GRegex *compiled[N_PATTERNS];
  g_autoptr (GMatchInfo) info = NULL;

  if (g_once_init_enter (&compiled[pattern]))
    g_once_init_leave (&compiled[pattern],
                       g_regex_new (patterns[pattern], G_REGEX_CASELESS, 0, NULL));
  return g_regex_match (compiled[pattern], text, 0, &info) ? g_match_info_fetch_all (info) : NULL;
}

static gboolean
matches (Pattern pattern, const char *text)
{
  g_auto (GStrv) groups = match (pattern, text);

  return groups != NULL;
}

/* Delsys groups no digits, so a comma is a decimal mark. */
static double
number_in (const char *text)
{
  g_autofree char *pointed = g_strdelimit (g_strdup (text), ",", '.');
  double number = NAN;

  return ent_parse_number (pointed, &number) ? number : NAN;
}

double
ent_mixed_exact_rate (double rate)
{
  double exact = round (rate * TRIGNO_FRAME_S) / TRIGNO_FRAME_S;

  if (!(rate >= 1e-6 && rate <= 1e9))
    return NAN;
  return exact > 0 && rate != round (rate) && fabs (exact - rate) < RATE_ROUNDING_HZ ? exact : rate;
}

static guint
count_type (const EntRow *row, EntCellType type)
{
  guint count = 0;

  for (guint c = 0; c < row->n_cells; c++)
    count += ent_cell_type (row->cells[c]) == type;
  return count;
}

static guint
count_matches (const EntRow *row, Pattern pattern)
{
  guint count = 0;

  for (guint c = 0; c < row->n_cells; c++)
    count += matches (pattern, row->cells[c]);
  return count;
}

static gboolean
names_own_clocks (const EntRow *row, const EntRow *below)
{
  guint words = row->comment ? 0 : count_type (row, ENT_CELL_TEXT);

  if (words == 0 || count_type (row, ENT_CELL_NUMBER) > 0)
    return FALSE;
  if (words > 1 && matches (OWN_TIME, row->cells[0]))
    return TRUE;
  if (2 * MAX (count_matches (row, RATE_IN_NAME), count_matches (below, RATE_CELL)) <= words)
    return FALSE;
  for (guint c = 0; c < row->n_cells; c++)
    if (ent_vocabulary_is_time (row->cells[c]))
      return FALSE;
  /* A sensor's name may end in a number in brackets too. */
  return count_type (below, ENT_CELL_NUMBER) > 0 || count_matches (below, RATE_CELL) > 0;
}

/* The nearest row in that direction that is not empty, or NULL. */
static const EntRow *
neighbour (const EntRow *rows, guint n_rows, const EntRow *row, int direction)
{
  for (gssize i = row - rows + direction; i >= 0 && i < (gssize) n_rows; i += direction)
    if (!ent_row_is_blank (&rows[i]))
      return &rows[i];
  return NULL;
}

/* Trigno Discover names the sensors above their modes, and the API above their channels. */
static const EntRow *
find_sensors (const EntRow *rows, guint n_rows, const EntRow *names, EntMixed *mixed)
{
  const EntRow *above = neighbour (rows, n_rows, names, -1);

  if (above && count_matches (above, MODE) > 0)
    return neighbour (rows, n_rows, above, -1);
  mixed->from_api = above && above->cells[0][0] == '(' && g_ascii_isdigit (above->cells[0][1]);
  if (mixed->from_api)
    return above;
  return above && count_type (above, ENT_CELL_TEXT) > 1 && count_matches (above, SETTING) == 0 &&
                 !strstr (above->cells[0], ": ")
             ? above
             : NULL;
}

static void
read_names (EntMixed *mixed, EntHeader *header, const EntRow *sensors, const EntRow *below)
{
  const char *sensor = "";
  int time = -1;

  for (guint c = 0; c < mixed->width; c++) {
    const char *cell = header->row->cells[c];
    g_auto (GStrv) in_name = match (RATE_IN_NAME, cell);
    g_auto (GStrv) in_row = match (RATE_CELL, ent_row_cell (below, c));
    gboolean is_time = matches (OWN_TIME, cell);
    double rate = number_in (in_row ? in_row[1] : in_name ? in_name[2] : "");

    if (sensors && *ent_row_cell (sensors, c))
      sensor = sensors->cells[c];
    if (is_time)
      time = c;

    g_autofree char *name =
        g_strconcat (sensor, *sensor ? ": " : "", in_name ? in_name[1] : cell, NULL);
    header->names[c] = ent_printable (*cell ? name : "");
    header->units[c] = g_strdup ("");
    mixed->columns[c] = (EntMixedColumn){ is_time, time, ent_mixed_exact_rate (rate), NAN };
  }
}

/* EMGworks describes each signal in a line above the table, in the order of the columns. */
static void
read_label (EntMixed *mixed, EntHeader *header, const EntRow *row, guint *next)
{
  g_autofree char *text = g_strjoinv (",", row->cells);
  g_auto (GStrv) label = match (LABEL, text);

  for (guint c = *next; label && c < mixed->width; c++) {
    if (mixed->columns[c].is_time ||
        g_ascii_strncasecmp (header->names[c], label[1], strlen (label[1])) != 0)
      continue;
    mixed->columns[c].rate = ent_mixed_exact_rate (number_in (label[2]));
    mixed->columns[c].points = number_in (label[3]);
    g_free (header->units[c]);
    header->units[c] = ent_printable (label[4] ? label[4] : "");
    *next = c + 1;
    return;
  }
}

static void
read_banner (EntMixed *mixed, EntHeader *header, const EntRow *rows)
{
  guint next = 0;

  for (const EntRow *row = rows; row < header->row; row++) {
    if (g_ascii_strcasecmp (row->cells[0], "Date/Time:") == 0 && !mixed->start)
      mixed->start = ent_printable (ent_row_cell (row, 1));
    else if (g_ascii_strcasecmp (row->cells[0], "Collection Length (seconds):") == 0)
      mixed->duration = number_in (ent_row_cell (row, 1));
    else
      read_label (mixed, header, row, &next);
  }
}

static void
find_markers (EntMixed *mixed, const EntRow *row)
{
  for (guint c = mixed->width; c + 1 < row->n_cells; c++) {
    if (g_ascii_strcasecmp (row->cells[c], "Label") == 0 &&
        g_ascii_strcasecmp (row->cells[c + 1], "Time (s)") == 0) {
      mixed->marker_label = c;
      mixed->marker_time = c + 1;
    }
  }
}

static EntMixed *
read_header (const EntRow *rows, guint n_rows, const EntRow *names, const EntRow *data,
             EntHeader *header)
{
  EntMixed *mixed = g_new (EntMixed, 1);
  guint width = names->n_cells;

  while (!*names->cells[width - 1])
    width--;
  *mixed = (EntMixed){
    g_new (EntMixedColumn, width), width, .duration = NAN, .marker_label = -1, .marker_time = -1,
    .markers = ent_marks_new ()
  };
  *header = (EntHeader){ g_new0 (char *, width + 1), g_new0 (char *, width + 1), width, names };
  read_names (mixed, header, find_sensors (rows, n_rows, names, mixed),
              neighbour (rows, n_rows, names, 1));
  read_banner (mixed, header, rows);
  for (const EntRow *row = names + 1; row < data; row++)
    find_markers (mixed, row);
  return mixed;
}

EntMixed *
ent_mixed_find (const EntRow *rows, guint n_rows, EntLayout *layout, EntHeader *header)
{
  for (const EntRow *row = rows; row < rows + n_rows; row++) {
    const EntRow *data = ent_row_is_blank (row) ? NULL : neighbour (rows, n_rows, row, 1);

    if (!data || !names_own_clocks (row, data))
      continue;
    for (int i = 0; data && i < MAX_ROWS_BELOW_NAMES; i++) {
      if (count_type (data, ENT_CELL_NUMBER) > 0) {
        EntMixed *mixed = read_header (rows, n_rows, row, data, header);

        *layout = (EntLayout){ row - rows, data - rows, mixed->width };
        return mixed;
      }
      data = neighbour (rows, n_rows, data, 1);
    }
  }
  return NULL;
}

void
ent_mixed_free (EntMixed *mixed)
{
  g_array_unref (mixed->markers);
  g_free (mixed->columns);
  g_free (mixed->start);
  g_free (mixed);
}

EntRow
ent_mixed_take_marker (EntMixed *mixed, const EntRow *row)
{
  EntRow signals = *row;

  if (mixed->marker_time < 0)
    return signals;

  double time = number_in (ent_row_cell (row, mixed->marker_time));
  if (!isnan (time)) {
    g_autofree char *label = ent_printable (row->cells[mixed->marker_label]);

    ent_marks_add (mixed->markers, (EntSpan){ time, time }, label);
  }
  signals.n_cells = MIN (row->n_cells, mixed->width);
  return signals;
}

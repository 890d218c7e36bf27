/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/cells.h"

#include <math.h>
#include <string.h>

#include "formats/moment.h"
#include "formats/number.h"

#define NO_BREAK_SPACE "\xc2\xa0"
/* Spaces also part the words of a banner, so they must explain a tenth more than a delimiter. */
#define SPACE_HANDICAP 10

static char *
trim (char *start, char *end)
{
  while (start < end && (g_ascii_isspace (*start) || strncmp (start, NO_BREAK_SPACE, 2) == 0))
    start += g_ascii_isspace (*start) ? 1 : 2;
  while (end > start && (g_ascii_isspace (end[-1]) ||
                         (end - start >= 2 && memcmp (end - 2, NO_BREAK_SPACE, 2) == 0)))
    end -= g_ascii_isspace (end[-1]) ? 1 : 2;
  if (end - start >= 2 && *start == '\'' && end[-1] == '\'') {
    start++;
    end--;
  }
  *end = '\0';
  return start;
}

/* Copies the text of the quoted cell at `at` to `*out`, and returns what follows the cell. */
static char *
unquote (char *at, char **out)
{
  for (at++; *at; at++) {
    if (*at == '"' && *++at != '"')
      break;
    *(*out)++ = *at;
  }
  return at;
}

/* In "time (s) x (g)" each bracket belongs to the word before it. */
static char *
end_of_word (char *start)
{
  char *end = start + strcspn (start, " \t");

  if (end[0] == ' ' && (end[1] == '(' || end[1] == '[') && g_ascii_isalpha (*start)) {
    end += strcspn (end, ")]");
    end += strcspn (end, " \t");
  }
  return end;
}

/* Where the next cell starts, or NULL if the line has no more. */
static inline char *
find_cell (char *at, char delimiter, gboolean first)
{
  while (*at == ' ' || (*at == '\t' && delimiter != '\t'))
    at++;
  return delimiter == ' ' && !*at && !first ? NULL : at;
}

/* Ends the cell at `*next`, and moves that past its delimiter, or to NULL after the last. */
static char *
take_cell (char **next, char delimiter)
{
  char *start = *next;
  char *at = start;
  char *out = at;

  if (*at == '"' && strchr (at + 1, '"'))
    at = unquote (at, &out);

  char *end = delimiter == ' ' ? end_of_word (at) : strchrnul (at, delimiter);
  if (out != at)
    memmove (out, at, end - at);
  *next = *end ? end + 1 : NULL;
  return trim (start, out + (end - at));
}

void
ent_cells_split (char *line, char delimiter, GPtrArray *cells)
{
  g_ptr_array_set_size (cells, 0);
  for (char *at = line; at && (at = find_cell (at, delimiter, cells->len == 0));)
    g_ptr_array_add (cells, take_cell (&at, delimiter));
}

static double
plain_number (const char *cell, int mark)
{
  double number = 0;
  gsize length = mark ? ent_number_scan (cell, mark, &number) : 0;

  return length > 0 && cell[length] == '\0' ? number : NAN;
}

guint
ent_cells_read (char *line, char delimiter, const int *marks, guint n_marks, char **cells,
                double *numbers)
{
  guint count = 0;

  for (char *at = line; at && (at = find_cell (at, delimiter, count == 0)); count++) {
    int mark = count < n_marks ? marks[count] : 0;
    gsize length = mark && mark != delimiter ? ent_number_scan (at, mark, &numbers[count]) : 0;

    /* A bare number shows where its cell ends, so most bytes are looked at only once. */
    if (length > 0 && at[length] == delimiter) {
      cells[count] = at;
      at[length] = '\0';
      at += length + 1;
    } else if (length > 0 && at[length] == '\0') {
      cells[count] = at;
      at = NULL;
    } else {
      cells[count] = take_cell (&at, delimiter);
      numbers[count] = plain_number (cells[count], mark);
    }
  }
  return count;
}

/* "#N/A", "#DIV/0!", "#NAME?" */
static gboolean
starts_with_spreadsheet_error (const char *text)
{
  if (*text != '#')
    return FALSE;

  gsize length = strspn (text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
  return g_str_has_prefix (text, "#N/A") ||
         (length > 0 && (text[1 + length] == '!' || text[1 + length] == '?'));
}

char *
ent_comment_text (char *line)
{
  line += strspn (line, " ");

  gboolean marked = (*line == '#' && !starts_with_spreadsheet_error (line)) ||
                    (*line == '%' && !strchr (",;\t", line[1])) || strncmp (line, "//", 2) == 0 ||
                    strncmp (line, "```", 3) == 0;
  return marked ? line + strspn (line, "#%/`") : NULL;
}

static gboolean
means_missing (const char *cell)
{
  static const char *const words[] = { "nan",  "-nan", "na",   "n/a",  "n.a.",     "null",
                                       "none", "inf",  "+inf", "-inf", "infinity", "-infinity",
                                       "-",    "--",   "–",    "—",    ".",        "?" };

  for (gsize i = 0; i < G_N_ELEMENTS (words); i++)
    if (g_ascii_strcasecmp (cell, words[i]) == 0)
      return TRUE;
  return starts_with_spreadsheet_error (cell);
}

EntCellType
ent_cell_type (const char *cell)
{
  EntMoment moment;
  double number = 0;

  if (ent_number_parse (cell, '.', &number) || ent_number_parse (cell, ',', &number))
    return ENT_CELL_NUMBER;
  if (means_missing (cell))
    return ENT_CELL_MISSING;
  if (cell[strspn (cell, "-=_*")] == '\0')
    return ENT_CELL_EMPTY;
  return ent_moment_parse (cell, &moment) ? ENT_CELL_MOMENT : ENT_CELL_TEXT;
}

/* How many characters of the line lie in numbers and times. */
static gsize
characters_explained (const char *line, char delimiter, GPtrArray *cells)
{
  g_autofree char *copy = g_strdup (line);
  gsize count = 0;

  if (ent_comment_text (copy))
    return 0;
  ent_cells_split (copy, delimiter, cells);
  /* Whether "1,5" is one number or two is for the header to say. */
  if (cells->len == 1 && delimiter != ',' && strchr (line, ','))
    return 0;
  for (guint i = 0; i < cells->len; i++)
    if (ent_cell_type_is_value (ent_cell_type (cells->pdata[i])))
      count += strlen (cells->pdata[i]);
  /* A line that starts with a word and is mostly words is a sentence. */
  if (delimiter == ' ' && ent_cell_type (cells->pdata[0]) == ENT_CELL_TEXT &&
      2 * count < strlen (line))
    return 0;
  return count;
}

char
ent_cells_find_delimiter (const GPtrArray *lines)
{
  g_autoptr (GPtrArray) cells = g_ptr_array_new ();
  gsize best_count = 0;
  char best = ',';

  for (const char *delimiter = ",\t;| "; *delimiter; delimiter++) {
    gsize count = 0;

    for (guint i = 0; i < lines->len; i++)
      count += characters_explained (lines->pdata[i], *delimiter, cells);
    if (count > best_count + (*delimiter == ' ' ? best_count / SPACE_HANDICAP : 0)) {
      best_count = count;
      best = *delimiter;
    }
  }
  return best;
}

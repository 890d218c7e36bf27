/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "common/messages.h"
#include "core/text.h"
#include "custom/protocol-private.h"

#define BLANKS " \t"
#define LONGEST_COUNTER 1e15

/* Why a line is no sample. */
typedef enum {
  FLAW_NONE,
  FLAW_EMPTY,
  FLAW_IGNORED,
  FLAW_OTHER_PREFIX,
  FLAW_NO_PREFIX, /* from here on, the line may be a damaged sample */
  FLAW_TOO_LONG,
  FLAW_NOT_TEXT,
  FLAW_NO_CHECKSUM,
  FLAW_CHECKSUM,
  FLAW_COLUMNS,
  FLAW_NUMBER,
} Flaw;

typedef struct {
  char text[LONGEST_FRAME + 1];
  char *cells[MOST_COLUMNS];
  double numbers[MOST_COLUMNS];
  guint n_cells;
  guint bad_cell;
  guint32 checksum;
} Line;

/* As in NMEA, a leading $ or ! is left out. */
static guint32
sum_line (const Description *description, const char *text, gsize length)
{
  gsize skipped = text[0] == '$' || text[0] == '!';

  return checksum_compute (description->checksum, (const guint8 *) text + skipped,
                           length - skipped);
}

/* Checks the "*5C" at the end, and cuts it off. */
static Flaw
cut_checksum (const Description *description, char *text, Line *line)
{
  char *star = strrchr (text, '*');
  guint64 sent;

  if (!star || !g_ascii_string_to_unsigned (star + 1, 16, 0, G_MAXUINT32, &sent, NULL))
    return FLAW_NO_CHECKSUM;
  *star = '\0';
  line->checksum = sum_line (description, text, star - text);
  return sent == line->checksum ? FLAW_NONE : FLAW_CHECKSUM;
}

/* A separator after the prefix makes no cell. Nor does one that a print loop leaves at the end,
 * unless one more column is due, which is then empty. */
static void
split_cells (const Description *description, char *text, Line *line)
{
  const char *separator = description->separator;
  gboolean by_blanks = g_str_equal (separator, " ");

  if (*description->prefix && g_str_has_prefix (text, separator))
    text += strlen (separator);
  for (line->n_cells = 0; text; line->n_cells++) {
    if (!text[strspn (text, BLANKS)] && line->n_cells + 1 != description->fields->len)
      break;

    char *cell = by_blanks ? text + strspn (text, BLANKS) : text;
    char *end = by_blanks ? strpbrk (cell, BLANKS) : strstr (cell, separator);

    text = end ? end + strlen (separator) : NULL;
    if (end)
      *end = '\0';
    if (line->n_cells < MOST_COLUMNS)
      line->cells[line->n_cells] = g_strstrip (cell);
  }
}

/* The Arduino serial plotter's labels, as in "chest:512". */
static const char *
skip_label (const char *cell, const char *name)
{
  gsize length = strlen (name);

  if (g_ascii_strncasecmp (cell, name, length) != 0)
    return cell;

  const char *mark = cell + length + strspn (cell + length, BLANKS);
  return *mark == ':' || *mark == '=' ? mark + 1 + strspn (mark + 1, BLANKS) : cell;
}

static gboolean
parse_cell (const Description *description, const Field *field, const char *cell, double *number)
{
  static const char *const unknown[] = { "nan", "-nan", "inf", "-inf", "ovf" };

  if (field->role == ROLE_COUNTER)
    return ent_parse_number (skip_label (cell, "counter"), number) && *number == floor (*number) &&
           fabs (*number) < LONGEST_COUNTER;

  cell = skip_label (cell, description->channels[field->value].name);
  if (ent_parse_number (cell, number))
    return TRUE;
  *number = NAN;
  for (gsize i = 0; i < G_N_ELEMENTS (unknown); i++)
    if (g_ascii_strcasecmp (cell, unknown[i]) == 0)
      return TRUE;
  return FALSE;
}

static Flaw
parse_cells (const Description *description, char *text, Line *line)
{
  split_cells (description, text, line);
  if (line->n_cells != description->fields->len)
    return FLAW_COLUMNS;
  for (guint i = 0; i < line->n_cells; i++) {
    const Field *field = &g_array_index (description->fields, Field, i);

    line->bad_cell = i;
    if (field->role != ROLE_SKIP &&
        !parse_cell (description, field, line->cells[i], &line->numbers[i]))
      return FLAW_NUMBER;
  }
  return FLAW_NONE;
}

static gboolean
is_ignored (const Description *description, const char *text)
{
  for (guint i = 0; i < description->ignored->len; i++)
    if (g_str_has_prefix (text, description->ignored->pdata[i]))
      return TRUE;
  return FALSE;
}

static Flaw
parse_line (const Description *description, const GString *bytes, Line *line)
{
  char *text = line->text;
  Flaw flaw = FLAW_NONE;

  if (bytes->len > LONGEST_FRAME)
    return FLAW_TOO_LONG;
  memcpy (text, bytes->str, bytes->len + 1);
  if (is_ignored (description, g_strstrip (text)))
    return FLAW_IGNORED;
  if (!g_utf8_validate_len (bytes->str, bytes->len, NULL))
    return FLAW_NOT_TEXT;
  if (!*text)
    return FLAW_EMPTY;
  if (!g_str_has_prefix (text, description->prefix))
    return strstr (text, description->prefix) ? FLAW_NO_PREFIX : FLAW_OTHER_PREFIX;
  if (description->checksum)
    flaw = cut_checksum (description, text, line);
  if (flaw != FLAW_NONE)
    return flaw;
  return parse_cells (description, text + MIN (strlen (description->prefix), strlen (text)), line);
}

/* Counts what is left of samples in a damaged line. A message in words is none of them. */
static void
count_remains (Decoder *decoder, const GString *bytes)
{
  const Description *description = decoder->description;
  gboolean by_blanks = g_str_equal (description->separator, " ");
  gsize n_digits = 0;
  gsize n_letters = 0;
  gsize n_separators = 0;
  gboolean after_digit = FALSE;

  for (gsize i = 0; i < bytes->len; i++) {
    char character = bytes->str[i];

    n_digits += g_ascii_isdigit (character);
    n_letters += g_ascii_isalpha (character);
    after_digit |= g_ascii_isdigit (character);
    if (after_digit &&
        (character == description->separator[0] || (by_blanks && character == '\t'))) {
      n_separators++;
      after_digit = FALSE;
    }
  }
  if (n_digits > 0 && (n_digits >= n_letters || *description->prefix ||
                       (n_separators > 0 && n_separators + 1 == description->fields->len))) {
    decoder->n_discarded++;
    decoder->n_marks += n_separators;
  }
}

/* Separators count better than lines do, since damage also splits and joins lines. */
static guint64
count_lost (const Decoder *decoder)
{
  guint per_line = decoder->description->fields->len - 1;

  if (per_line == 0 || decoder->n_discarded == 0)
    return decoder->n_discarded;
  return CLAMP ((decoder->n_marks + (per_line - 1) / 2) / per_line, 1, decoder->n_discarded + 1);
}

static void
take_line (Decoder *decoder, double arrival)
{
  const Description *description = decoder->description;
  /* The link may have opened in the middle of the first line. */
  gboolean is_whole = decoder->in_step || *description->prefix || description->checksum;
  Line line;
  Flaw flaw = parse_line (description, decoder->pending, &line);

  if (flaw == FLAW_NONE && is_whole) {
    for (guint i = 0; i < line.n_cells; i++)
      if (g_array_index (description->fields, Field, i).role != ROLE_SKIP)
        decoder_store (decoder, &g_array_index (description->fields, Field, i), line.numbers[i]);
    decoder_accept (decoder, arrival, count_lost (decoder));
  } else if (flaw >= FLAW_NO_PREFIX || (flaw >= FLAW_IGNORED && !decoder->damaged)) {
    g_string_append_len (g_string_truncate (decoder->rejected, 0), decoder->pending->str,
                         decoder->pending->len);
  }
  if (flaw >= FLAW_NO_PREFIX) {
    count_remains (decoder, decoder->pending);
    decoder_note_damage (decoder);
  }
  decoder->in_step = TRUE;
  g_string_truncate (decoder->pending, 0);
}

/* Whether the byte just added has ended the line. If so, the end is cut off. */
static gboolean
cut_end (GString *pending, const GString *end)
{
  gsize size = MAX (end->len, 1);
  const char *tail = pending->str + pending->len - MIN (size, pending->len);
  gboolean ended = end->len > 0 ? pending->len >= size && memcmp (tail, end->str, size) == 0
                                : *tail == '\r' || *tail == '\n';

  if (ended)
    g_string_truncate (pending, pending->len - size);
  else if (pending->len > LONGEST_FRAME + size)
    g_string_erase (pending, LONGEST_FRAME, 1);
  return ended;
}

void
lines_feed (Decoder *decoder, const guint8 *bytes, gsize size, double arrival)
{
  for (gsize i = 0; i < size; i++) {
    g_string_append_c (decoder->pending, bytes[i]);
    if (cut_end (decoder->pending, decoder->description->end))
      take_line (decoder, arrival);
  }
}

static char *
explain_flaw (const Description *description, Flaw flaw, const Line *line)
{
  g_autofree char *quoted = NULL;

  switch (flaw) {
  case FLAW_IGNORED:
    return g_strdup (_ ("It is a line to ignore."));
  case FLAW_OTHER_PREFIX:
  case FLAW_NO_PREFIX:
    return g_strdup_printf (_ ("It does not start with the prefix “%s”."), description->prefix);
  case FLAW_TOO_LONG:
    return g_strdup_printf (_ ("It is longer than %d bytes."), LONGEST_FRAME);
  case FLAW_NOT_TEXT:
    return g_strdup (_ ("It is not text."));
  case FLAW_NO_CHECKSUM:
    return g_strdup (_ ("It does not end in * and a checksum."));
  case FLAW_CHECKSUM:
    return g_strdup_printf (_ ("Its checksum should be %02X."), line->checksum);
  case FLAW_COLUMNS:
    quoted = quote_bytes (description->separator, strlen (description->separator));
    return g_strdup_printf (_ ("Split at “%s”, its columns number %u, not %u."), quoted,
                            line->n_cells, description->fields->len);
  case FLAW_NUMBER:
    quoted = quote_bytes (line->cells[line->bad_cell], strlen (line->cells[line->bad_cell]));
    return g_strdup_printf (g_array_index (description->fields, Field, line->bad_cell).role ==
                                    ROLE_COUNTER
                                ? _ ("Column %u, “%s”, is the counter, but not a whole number.")
                                : _ ("Column %u, “%s”, is not a number such as -1.5."),
                            line->bad_cell + 1, quoted);
  default:
    return NULL;
  }
}

char *
lines_explain (const Decoder *decoder)
{
  const GString *bytes = decoder->rejected->len > 0 ? decoder->rejected : decoder->pending;
  g_autofree char *quoted = quote_bytes (bytes->str, bytes->len);
  g_autofree char *why = NULL;
  Line line;

  if (bytes->len == 0)
    return NULL;
  if (bytes == decoder->pending)
    why = g_strdup (_ ("No line end has come after it."));
  else
    why =
        explain_flaw (decoder->description, parse_line (decoder->description, bytes, &line), &line);
  return g_strdup_printf (_ ("It sent “%s”. %s"), quoted, why);
}

void
lines_encode (const Description *description, guint64 number, const double *values, GString *out)
{
  gsize start = out->len;
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append (out, description->prefix);
  for (guint i = 0; i < description->fields->len; i++) {
    const Field *field = &g_array_index (description->fields, Field, i);

    if (i > 0 || (out->len > start && g_ascii_isalnum (out->str[out->len - 1])))
      g_string_append (out, description->separator);
    g_string_append (out, g_ascii_formatd (text, sizeof text,
                                           field->role == ROLE_COUNTER ? "%.0f" : "%.7g",
                                           encode_field (description, field, number, values)));
  }
  if (description->checksum)
    g_string_append_printf (out, "*%0*X", 2 * (int) description->checksum->size,
                            sum_line (description, out->str + start, out->len - start));
  if (description->end->len > 0)
    g_string_append_len (out, description->end->str, description->end->len);
  else
    g_string_append (out, "\r\n");
}

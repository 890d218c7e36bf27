/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "flow/protocol.h"

#include <math.h>
#include <string.h>

#define STANDARD_PRESSURE_HPA 1013.25
#define ZERO_CELSIUS_K 273.15

#define SLM_WIDTH 4
#define COUNTS_WIDTH 5
#define LARGEST_SLM 240 /* the sensor's 16 bits hold no more */
#define ABSURD_SLM 999  /* even with a gain in the firmware; raw counts start above it */
#define NEARBY_SLM 30   /* flow seldom changes by more from one sample to the next */

static gsize
field_width (const FlowDecoder *decoder)
{
  return decoder->counts ? COUNTS_WIDTH : SLM_WIDTH;
}

static double
to_slm (const FlowDecoder *decoder, int value)
{
  return decoder->counts ? (value - FLOW_COUNTS_AT_REST) / FLOW_COUNTS_PER_SLM : value;
}

/* How many characters, from the start, belong to a number. */
static gsize
span_number (const FlowDecoder *decoder, const char *text, gsize length)
{
  gsize n = length > 0 && text[0] == '-' && !decoder->counts;

  while (n < length && g_ascii_isdigit (text[n]))
    n++;
  return n;
}

static gboolean
parse (const FlowDecoder *decoder, const char *text, gsize length, int *value)
{
  char field[COUNTS_WIDTH + 1] = { 0 };

  if (span_number (decoder, text, length) < length)
    return FALSE;
  memcpy (field, text, length);
  *value = (int) g_ascii_strtoll (field, NULL, 10);
  return *value <= G_MAXUINT16;
}

static gboolean
is_near_previous (const FlowDecoder *decoder, int value)
{
  return decoder->has_previous &&
         fabs (to_slm (decoder, value) - to_slm (decoder, decoder->previous)) <= NEARBY_SLM;
}

static gboolean
read_clean_line (FlowDecoder *decoder, gsize length, int *value)
{
  if (length == field_width (decoder))
    return parse (decoder, decoder->line, length, value) &&
           (to_slm (decoder, *value) <= ABSURD_SLM || is_near_previous (decoder, *value));
  /* A count under 10000 has four digits, but so has one that lost its first. After a jump,
   * it takes a second such line to tell. */
  if (length != SLM_WIDTH || !parse (decoder, decoder->line, length, value) ||
      to_slm (decoder, *value) < -FLOW_RANGE_SLM)
    return FALSE;
  if (!decoder->has_previous || is_near_previous (decoder, *value))
    return TRUE;
  decoder->previous = *value;
  return FALSE;
}

/* The sample that the line was, supposing that junk fell in after its first `n_head` characters. */
static gboolean
read_around_junk (const FlowDecoder *decoder, gsize length, gsize n_head, int *value)
{
  gsize width = field_width (decoder);
  char field[COUNTS_WIDTH];

  memcpy (field, decoder->line + length - width, width);
  memcpy (field, decoder->line, n_head);
  return parse (decoder, field, width, value) &&
         (fabs (to_slm (decoder, *value)) <= LARGEST_SLM || is_near_previous (decoder, *value));
}

/* Whether what precedes the line's last field is a sample that was cut off or lost its line end. */
static gboolean
starts_with_cut_sample (const FlowDecoder *decoder, gsize length)
{
  gsize width = field_width (decoder);
  gsize n_before = length - width;
  gsize n_leading = span_number (decoder, decoder->line, n_before);
  char last = decoder->line[n_before - 1];
  int value;

  if (n_leading < 2 || n_leading > width || !read_around_junk (decoder, length, n_leading, &value))
    return FALSE;
  return n_leading == n_before || (n_leading == width && (last == '\r' || last == '\n'));
}

/* Junk before a sample leaves it whole at the end of the line. Junk inside one can forge such an
 * end, so the end is believed only if no other place for the junk gives another value. */
static void
read_long_line (const FlowDecoder *decoder, gsize length, FlowLine *line, int *value)
{
  gsize width = field_width (decoder);
  gboolean has_remains = read_around_junk (decoder, length, 0, value);

  line->has_sample = has_remains;
  if (has_remains && starts_with_cut_sample (decoder, length)) {
    line->n_lost = 1;
    return;
  }
  /* One digit too many could be anywhere, and is how raw counts look. */
  if (length == width + 1 && span_number (decoder, decoder->line, length) == length)
    line->has_sample = FALSE;
  for (gsize n_head = 1; n_head <= width; n_head++) {
    int other;

    if (read_around_junk (decoder, length, n_head, &other)) {
      has_remains = TRUE;
      line->has_sample &= other == *value;
    }
  }
  line->n_lost = has_remains && !line->has_sample;
}

static gboolean
is_mostly_digits (const char *text, gsize length)
{
  gsize n_digits = 0;

  for (gsize i = 0; i < length; i++)
    n_digits += g_ascii_isdigit (text[i]) || text[i] == '-';
  return n_digits > 0 && 2 * n_digits >= length;
}

static void
read_line (FlowDecoder *decoder, gsize length, FlowLine *line)
{
  int value = 0;

  *line = (FlowLine){ .text = decoder->line, .length = length };
  line->has_sample = read_clean_line (decoder, length, &value);
  line->garbled = !line->has_sample;
  if (line->garbled && length > field_width (decoder))
    read_long_line (decoder, length, line, &value);
  else if (line->garbled)
    line->n_lost = is_mostly_digits (decoder->line, length);

  if (line->has_sample) {
    line->slm = to_slm (decoder, value);
    decoder->has_previous = TRUE;
    decoder->previous = value;
  }
}

gboolean
flow_decode (FlowDecoder *decoder, guint8 byte, FlowLine *line)
{
  const gsize half = FLOW_LONGEST_LINE / 2;

  if (byte == '\n' && decoder->length > 0 && decoder->line[decoder->length - 1] == '\r') {
    read_line (decoder, decoder->length - 1, line);
    decoder->length = 0;
    return TRUE;
  }
  if (decoder->length == FLOW_LONGEST_LINE) {
    memmove (decoder->line + half, decoder->line + half + 1, half - 1);
    decoder->length--;
  }
  decoder->line[decoder->length++] = (char) byte;
  return FALSE;
}

gsize
flow_encode (double slm, gboolean counts, char line[FLOW_LONGEST_LINE])
{
  double clipped = CLAMP (slm, -FLOW_RANGE_SLM, FLOW_RANGE_SLM);
  /* The lowest two bits of a count are always 0. */
  long value = counts ? FLOW_COUNTS_AT_REST + 4 * lround (clipped * FLOW_COUNTS_PER_SLM / 4)
                      : lround (clipped);

  return g_snprintf (line, FLOW_LONGEST_LINE, "%04ld\r\n", value);
}

double
flow_ambient_factor (double temperature_c, double pressure_hpa, double reference_c)
{
  double factor = isnan (pressure_hpa) ? 1 : STANDARD_PRESSURE_HPA / pressure_hpa;

  if (!isnan (temperature_c))
    factor *= (temperature_c + ZERO_CELSIUS_K) / (reference_c + ZERO_CELSIUS_K);
  return factor;
}

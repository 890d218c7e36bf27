/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "custom/protocol-private.h"

/* A wrong checksum is also tried from each of the first bytes after the sync. */
#define MOST_UNCOVERED 2

typedef union {
  guint32 bits;
  float number;
} Single;

typedef union {
  guint64 bits;
  double number;
} Double;

static guint
shift_of (const Field *field, guint byte)
{
  return 8 * (field->big_endian ? field->size - 1 - byte : byte);
}

double
packet_read (const Field *field, const guint8 *packet)
{
  guint64 bits = 0;

  for (guint i = 0; i < field->size; i++)
    bits |= (guint64) packet[field->at + i] << shift_of (field, i);
  if (field->type == TYPE_FLOAT)
    return field->size == 4 ? (Single){ bits }.number : (Double){ bits }.number;

  double span = ldexp (1, 8 * (int) field->size);
  return field->type == TYPE_SIGNED && (double) bits >= span / 2 ? (double) bits - span
                                                                 : (double) bits;
}

/* Integers clip, as a converter does. */
static void
packet_write (const Field *field, double number, guint8 *packet)
{
  double span = ldexp (1, 8 * (int) field->size);
  double low = field->type == TYPE_SIGNED ? -span / 2 : 0;
  guint64 bits;

  if (field->type != TYPE_FLOAT)
    bits = llround (fmin (fmax (number, low), low + span - 1));
  else
    bits = field->size == 4 ? (Single){ .number = number }.bits : (Double){ .number = number }.bits;
  for (guint i = 0; i < field->size; i++)
    packet[field->at + i] = bits >> shift_of (field, i);
}

static guint32
sum_packet (const Description *description, const guint8 *packet)
{
  return checksum_compute (description->checksum, packet + description->checksum_from,
                           description->checksum_field.at - description->checksum_from);
}

static gboolean
has_right_checksum (const Description *description, const guint8 *packet)
{
  return !description->checksum ||
         packet_read (&description->checksum_field, packet) == sum_packet (description, packet);
}

static gboolean
has_end (const Description *description, const guint8 *packet)
{
  const GString *end = description->end;

  return memcmp (packet + description->length - end->len, end->str, end->len) == 0;
}

gboolean
packet_has_sync (const Description *description, const guint8 *packet)
{
  return memcmp (packet, description->sync->str, description->sync->len) == 0;
}

gboolean
packet_is_intact (const Description *description, const guint8 *packet)
{
  return packet_has_sync (description, packet) && has_end (description, packet) &&
         has_right_checksum (description, packet);
}

/* Firmware seldom says which of the many checksums it means. NULL if none fits. */
static char *
suggest_checksum (const Description *description, const guint8 *packet)
{
  Description trial = *description;
  guint last = MIN (description->sync->len + MOST_UNCOVERED, description->checksum_field.at - 1);

  for (trial.checksum = checksums; trial.checksum->name; trial.checksum++) {
    for (guint i = 0; i < 2 * (last + 1) && trial.checksum->size == trial.checksum_field.size;
         i++) {
      trial.checksum_from = i / 2;
      trial.checksum_field.big_endian = i % 2;
      if (has_right_checksum (&trial, packet))
        return g_strdup_printf ("checksum = %s, checksum-from = %u%s", trial.checksum->name,
                                trial.checksum_from,
                                trial.checksum->size == 1 ? ""
                                : i % 2                   ? ", checksum-order = big"
                                                          : ", checksum-order = little");
    }
  }
  return NULL;
}

char *
packet_explain (const Description *description, const guint8 *packet)
{
  if (!has_end (description, packet))
    return g_strdup_printf (_ ("The packet's %u bytes do not finish with those of “end”."),
                            description->length);
  if (has_right_checksum (description, packet))
    return NULL;

  g_autofree char *suggestion = suggest_checksum (description, packet);
  if (suggestion)
    return g_strdup_printf (_ ("The checksum is wrong. This one packet would fit: %s."),
                            suggestion);
  return g_strdup_printf (_ ("The checksum is %02X, where %s gives %02X."),
                          (guint32) packet_read (&description->checksum_field, packet),
                          description->checksum->name, sum_packet (description, packet));
}

void
packet_encode (const Description *description, guint64 number, const double *values, GString *out)
{
  guint8 packet[LONGEST_FRAME] = { 0 };
  const GString *end = description->end;

  memcpy (packet, description->sync->str, description->sync->len);
  for (guint i = 0; i < description->fields->len; i++) {
    const Field *field = &g_array_index (description->fields, Field, i);

    packet_write (field, encode_field (description, field, number, values), packet);
  }
  if (description->checksum)
    packet_write (&description->checksum_field, sum_packet (description, packet), packet);
  memcpy (packet + description->length - end->len, end->str, end->len);
  g_string_append_len (out, (const char *) packet, description->length);
}

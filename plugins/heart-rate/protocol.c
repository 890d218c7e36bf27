/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "heart-rate/protocol.h"

#include <math.h>

#define TICKS_PER_SECOND 1024.0

enum {
  FLAG_WIDE = 1 << 0,
  FLAG_CONTACT = 1 << 1,
  FLAG_SENSES_CONTACT = 1 << 2,
  FLAG_ENERGY = 1 << 3,
  FLAG_INTERVALS = 1 << 4,
};

static guint
get_word (const guint8 *bytes)
{
  return bytes[0] | (guint) bytes[1] << 8;
}

static gboolean
decode_intervals (const guint8 *bytes, gsize size, HeartReading *reading)
{
  if (size % 2 != 0 || size / 2 > HEART_MOST_INTERVALS)
    return FALSE;
  for (gsize at = 0; at < size; at += 2) {
    if (get_word (bytes + at) == 0)
      return FALSE;
    reading->intervals[reading->n_intervals++] = get_word (bytes + at) / TICKS_PER_SECOND;
  }
  return TRUE;
}

gboolean
heart_decode (const guint8 *bytes, gsize size, HeartReading *reading)
{
  guint flags = size > 0 ? bytes[0] : 0;
  gsize energy_at = flags & FLAG_WIDE ? 3 : 2;
  gsize intervals_at = energy_at + (flags & FLAG_ENERGY ? 2 : 0);

  if (size < intervals_at)
    return FALSE;
  *reading = (HeartReading){
    .bpm = flags & FLAG_WIDE ? get_word (bytes + 1) : bytes[1],
    .wide = (flags & FLAG_WIDE) != 0,
    .has_energy = (flags & FLAG_ENERGY) != 0,
    .energy = flags & FLAG_ENERGY ? get_word (bytes + energy_at) : 0,
  };
  if (flags & FLAG_SENSES_CONTACT)
    reading->contact = flags & FLAG_CONTACT ? HEART_CONTACT_ON : HEART_CONTACT_OFF;

  /* A strap that is off the skin may send any intervals. */
  return !(flags & FLAG_INTERVALS) || reading->bpm == 0 || reading->contact == HEART_CONTACT_OFF ||
         decode_intervals (bytes + intervals_at, size - intervals_at, reading);
}

static gsize
put_word (guint8 *bytes, guint value)
{
  value = MIN (value, G_MAXUINT16);
  bytes[0] = value & 0xFF;
  bytes[1] = value >> 8;
  return 2;
}

gsize
heart_encode (const HeartReading *reading, guint8 bytes[HEART_LONGEST_PACKET])
{
  gboolean wide = reading->wide || reading->bpm > G_MAXUINT8;
  gsize size = wide ? 3 : 2;

  bytes[0] = (wide ? FLAG_WIDE : 0) | (reading->contact == HEART_CONTACT_ON ? FLAG_CONTACT : 0) |
             (reading->contact != HEART_CONTACT_UNKNOWN ? FLAG_SENSES_CONTACT : 0) |
             (reading->has_energy ? FLAG_ENERGY : 0) |
             (reading->n_intervals > 0 ? FLAG_INTERVALS : 0);
  put_word (bytes + 1, reading->bpm);
  if (reading->has_energy)
    size += put_word (bytes + size, reading->energy);
  for (guint i = 0; i < reading->n_intervals; i++)
    size += put_word (bytes + size, (guint) lround (reading->intervals[i] * TICKS_PER_SECOND));
  return size;
}

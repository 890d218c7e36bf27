/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sensortile/protocol.h"

#include <math.h>
#include <string.h>

#include "core/kinds.h"

#define MASK_DIGITS 8

static const BluestFeature features[BLUEST_N_FEATURES] = {
  [BLUEST_ACC] = { 0x00800000, 6, 3, 2, 0.001, "acc", "g", ENT_KIND_ACCELERATION },
  [BLUEST_GYRO] = { 0x00400000, 6, 3, 2, 0.1, "gyro", "°/s", ENT_KIND_ANGULAR_VELOCITY },
  [BLUEST_MAG] = { 0x00200000, 6, 3, 2, 0.1, "mag", "µT", ENT_KIND_MAGNETIC_FIELD },
  /* Not ENT_KIND_PRESSURE, which analyses take for a pressure in the body. */
  [BLUEST_PRESSURE] = { 0x00100000, 4, 1, 4, 0.01, "pressure", "hPa", "air-pressure" },
  [BLUEST_HUMIDITY] = { 0x00080000, 2, 1, 2, 0.1, "humidity", "%", "humidity" },
  [BLUEST_TEMPERATURE] = { 0x00040000, 2, 1, 2, 0.1, "temperature", "°C", "temperature" },
  /* The charge in per cent. Voltage, current and status follow it. */
  [BLUEST_BATTERY] = { 0x00020000, 7, 1, 2, 0.1 },
  [BLUEST_TEMPERATURE_2] = { 0x00010000, 2, 1, 2, 0.1, "temperature2", "°C", "temperature" },
};

const BluestFeature *
bluest_feature (BluestFeatureId id)
{
  return &features[id];
}

guint32
bluest_readable_mask (const char *uuid)
{
  guint32 known = 0;
  char *end;
  guint64 mask = g_ascii_strtoull (uuid, &end, 16);

  if (end != uuid + MASK_DIGITS || g_ascii_strcasecmp (end, BLUEST_FEATURE_SUFFIX) != 0)
    return 0;
  for (guint id = 0; id < BLUEST_N_FEATURES; id++)
    known |= features[id].mask;
  /* The known bits are neighbours, so any other one comes before them all or after them all. */
  return (mask & ~known) > known ? 0 : mask & known;
}

gsize
bluest_packet_size (guint32 mask)
{
  gsize size = BLUEST_STAMP_SIZE;

  for (guint id = 0; id < BLUEST_N_FEATURES; id++)
    size += mask & features[id].mask ? features[id].size : 0;
  return size;
}

static gint32
read_signed (const guint8 *bytes, gsize size)
{
  gint32 value = bytes[size - 1] - (bytes[size - 1] & 0x80 ? 256 : 0);

  for (gsize i = size - 1; i > 0; i--)
    value = value * 256 + bytes[i - 1];
  return value;
}

static void
write_bytes (guint32 value, gsize size, guint8 *bytes)
{
  for (gsize i = 0; i < size; i++)
    bytes[i] = value >> 8 * i;
}

gboolean
bluest_packet_read (guint32 mask, const guint8 *bytes, gsize size, BluestPacket *packet)
{
  if (size < bluest_packet_size (mask))
    return FALSE;
  *packet = (BluestPacket){ bytes[0] | bytes[1] << 8 };
  bytes += BLUEST_STAMP_SIZE;
  for (guint id = 0; id < BLUEST_N_FEATURES; id++) {
    const BluestFeature *feature = &features[id];

    if (!(mask & feature->mask))
      continue;
    for (guint i = 0; i < feature->n_values; i++)
      packet->values[id][i] =
          (float) (feature->per_count *
                   read_signed (bytes + i * feature->value_size, feature->value_size));
    bytes += feature->size;
  }
  return TRUE;
}

void
bluest_packet_write (guint32 mask, const BluestPacket *packet, guint8 *bytes)
{
  memset (bytes, 0, bluest_packet_size (mask));
  write_bytes (packet->stamp, BLUEST_STAMP_SIZE, bytes);
  bytes += BLUEST_STAMP_SIZE;
  for (guint id = 0; id < BLUEST_N_FEATURES; id++) {
    const BluestFeature *feature = &features[id];
    double most = feature->value_size == 2 ? G_MAXINT16 : G_MAXINT32;

    if (!(mask & feature->mask))
      continue;
    for (guint i = 0; i < feature->n_values; i++) {
      double count = packet->values[id][i] / feature->per_count;

      write_bytes (lround (CLAMP (count, -most, most)), feature->value_size,
                   bytes + i * feature->value_size);
    }
    bytes += feature->size;
  }
}

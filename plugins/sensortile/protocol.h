/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define BLUEST_SERVICE "00000000-0001-11e1-9ab4-0002a5d5c51b"
#define BLUEST_FEATURE_SUFFIX "-0001-11e1-ac36-0002a5d5c51b"
#define BLUEST_AUDIO "08000000" BLUEST_FEATURE_SUFFIX
#define BLUEST_AUDIO_SYNC "40000000" BLUEST_FEATURE_SUFFIX
#define BLUEST_CONSOLE_SERVICE "00000000-000e-11e1-9ab4-0002a5d5c51b"
#define BLUEST_CONSOLE "00000001-000e-11e1-ac36-0002a5d5c51b"

#define BLUEST_STAMP_SIZE 2
#define BLUEST_STAMP_TURN 65536
#define BLUEST_MOST_VALUES 3

/* In the order in which they share a packet. */
typedef enum {
  BLUEST_ACC,
  BLUEST_GYRO,
  BLUEST_MAG,
  BLUEST_PRESSURE,
  BLUEST_HUMIDITY,
  BLUEST_TEMPERATURE,
  BLUEST_BATTERY,
  BLUEST_TEMPERATURE_2,
  BLUEST_N_FEATURES,
} BluestFeatureId;

#define BLUEST_MOTION_MASK 0x00e00000U

typedef struct {
  guint32 mask;
  gsize size;
  guint n_values;
  gsize value_size;
  double per_count;
  const char *stream; /* NULL if it is not recorded */
  const char *unit;
  const char *kind;
} BluestFeature;

const BluestFeature *bluest_feature (BluestFeatureId id);

/* The features in a characteristic that can be read: none, if it is no feature characteristic, and
 * none that come after one of unknown size. */
guint32 bluest_readable_mask (const char *uuid);

typedef struct {
  guint16 stamp;
  float values[BLUEST_N_FEATURES][BLUEST_MOST_VALUES];
} BluestPacket;

gsize bluest_packet_size (guint32 mask);

/* Returns FALSE if the packet is too short. */
gboolean bluest_packet_read (guint32 mask, const guint8 *bytes, gsize size, BluestPacket *packet);
void bluest_packet_write (guint32 mask, const BluestPacket *packet, guint8 *bytes);

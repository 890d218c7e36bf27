/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define HEART_SERVICE "180d"
#define HEART_MEASUREMENT "2a37"
#define HEART_BATTERY_SERVICE "180f"
#define HEART_BATTERY_LEVEL "2a19"

#define HEART_MOST_INTERVALS 255
#define HEART_LONGEST_PACKET (5 + 2 * HEART_MOST_INTERVALS)

typedef enum {
  HEART_CONTACT_UNKNOWN,
  HEART_CONTACT_OFF,
  HEART_CONTACT_ON,
} HeartContact;

/* One notification. */
typedef struct {
  guint bpm;
  gboolean wide; /* the rate takes two bytes */
  HeartContact contact;
  gboolean has_energy;
  guint energy; /* kJ */
  guint n_intervals;
  double intervals[HEART_MOST_INTERVALS]; /* seconds, oldest first */
} HeartReading;

/* Returns FALSE if the packet is not as long as its flags say, or holds an interval of 0. */
gboolean heart_decode (const guint8 *bytes, gsize size, HeartReading *reading);

/* Returns the size. */
gsize heart_encode (const HeartReading *reading, guint8 bytes[HEART_LONGEST_PACKET]);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Follows a packet counter that wraps. Set the first two members and zero the rest. Whole turns of
 * the counter cannot be seen here: the clock fit finds those from the arrival times. */
typedef struct {
  guint64 modulus;
  double period; /* seconds per packet; 0 if unknown */

  gboolean started;
  guint64 last;
  double lead; /* how far the count has run ahead of the arrivals, in seconds */
  double last_arrival;
  double first_arrival;
} PacketCounter;

enum {
  COUNTER_REPEATED = -1, /* the same value as the last one */
  /* Further on than the time allows. Call ent_device_restart_clocks(). */
  COUNTER_RESET = -2,
};

/* How many packets were missed before this one, or one of the above. */
gint64 packet_counter_advance (PacketCounter *counter, guint64 value, double arrival);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* A device and its network, on paper: when each packet's last sample is taken, and when it arrives.
 */
typedef struct {
  double packet_period; /* by the device's clock */
  double drift;         /* a share: the device's clock runs this much fast */
  double wander_period; /* if not 0, the drift swings to its opposite and back in this time */
  double jitter;
  double stall;
  double stall_every;
  double first_stall;
  double loss_at; /* by the device's count; then it misses `loss` seconds without counting them */
  double loss;

  GRand *random;
  double last_arrival;
} Network;

#define NETWORK_START 5000.0

/* When the device took the sample that it counts as `tick` seconds from its first. */
double network_true_time (const Network *network, double tick);

/* The arrival of the next packet, which ends at `tick`. Packets keep their order. */
double network_deliver (Network *network, double tick);

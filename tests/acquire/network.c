/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "network.h"

#include <math.h>

double
network_true_time (const Network *network, double tick)
{
  double turn = network->wander_period / (2 * G_PI);
  double elapsed = tick + (tick > network->loss_at ? network->loss : 0);

  return NETWORK_START + elapsed -
         network->drift * (turn > 0 ? turn * sin (elapsed / turn) : elapsed);
}

double
network_deliver (Network *network, double tick)
{
  double sent = network_true_time (network, tick);
  double arrival = sent + g_rand_double (network->random) * network->jitter;
  double into_stall = fmod (sent - NETWORK_START - network->first_stall, network->stall_every);

  if (into_stall >= 0 && into_stall < network->stall)
    arrival += network->stall - into_stall;
  network->last_arrival = fmax (arrival, network->last_arrival);
  return network->last_arrival;
}

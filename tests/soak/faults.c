/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "faults.h"

#define SHORTEST_CALM_S 2.0
#define SHORTEST_FAULT_S 0.05
#define LONGEST_FAULT_S 8.0
#define LOSSY_SHARE 0.1
#define MOST_JITTER_S 0.02

const char *
fault_name (Fault fault)
{
  static const char *const names[] = {
    "drops",       "outages",           "lossy spells",       "stalls",
    "disconnects", "changes of jitter", "spells of fragments"
  };

  return names[fault];
}

/* Each order of magnitude is as likely as another. */
static double
roll_length (Faults *faults, double shortest, double longest)
{
  return shortest * pow (longest / shortest, g_rand_double (faults->dice));
}

static void
plan_next (Faults *faults, double now)
{
  faults->fault = g_rand_int_range (faults->dice, 0, N_FAULTS);
  faults->start = now + roll_length (faults, SHORTEST_CALM_S, faults->longest_calm);
  faults->end = faults->start + roll_length (faults, SHORTEST_FAULT_S, LONGEST_FAULT_S);
}

void
faults_init (Faults *faults, guint32 seed, double longest_calm)
{
  *faults = (Faults){ g_rand_new_with_seed (seed), longest_calm };
  faults->jitter = g_rand_double (faults->dice) * MOST_JITTER_S;
  plan_next (faults, ent_now ());
}

void
faults_clear (Faults *faults)
{
  g_rand_free (faults->dice);
}

static void
end_fault (Faults *faults, double now)
{
  faults->counts[faults->fault]++;
  plan_next (faults, now);
}

static EntFate
strike (Faults *faults, double ready, double *due)
{
  switch (faults->fault) {
  case FAULT_DROP:
    end_fault (faults, ready);
    return ENT_FATE_LOST;
  case FAULT_DISCONNECT:
    end_fault (faults, ready);
    return ENT_FATE_DISCONNECTED;
  case FAULT_JITTER:
    faults->jitter = g_rand_double (faults->dice) * MOST_JITTER_S;
    end_fault (faults, ready);
    return ENT_FATE_DELIVERED;
  default:
    break;
  }

  if (ready >= faults->end)
    end_fault (faults, ready);
  else if (faults->fault == FAULT_STALL)
    *due = fmax (*due, faults->end);
  else if (faults->fault == FAULT_OUTAGE ||
           (faults->fault == FAULT_LOSSY && g_rand_double (faults->dice) < LOSSY_SHARE))
    return ENT_FATE_LOST;
  return ENT_FATE_DELIVERED;
}

EntFate
faults_schedule (Faults *faults, double ready, double *due)
{
  *due = fmax (faults->last_due, ready + g_rand_double (faults->dice) * faults->jitter);

  EntFate fate = ready >= faults->start ? strike (faults, ready, due) : ENT_FATE_DELIVERED;
  faults->last_ready = ready;
  faults->last_due = *due;
  return fate;
}

gsize
faults_fragment (Faults *faults, gsize size)
{
  if (faults->fault != FAULT_FRAGMENTS || faults->last_due < faults->start || size < 2)
    return size;
  return g_rand_int_range (faults->dice, 1, (int) size + 1);
}

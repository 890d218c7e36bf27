/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

/* The troubles of one device's link: one at a time, at random, with calm spells between them. */
typedef enum {
  FAULT_DROP,   /* one packet is lost */
  FAULT_OUTAGE, /* all are, for a while */
  FAULT_LOSSY,  /* some are */
  FAULT_STALL,
  FAULT_DISCONNECT,
  FAULT_JITTER,    /* it changes, until the next such fault */
  FAULT_FRAGMENTS, /* packets come in pieces for a while */
  N_FAULTS,
} Fault;

typedef struct {
  GRand *dice;
  double longest_calm;
  Fault fault; /* the present one, or the next */
  double start;
  double end;
  double jitter;
  double last_ready;
  double last_due;
  guint counts[N_FAULTS];
} Faults;

void faults_init (Faults *faults, guint32 seed, double longest_calm);
void faults_clear (Faults *faults);

/* As ent_simulator_schedule(). */
EntFate faults_schedule (Faults *faults, double ready, double *due);

/* How many of these bytes to send in one piece. */
gsize faults_fragment (Faults *faults, gsize size);

const char *fault_name (Fault fault);

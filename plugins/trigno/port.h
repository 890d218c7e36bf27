/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "trigno/rate.h"

/* One data port. It holds what it reads, with the arrival times, until that is delivered. */
typedef struct {
  EntDevice *device;
  EntLink *link;
  TrignoKind kind;
  guint per_slot;
  guint n_columns;
  GByteArray *held;
  GArray *reads; /* of TrignoRead, counted from the start of `held` */
  double last_arrival;

  /* Set these before delivering. Without an outlet, rows are dropped. */
  EntOutlet *outlet;
  double rate;
  gboolean big_endian;
  guint n_sensors;
  guint sensors[TRIGNO_N_SLOTS]; /* their numbers */
  guint slots[TRIGNO_N_SLOTS];

  guint live; /* a bit for each slot that has carried data */
  gboolean out_of_step;
  gsize n_zeros[TRIGNO_N_SLOTS];
  double last_zero_warning[TRIGNO_N_SLOTS];
  double last_garbage_warning;
} TrignoPort;

TrignoPort *trigno_port_open (EntDevice *device, TrignoFamily family, TrignoKind kind,
                              GError **error);
void trigno_port_close (TrignoPort *port);

/* Reads once, as ent_link_read() does. */
gssize trigno_port_read (TrignoPort *port, double timeout, GError **error);

/* Looks at the first held rows in one byte order. Adds the slots with data to `live`, and returns
 * how many values are absurd. */
gsize trigno_port_inspect (const TrignoPort *port, gboolean big_endian, guint *live);

/* Pushes the whole rows. Fails at garbage after which the start of a row is unknown. */
gboolean trigno_port_deliver (TrignoPort *port, GError **error);

/* The channels of each sensor that are recorded. */
guint trigno_n_axes (TrignoKind kind);

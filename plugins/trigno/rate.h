/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "trigno/protocol.h"

/* One read from a data port. */
typedef struct {
  double n_rows; /* so far, with the fraction of a partial one */
  double arrival;
} TrignoRead;

/* The evidence on one port's rate. */
typedef struct {
  const TrignoRead *reads;
  gsize n_reads;
  guint expected; /* rows per frame, by the server's answers or the table */
} TrignoCount;

/* Servers misstate their rate, so this counts it: a whole number of rows per frame for each kind.
 * Returns FALSE while more reads would help, and `per_frame` is then the best guess. */
gboolean trigno_count_rates (const TrignoCount counts[TRIGNO_N_KINDS], double frame,
                             guint per_frame[TRIGNO_N_KINDS]);

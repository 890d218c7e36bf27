/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "trigno/protocol.h"

/* The state of a simulated Trigno server, and its answers. No I/O. */
typedef struct {
  gboolean avanti; /* has Avanti sensors, and their ports */
  gboolean knows_questions;
  gboolean silent;
  guint paired; /* a bit for each sensor */
  guint dead;
  int mode_number;
  TrignoMode mode;
  int index_base;
  gboolean compatible;
  gboolean upsampled;
  gboolean big_endian;
  gboolean streaming;
  gboolean quitting;
} SimulatedBase;

gboolean simulated_base_init (SimulatedBase *base, const EntSettings *settings, GError **error);

/* Carries the command out. Returns the reply, or NULL for none. */
char *simulated_base_obey (SimulatedBase *base, const char *command);

guint simulated_base_rows (const SimulatedBase *base, TrignoFamily family, TrignoKind kind);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#include "core/kinds.h"

/* No string is ever NULL. */
typedef struct {
  char *name;  /* for a table, the header as written */
  char *unit;  /* empty if unknown */
  char *kind;  /* one of core/kinds.h */
  char *label; /* the operator's words for it ("left ankle"), or empty */
  double low;  /* the sensor clips at these values; NaN if unknown */
  double high;
} EntChannel;

EntChannel *ent_channel_new (const char *name, const char *unit, const char *kind);
EntChannel *ent_channel_copy (const EntChannel *channel);
void ent_channel_free (EntChannel *channel);

/* An empty array that owns the channels added to it. */
GPtrArray *ent_channel_array_new (void);

/* The sensor that a channel belongs to: its name without axis and unit, so "left_acc" for
 * "left_acc_x_m/s2". `axis` becomes 'x', 'y', 'z', or 0 if the name holds none. */
char *ent_channel_sensor (const EntChannel *channel, char *axis);

/* What to call it in a plot: "left ankle X" if it has a label, its name otherwise. */
char *ent_channel_title (const EntChannel *channel);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntChannel, ent_channel_free)

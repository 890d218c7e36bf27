/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "core/stream.h"

/* The last minute of a stream, for plots. Its times are provisional, on the clock of ent_now().
 * A driver's thread writes it and any thread may read it. */
typedef struct _EntLive EntLive;

#define ENT_LIVE_SECONDS 60

/* Keeps a reference to the description. */
EntLive *ent_live_new (EntStream *description);

/* Adds rows that are evenly spaced up to `last_time`. */
void ent_live_append (EntLive *live, const float *rows, gsize n_rows, double last_time,
                      double period);

/* The next rows do not follow on from the last. */
void ent_live_break (EntLive *live);

EntLive *ent_live_ref (EntLive *live);
void ent_live_unref (EntLive *live);

/* Name, channels and nominal rate. It holds no samples, and its attributes are for the driver's
 * thread: read those from a snapshot. */
const EntStream *ent_live_description (EntLive *live);

/* What the driver says of the stream's sensor. The texts are interned, and any may be NULL. */
typedef struct {
  EntSensorState state;
  const char *words;
  EntLampSpec lamp;
} EntLiveSensor;

EntLiveSensor ent_live_sensor (EntLive *live);
void ent_live_set_state (EntLive *live, EntSensorState state, const char *words);
void ent_live_set_lamp (EntLive *live, const EntLampSpec *lamp);

/* The rate measured so far, or NaN. */
double ent_live_rate (EntLive *live);

/* Reduces a channel to columns: see core/columns.h. With `n_channels` above 1 it is the magnitude
 * of that many channels, from `channel` on. */
void ent_live_columns (EntLive *live, guint channel, guint n_channels, EntSpan span,
                       guint n_columns, float *low, float *high);

/* A copy of the samples within the span, with their times counted from `origin`. A gap shows as a
 * row of NaN. */
EntStream *ent_live_snapshot (EntLive *live, EntSpan span, double origin);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntLive, ent_live_unref)

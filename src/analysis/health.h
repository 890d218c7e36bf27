/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "core/stream.h"

/* What is wrong with a channel's signal, in seconds. */
typedef struct {
  double clipped;  /* at the sensor's limits */
  double flat;     /* stuck at one value for seconds on end */
  double drop_out; /* exact zeros from a sensor whose noise never allows them */
  double missing;  /* NaN */
} EntHealth;

/* Returns a new array with an entry for each channel, over the samples within the span. */
EntHealth *ent_stream_health (const EntStream *stream, EntSpan span, GCancellable *cancellable,
                              GError **error);

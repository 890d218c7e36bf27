/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/stream.h"

/* The zoom pyramid lets a plot of any span read a bounded number of rows. Each level of a stream is
 * itself a stream: a row holds the minimum and the maximum of every channel over a bin of samples,
 * at the time of the bin's first sample. */

/* Where a channel's columns go: see core/columns.h. */
typedef struct {
  guint channel;
  float *low;
  float *high;
} EntChannelColumns;

/* Reduces channels to columns in one reading, through the pyramid if the stream has one. Gaps stay
 * empty, and so does everything after a failure. */
gboolean ent_stream_reduce (const EntStream *stream, EntSpan span, guint n_columns,
                            const EntChannelColumns *channels, guint n_channels, GError **error);

/* The same for one channel. */
gboolean ent_stream_columns (const EntStream *stream, guint channel, EntSpan span, guint n_columns,
                             float *low, float *high, GError **error);

/* Gives a stream that has no pyramid one in memory. Call it before threads share the stream. */
gboolean ent_stream_build_pyramid (EntStream *stream, GError **error);

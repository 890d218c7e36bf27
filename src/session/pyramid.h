/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/stream.h"

/* The zoom pyramid lets a plot of any span read a bounded number of rows. Each level of a stream is
 * itself a stream: a row holds the minimum and the maximum of every channel over a bin of samples,
 * at the time of the bin's first sample. */

/* Reduces a channel to columns (see core/columns.h), through the pyramid if the stream has one.
 * Gaps stay empty. */
gboolean ent_stream_columns (const EntStream *stream, guint channel, EntSpan span, guint n_columns,
                             float *low, float *high, GError **error);

/* Gives a stream that has no pyramid one in memory. Call it before threads share the stream. */
gboolean ent_stream_build_pyramid (EntStream *stream, GError **error);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <math.h>

#include "core/channel.h"

/* Seconds on a recording's clock. */
typedef struct {
  double start;
  double end;
} EntSpan;

#define ENT_SPAN_ALL ((EntSpan){ -INFINITY, INFINITY })

/* Where a stream's samples are kept. Both functions may be called from any thread. */
typedef struct {
  gboolean (*read_times) (gpointer data, gsize first, gsize count, double *times, GError **error);
  gboolean (*read_values) (gpointer data, gsize first, gsize count, guint first_channel,
                           guint n_channels, double *rows, GError **error);
  GDestroyNotify free;
} EntStreamSource;

/* Channels that share their sample times. Times rise strictly; a missing value is NaN.
 * Whoever makes a stream fills in its fields. After that it is read-only, and threads share it. */
typedef struct {
  char *name;          /* "<device>.<stream>" */
  char *module;        /* the plugin or importer that it came from */
  GPtrArray *channels; /* of EntChannel */
  gsize n_samples;
  EntSpan span;        /* first and last sample time; NaN without samples */
  double nominal_rate; /* as declared, in Hz; NaN if the source declares none */
  GArray *gaps;        /* of EntSpan: each from a loss's first missing sample to the next one */
  GVariantDict *attributes; /* what else is stored with it: calibration, clock fit */
  GPtrArray *levels;        /* of EntStream, finest first: see session/pyramid.h */

  const EntStreamSource *source;
  gpointer source_data;
} EntStream;

/* A stream with no samples yet. Takes `channels`. */
EntStream *ent_stream_new (const char *name, const char *module, GPtrArray *channels);
EntStream *ent_stream_ref (EntStream *stream);
void ent_stream_unref (EntStream *stream);

/* Gives the stream its samples from memory. Takes both arrays; `rows` is samples × channels. */
void ent_stream_take_samples (EntStream *stream, gsize n_samples, double *times, double *rows);

/* Gives the stream its samples from elsewhere. Takes `data`, even on failure. */
gboolean ent_stream_set_source (EntStream *stream, gsize n_samples, const EntStreamSource *source,
                                gpointer data, GError **error);

static inline EntChannel *
ent_stream_channel (const EntStream *stream, guint index)
{
  return stream->channels->pdata[index];
}

gboolean ent_stream_read_times (const EntStream *stream, gsize first, gsize count, double *times,
                                GError **error);
gboolean ent_stream_read_rows (const EntStream *stream, gsize first, gsize count, double *rows,
                               GError **error);
gboolean ent_stream_read_channel (const EntStream *stream, guint channel, gsize first, gsize count,
                                  double *values, GError **error);

/* Calls `visit` with the times and rows of consecutive blocks, until the samples in the span are
 * read or it fails. */
typedef gboolean (*EntBlockVisitor) (const double *times, const double *rows, gsize count,
                                     gpointer user_data, GError **error);
gboolean ent_stream_visit (const EntStream *stream, EntSpan span, EntBlockVisitor visit,
                           gpointer user_data, GError **error);

/* The samples with span.start ≤ time ≤ span.end. */
gboolean ent_stream_locate (const EntStream *stream, EntSpan span, gsize *first, gsize *count,
                            GError **error);

/* Samples per second of the recording's clock, gaps left out. The nominal rate if there are fewer
 * than two samples. */
double ent_stream_rate (const EntStream *stream);

/* The total length of the gaps, in seconds. */
double ent_stream_lost_time (const EntStream *stream);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntStream, ent_stream_unref)

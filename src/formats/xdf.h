/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/importer.h"

/* What was to be added to a stream's clock, at `time` on that clock, to get the recorder's. */
typedef struct {
  double time;
  double value;
  gsize samples_before; /* in the file */
} EntXdfOffset;

typedef enum {
  ENT_XDF_INT8,
  ENT_XDF_INT16,
  ENT_XDF_INT32,
  ENT_XDF_INT64,
  ENT_XDF_FLOAT32,
  ENT_XDF_DOUBLE64,
  ENT_XDF_STRING,
  ENT_XDF_UNKNOWN,
} EntXdfFormat;

/* A stream of an XDF file, as it is stored. */
typedef struct {
  guint32 id;
  char *name;
  EntXdfFormat format;
  double rate; /* 0 if it is irregular */
  guint width;
  GPtrArray *channels;
  GArray *offsets; /* of EntXdfOffset */
  gsize count;
  gsize capacity;
  double *times;
  double *rows;
  GPtrArray *texts; /* instead of rows, in a stream of strings */
  double last_time; /* NaN after damage */
  gboolean closed;  /* by a footer */
} EntXdfStream;

/* From the XML of its header. Its format is unknown if that is damaged. */
EntXdfStream *ent_xdf_stream_new (guint32 id, const char *xml, gsize size);
void ent_xdf_stream_free (EntXdfStream *stream);

/* The start that the file's header gives, in ISO 8601, or NULL. */
char *ent_xdf_start_time (const char *xml, gsize size);

/* Moves the stream's times to the recorder's clock. */
void ent_xdf_synchronise (EntXdfStream *stream, EntRecording *recording);

/* Makes the times of a stream of numbers rise strictly, and evenly between the gaps if it has a
 * rate. Adds the gaps, as EntSpan. */
void ent_xdf_smooth (EntXdfStream *stream, GArray *gaps, EntRecording *recording);

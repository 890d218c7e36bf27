/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/stream.h"

/* Longer deliveries are split, so that damage to one block costs little. */
#define ENT_BLOCK_MAX_VALUES 16384

/* Rows of one stream, as a driver delivered them. */
typedef struct {
  guint32 stream;  /* the id that it was declared with */
  guint32 segment; /* rises whenever the device's clock starts afresh */
  guint64 first;   /* rows taken in this segment before these, lost ones included */
  double time;     /* by ent_now(): the arrival, or for a stamped row when it was taken */
  guint32 n_rows;
  guint32 n_channels;
  const float *rows;
} EntSampleBlock;

/* What is needed to name and time a stream's blocks. */
typedef struct {
  guint32 id;
  const char *device;
  const EntStream *description;
  gboolean stamped;
  guint32 clock;
  double hold;
  double time_offset; /* the device's `offset` setting */
} EntDeclaration;

/* Takes what devices deliver. Called from their threads, several at once. */
typedef struct _EntSink EntSink;

struct _EntSink {
  void (*describe_device) (EntSink *sink, const char *name, GVariant *facts);
  void (*declare_stream) (EntSink *sink, const EntDeclaration *declaration);
  void (*write_block) (EntSink *sink, const EntSampleBlock *block);
  void (*log) (EntSink *sink, double time, const char *message);
};

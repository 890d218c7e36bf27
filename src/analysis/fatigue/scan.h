/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/fatigue/muscle.h"
#include "dsp/filter.h"
#include "dsp/spectrum.h"

/* How scan.c cuts a stream up, for block.c to measure. Samples count from the span's first. */
typedef struct {
  const EntJob *job;
  const EntStream *stream;
  EntMuscle *const *muscles;
  guint n_muscles;
  gsize offset; /* of the span's first sample in the stream */
  gsize count;
  double rate;
  EntFilter filter;

  gsize window;    /* in samples as recorded */
  gsize points;    /* the same after resampling */
  double step;     /* samples for each point */
  gsize margin;    /* samples to either side of a block, in which the filter settles */
  guint per_block; /* windows */
  guint bins_per_band;
} EntScan;

typedef struct {
  gsize first;
  gsize end; /* one past the last */
} EntSampleRun;

/* Some windows of every muscle, with their margins. Each thread has one, and uses it again. */
typedef struct _EntScanBlock EntScanBlock;

EntScanBlock *ent_scan_block_new (const EntScan *scan);
void ent_scan_block_free (EntScanBlock *block);
gboolean ent_scan_block_measure (EntScanBlock *block, guint index, GError **error);

/* How many of a window's raw samples were cut off at the sensor's limits. */
gsize ent_count_clipped (const EntChannel *channel, const double *x, gsize count);

/* The next run, from `from` on, of samples that are missing or that no live sensor would give.
 * It is empty, at `count`, if there is none. */
EntSampleRun ent_next_dead_run (const double *x, gsize from, gsize count, double rate);

/* No run shorter than this is taken for a dead sensor, unless it is of zeros. */
#define ENT_STUCK_S 1.0

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "export/cursor.h"
#include "export/job.h"

/* EDF has one start, records of one duration, and a whole number of samples of each signal in each.
 * Every place on that grid takes the nearest sample, so the file holds only recorded values. */

#define ENT_EDF_TICKS 100000 /* a second, in EDFlib's unit for the duration of a record */

typedef struct {
  const EntPart *part;
  gboolean is_even;
  double rate; /* that it needs */
  int per_record;
} EntEdfTrack;

typedef struct {
  GArray *tracks; /* of EntEdfTrack */
  guint n_signals;
  double start; /* on the recording's clock */
  int ticks;    /* the duration of a record */
  gint64 n_records;
} EntEdfPlan;

gboolean ent_edf_plan (EntEdfPlan *plan, EntExportJob *job, GError **error);
void ent_edf_plan_clear (EntEdfPlan *plan);

/* Takes a track's samples for one record after another. */
typedef struct {
  const EntEdfTrack *track;
  EntCursor *cursor;
  double start;
  double step;
  gint64 position;
  double *values; /* of the last record, channel by channel; NaN where there is no sample */
  gsize n_used;   /* how many of the stream's samples have had a place */
  gsize last_used;
  gsize n_repeats;
} EntEdfSampler;

/* One for each track. */
GPtrArray *ent_edf_samplers_new (const EntEdfPlan *plan);
gboolean ent_edf_sampler_next (EntEdfSampler *sampler, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntEdfPlan, ent_edf_plan_clear)

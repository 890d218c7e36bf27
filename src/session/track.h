/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"
#include "session/clocks.h"
#include "session/journal-format.h"

/* Gives times to the blocks of one stream in a journal. It sees them twice: first to observe the
 * clocks, and after those are solved, to time the rows. */
typedef struct _EntTrack EntTrack;

/* From a journal's record of a stream. NULL if that makes no sense. */
EntTrack *ent_track_new (GVariantDict *declaration, EntClocks *clocks);
void ent_track_free (EntTrack *track);

/* It counts the rows observed, and gathers gaps and attributes, but holds no samples. */
EntStream *ent_track_stream (EntTrack *track);

/* How many blocks of a clocked stream were observed; 0 for a stamped one. */
gsize ent_track_n_observations (const EntTrack *track);

/* FALSE if the block has another width, or a time or a place that no recording can have. */
gboolean ent_track_can_hold (const EntTrack *track, const EntBlockHeader *block);

void ent_track_observe (EntTrack *track, const EntBlockHeader *block);

/* When the first observed row was taken, at the latest. NaN without rows. */
double ent_track_first_time (const EntTrack *track);

/* Between the two passes. */
void ent_track_rewind (EntTrack *track);

/* Fills `times`. Returns FALSE for the blocks that the first pass left out too. */
gboolean ent_track_time (EntTrack *track, const EntBlockHeader *block, double *times);

/* Stores what the clock fit found, and warns of what is doubtful. `end` is when recording ended,
 * or NaN if the stream need not have lasted that long. */
void ent_track_finish (EntTrack *track, double end, EntRecording *recording);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"
#include "session/journal.h"

/* Journals written by hand, for recordings that would take too long to make. */

/* A stream of one channel, "DEVICE.NAME". A rate of NaN is unknown. */
void bench_declare (EntJournal *journal, guint id, const char *device, const char *name,
                    double rate, double hold, gboolean stamped);

/* Each value is its row's number in the segment. */
void bench_add_rows (EntJournal *journal, guint id, guint segment, guint64 first, guint n_rows,
                     double time);

/* Builds the session of a journal and opens it. NULL if there is no sample in it. */
EntRecording *bench_build (const char *journal_path, gboolean *damaged);

double *bench_times (const EntStream *stream);
double *bench_values (const EntStream *stream);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/recorder.h"

/* One recording in progress: what a recorder delivers goes to a journal beside the target, from
 * which ent_take_finish() builds the session. */
typedef struct _EntTake EntTake;

/* Refuses to start over an existing session or journal, or on a disk that is all but full.
 * `setup` gives the subject and the room conditions. */
EntTake *ent_take_start (EntRecorder *recorder, const EntSetup *setup, const char *path,
                         GError **error);

const char *ent_take_path (EntTake *take);

/* The moment, by ent_now(), that is 0 on the session clock, unless a download predates it. */
double ent_take_origin (EntTake *take);

/* Keeps a marker or a trial. Times are by ent_now(). */
void ent_take_add_marker (EntTake *take, double time, const char *label);
void ent_take_add_trial (EntTake *take, EntSpan span, const char *label);

/* Keeps the start of a trial in case of a crash. Unless ent_take_add_trial() follows with the same
 * start, it lasts to the end of the session. */
void ent_take_open_trial (EntTake *take, double time, const char *label);

/* Seconds until the disk is too full to go on, at the present rate; NaN until that is known. */
double ent_take_time_left (EntTake *take);

/* Fails once the recording cannot go on, as when the disk is full. Then stop and finish it. */
gboolean ent_take_check (EntTake *take, GError **error);

/* A stalled device still holds samples from before the end. They should get this long to arrive. */
#define ENT_STALL_GRACE_S 3.0

/* Detaches from the recorder, whose devices run on. Quick; call it from the recorder's thread. */
void ent_take_stop (EntTake *take);

/* After ent_take_stop(), builds the session and deletes the journal. It may take a while and may
 * run in any thread. If it fails the journal stays, unless no sample came at all. */
gboolean ent_take_finish (EntTake *take, GError **error);

/* Stops if need be. An unfinished take leaves its journal to be recovered. */
void ent_take_free (EntTake *take);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntTake, ent_take_free)

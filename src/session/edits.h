/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"
#include "core/settings.h"

/* What the analyst has done to a recording by hand. The recording itself never changes. Times are
 * on its clock with the offsets applied. Read the fields, and change them through the functions. */

/* A step or a breath that was added or removed. It outlasts any change of the detector. */
typedef struct {
  char *trace; /* from ent_trace_key() */
  double time;
  gboolean added;
} EntEventEdit;

typedef struct {
  EntSpan span;
  char *label;
  double distance; /* in metres; NaN if unknown */
} EntTrial;

typedef struct {
  char *device;
  double seconds; /* added to its times; never 0 */
} EntOffset;

typedef struct {
  GArray *events;       /* of EntEventEdit, in order of time */
  GArray *excluded;     /* of EntSpan, in order and apart */
  GArray *trials;       /* of EntTrial, in order of their starts */
  GArray *offsets;      /* of EntOffset, in order of the devices' names */
  EntSettings *subject; /* what is assigned here replaces what the recording says */
} EntEdits;

/* None yet: only the trials that were marked while recording. */
EntEdits *ent_edits_new (const EntRecording *recording);
EntEdits *ent_edits_copy (const EntEdits *edits);
void ent_edits_free (EntEdits *edits);
gboolean ent_edits_equal (const EntEdits *a, const EntEdits *b);

/* Names the events of one kind in one channel: "step:trigno.acc/acc1_x". */
char *ent_trace_key (const char *event_key, const EntStream *stream, guint channel);

/* Removing an event that was added by hand takes that edit back, and the other way round. */
void ent_edits_add_event (EntEdits *edits, const char *trace, double time);
void ent_edits_remove_event (EntEdits *edits, const char *trace, double time);
void ent_edits_clear_events (EntEdits *edits);

/* A new array of the rising `detected` times (double) after a trace's edits. Each edit displaces
 * the nearest detected event within `reach` seconds. `edits` may be NULL. */
GArray *ent_edits_correct (const EntEdits *edits, const char *trace, const GArray *detected,
                           double reach);

/* A span that is empty or endless excludes nothing. */
void ent_edits_exclude (EntEdits *edits, EntSpan span);
void ent_edits_include (EntEdits *edits, EntSpan span);

/* Whether any of the span, which may be a moment, is excluded. `edits` may be NULL. */
gboolean ent_edits_touch_excluded (const EntEdits *edits, EntSpan span);

/* A new array of the parts of a span that are not excluded, as EntSpan. `edits` may be NULL. */
GArray *ent_edits_included_parts (const EntEdits *edits, EntSpan span);

/* A distance that is not positive is unknown. */
void ent_edits_add_trial (EntEdits *edits, EntSpan span, const char *label, double distance);
void ent_edits_remove_trial (EntEdits *edits, guint index);

/* The part of a stream's name before its first dot. */
char *ent_stream_device (const EntStream *stream);

double ent_edits_offset (const EntEdits *edits, const char *device);

/* The events that were edited in the device's channels move with it. */
void ent_edits_set_offset (EntEdits *edits, const char *device, double seconds);

/* The recording as analyses and plots should see it: with the offsets and the subject of `edits`.
 * It shares the samples. Its trials stay as they were recorded. */
EntRecording *ent_recording_revise (EntRecording *recording, const EntEdits *edits);

/* Whether ent_recording_revise() makes the same of both. */
gboolean ent_edits_revise_alike (const EntEdits *a, const EntEdits *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntEdits, ent_edits_free)

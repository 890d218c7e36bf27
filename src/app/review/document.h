/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/review/run.h"
#include "app/review/saver.h"

/* A recording under review: the analyst's choices, and results that keep up with them. Its signals:
 *   revised  an offset or the subject has changed, and with it ent_document_recording()
 *   edited   an option or an edit has changed
 *   changed  either of those or the span, or a run has begun or ended */
#define ENT_TYPE_DOCUMENT (ent_document_get_type ())
G_DECLARE_FINAL_TYPE (EntDocument, ent_document, ENT, DOCUMENT, GObject)

/* The options of every analysis, at their defaults. */
EntSettings *ent_document_new_options (void);

/* Copies the notes and starts analysing. Without a saver, changes are not kept. */
EntDocument *ent_document_new (EntRecording *recording, const EntNotes *notes, EntSaver *saver);

/* Cancels the analyses, and saves what is unsaved. */
void ent_document_close (EntDocument *self);

/* With the offsets and the subject of the edits; and as it was opened. */
EntRecording *ent_document_recording (EntDocument *self);
EntRecording *ent_document_original (EntDocument *self);

/* Change these in place, then commit them as a step that can be undone. Undoing replaces both. */
EntSettings *ent_document_options (EntDocument *self);
EntEdits *ent_document_edits (EntDocument *self);
void ent_document_commit (EntDocument *self);

/* Commits in a row from one control, such as a slider, make one step until that is ended. */
void ent_document_commit_from (EntDocument *self, gconstpointer control);
void ent_document_end_step (EntDocument *self);

/* -1 steps undo, and 1 redoes. */
gboolean ent_document_can_move (EntDocument *self, int steps);
void ent_document_move (EntDocument *self, int steps);

/* See EntNotes. */
const char *ent_document_view (EntDocument *self);
void ent_document_set_view (EntDocument *self, const char *view);

void ent_document_set_span (EntDocument *self, EntSpan span);

/* Whether the channels suit the analysis, or the analyst has named some for it. */
gboolean ent_document_offers (EntDocument *self, const EntAnalysis *analysis);

/* Only steps, breaths and the one analysis that is watched are kept up to date. */
void ent_document_watch (EntDocument *self, const EntAnalysis *analysis);
const EntAnalysis *ent_document_watched (EntDocument *self);
gboolean ent_document_follows (EntDocument *self, const EntAnalysis *analysis);

/* A run that is under way, or NULL. */
EntRun *ent_document_running (EntDocument *self);

/* Stopping cancels the runs. They start again with the next change. */
void ent_document_set_stopped (EntDocument *self, gboolean stopped);
gboolean ent_document_is_stopped (EntDocument *self);

/* Every analysis, in the order for people: the main result first. Free the list only. */
GList *ent_document_list_analyses (void);

/* The last run that ended, or NULL. It may be for earlier choices. */
EntRun *ent_document_latest (EntDocument *self, const EntAnalysis *analysis);
gboolean ent_document_is_current (EntDocument *self, const EntAnalysis *analysis);

/* A run for the present choices: the latest if it is that, or else one yet to be performed. */
EntRun *ent_document_request (EntDocument *self, const EntAnalysis *analysis);

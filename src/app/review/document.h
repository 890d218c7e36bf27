/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/review/run.h"

/* A recording under review: the analyst's choices, and results that keep up with them. Its signals:
 *   changed         a choice has changed, or a run has ended
 *   warning (text)  the choices could not be saved */
#define ENT_TYPE_DOCUMENT (ent_document_get_type ())
G_DECLARE_FINAL_TYPE (EntDocument, ent_document, ENT, DOCUMENT, GObject)

/* The options of every analysis, at their defaults. */
EntSettings *ent_document_new_options (void);

/* Starts analysing. Changes to the options are saved in the session's notes if `keep_notes`. */
EntDocument *ent_document_new (EntRecording *recording, const EntSettings *options,
                               gboolean keep_notes);

/* Cancels the analyses, and saves what is unsaved. */
void ent_document_close (EntDocument *self);

EntRecording *ent_document_recording (EntDocument *self);

/* Change the options in place, then commit them. */
EntSettings *ent_document_options (EntDocument *self);
void ent_document_commit (EntDocument *self);

void ent_document_set_span (EntDocument *self, EntSpan span);

/* Every analysis, in the order for people: the main result first. Free the list only. */
GList *ent_document_list_analyses (void);

/* The last run that ended, or NULL. It may be for earlier choices. */
EntRun *ent_document_latest (EntDocument *self, const EntAnalysis *analysis);
gboolean ent_document_is_current (EntDocument *self, const EntAnalysis *analysis);

/* A run for the present choices: the latest if it is that, or else one yet to be performed. */
EntRun *ent_document_request (EntDocument *self, const EntAnalysis *analysis);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/analysis.h"
#include "session/notes.h"

/* One analysis with its own copy of the choices, so that a worker can run it. Once it has run, it
 * holds either a result or an error and no longer changes. */
typedef struct {
  const EntAnalysis *analysis;
  EntWorkspace *workspace;
  EntSettings *options;
  EntEdits *edits;
  EntSpan span;
  int progress;    /* per mille; read it atomically */
  double duration; /* the seconds that it took */
  EntResult *result;
  GPtrArray *blocks; /* what a report on the result says: see report/content.h */
  GError *error;
} EntRun;

EntRun *ent_run_new (const EntAnalysis *analysis, EntWorkspace *workspace, const EntNotes *notes,
                     EntSpan span);
EntRun *ent_run_ref (EntRun *run);
void ent_run_unref (EntRun *run);

/* Does nothing if it has run already. */
void ent_run_perform (EntRun *run, GCancellable *cancellable);

/* Whether these choices are the same, as far as its analysis is concerned. */
gboolean ent_run_answers (const EntRun *run, const EntNotes *notes, EntSpan span);

/* Whether `a` and `b` assign the same to each option that `among` knows. */
gboolean ent_options_agree (const EntSettings *among, const EntSettings *a, const EntSettings *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntRun, ent_run_unref)

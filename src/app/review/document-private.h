/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/review/document.h"
#include "app/review/history.h"

/* Shared by document.c, which keeps the choices, and document-runs.c, which keeps the results up
 * with them. */

typedef struct _Analysing Analysing;

struct _EntDocument {
  GObject parent_instance;
  EntRecording *original;
  EntRecording *recording;
  EntEdits *revised_by;
  EntWorkspace *workspace;
  EntNotes *notes;
  EntHistory *history;
  EntSaver *saver;
  EntSpan span;

  GHashTable *latest; /* EntAnalysis → EntRun */
  const EntAnalysis *watched;
  Analysing *quick; /* NULL while idle */
  Analysing *slow;
  gboolean held;     /* until the signals have been drawn */
  guint rest_source; /* while the choices keep changing */
  gboolean stopped;
  gboolean closed;
};

/* Asks for the first runs. Their workers start once the window has nothing left to draw. */
void ent_document_begin_runs (EntDocument *self);

/* Starts the runs that are due, and emits "changed". */
void ent_document_advance (EntDocument *self);

/* Slow analyses now wait until the choices stop changing. */
void ent_document_await_rest (EntDocument *self);

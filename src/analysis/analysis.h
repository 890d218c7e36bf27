/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "analysis/result.h"
#include "core/settings.h"

/* A recording, and what analyses have already read from it and worked out. Keeping one between runs
 * is what lets results follow a slider. Threads may share it. */
typedef struct _EntWorkspace EntWorkspace;

EntWorkspace *ent_workspace_new (EntRecording *recording);
EntWorkspace *ent_workspace_ref (EntWorkspace *workspace);
void ent_workspace_unref (EntWorkspace *workspace);

/* One run of an analysis. */
typedef struct {
  EntWorkspace *workspace;
  const EntSettings *options;
  EntSpan span;              /* ENT_SPAN_ALL for the whole recording */
  GCancellable *cancellable; /* or NULL */
  /* Or NULL. The workspace's recording must be the one that ent_recording_revise() made of them. */
  const EntEdits *edits;
  int *progress; /* or NULL: becomes the per mille done, for another thread to read atomically */
  struct {
    double before;
    double after;
  } elsewhere; /* the shares of the progress that belong to other work: see ent_job_part() */
} EntJob;

/* Says how far the job has got, from 0 to 1, and fails if it has been cancelled. */
gboolean ent_job_advance (const EntJob *job, double fraction, GError **error);

/* The same job, for work whose progress from 0 to 1 fills only this part of the job's. */
EntJob ent_job_part (const EntJob *job, double from, double to);

/* A row of the table of analyses. */
typedef struct {
  const char *id;
  const char *title; /* title and summary are marked with N_() */
  const char *summary;
  const EntSettingSpec *options[6]; /* lists of options, which analyses may share */
  gboolean (*run) (const EntJob *job, EntResult *result, GError **error);
  /* Whether the recording has channels that it could work on, at a glance. NULL if any will do. */
  gboolean (*suits) (const EntRecording *recording);
  gboolean ignores_exclusions; /* it judges the recording as it was made */
  /* Or NULL. Makes a study's result of those of its subjects (EntParticipant): see study.h. The job
   * has the study's options and no workspace. */
  gboolean (*combine) (const GPtrArray *subjects, const EntJob *job, EntResult *result,
                       GError **error);
} EntAnalysis;

/* Ends with NULL. */
const EntAnalysis *const *ent_analyses (void);
const EntAnalysis *ent_analysis_find (const char *id);

/* The analysis's options, at their defaults. A job may carry more options than these. */
EntSettings *ent_analysis_new_options (const EntAnalysis *analysis);

/* Fails with ENT_ERROR_INPUT if the recording lacks the channels or the span. A signal in which
 * nothing can be found is no failure: the result then says why its values are unknown. */
EntResult *ent_analysis_run (const EntAnalysis *analysis, const EntJob *job, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntWorkspace, ent_workspace_unref)

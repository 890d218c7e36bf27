/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/study.h"

/* A study, or its export, in a worker. `owner` is a GObject. */

typedef struct {
  const EntAnalysis *analysis;
  GStrv paths;
  EntSettings *options;
  GCancellable *cancellable;
  int done; /* recordings; read it atomically */
  /* Once it has finished, either the error or the others. */
  GError *error;
  EntResult *result;
  GPtrArray *blocks;
} EntStudyTask;

/* Returns a reference. `finished` gets the task, and is called for a cancelled one too. */
EntStudyTask *ent_study_task_start (const EntAnalysis *analysis, const char *const *paths,
                                    const EntSettings *options,
                                    void (*finished) (gpointer owner, EntStudyTask *task),
                                    gpointer owner);
void ent_study_task_unref (EntStudyTask *task);

typedef enum {
  ENT_STUDY_REPORT, /* a file; a name without an ending gets ".pdf" */
  ENT_STUDY_TABLES, /* these go to a folder */
  ENT_STUDY_FIGURES_SVG,
  ENT_STUDY_FIGURES_PNG,
} EntStudyOutput;

/* `error` is NULL if all was written. */
typedef void (*EntStudyExported) (gpointer owner, const char *path, const GError *error);

void ent_study_export (EntResult *result, EntStudyOutput output, const char *path,
                       EntStudyExported exported, gpointer owner);

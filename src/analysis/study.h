/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/analysis.h"
#include "session/catalogue.h"

/* One analysis over many recordings, each with its own saved choices and edits. */

typedef struct {
  char *name;       /* of its file, with as much of the folder as tells it from the others */
  char *start_time; /* ISO 8601, or NULL */
  gboolean simulated;
  EntResult *result; /* without its recording and its traces, so that it is small */
} EntMember;

typedef struct {
  char *name;
  gboolean coded;     /* otherwise it is one recording without a code, and named after that */
  GPtrArray *members; /* of EntMember, oldest first */
} EntParticipant;

typedef struct {
  const EntAnalysis *analysis; /* one that can combine */
  const char *const *paths;    /* files, and folders of sessions */
  const EntSettings *options;  /* from ent_study_new_options(); they outrank the saved ones */
  gboolean ignore_notes;
  GCancellable *cancellable; /* or NULL */
  /* Or NULL. Called before each recording is opened. */
  void (*progress) (guint done, guint total, const char *name, gpointer data);
  gpointer data;
} EntStudy;

EntSettings *ent_study_new_options (const EntAnalysis *analysis);

/* Opens one recording at a time. One that cannot be used becomes a row of `failures` and a warning.
 * Fails if that leaves none. */
EntResult *ent_study_run (const EntStudy *study, GError **error);

/* The ids of the analyses that can combine and suit the recording, or with NULL any, between
 * spaces. */
char *ent_study_kinds (const EntRecording *recording);

/* A catalogue that also reads importable files, and knows which studies suit each entry. */
EntCatalogue *ent_study_catalogue_new (void);

/* Adds what every study says of its subjects' recordings: a table of them, and their parameters,
 * methods and warnings. */
void ent_study_describe (const GPtrArray *subjects, EntResult *result);

/* Adds a copy of a number, text or flag. */
EntItem *ent_item_add_copy (EntItem *group, const EntItem *item);

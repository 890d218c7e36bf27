/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"

/* docs/robustness.md describes the targets and their inputs. */

/* Begins each part of an input. Unlike a length, it survives insertions. */
#define FUZZ_PART "<@>"

typedef struct {
  const guint8 *data;
  gsize size;
} FuzzBytes;

typedef struct _FuzzTarget FuzzTarget;

struct _FuzzTarget {
  const char *name;
  /* Aborts if an invariant is broken. Returns whether the input was taken, as seeds must be. */
  gboolean (*run) (const FuzzTarget *target, FuzzBytes input);
  const char *modules; /* the modules that it plays, as "a|b" */
};

/* Ends with one whose name is NULL. */
extern const FuzzTarget fuzz_targets[];

/* Makes warnings fatal, and moves the user's folders into one that goes when the program ends. */
void fuzz_init (void);

/* Runs the target, and removes the files that it made. */
gboolean fuzz_run (const FuzzTarget *target, FuzzBytes input);

/* Takes what comes before the separator off the front, or everything if there is none. */
FuzzBytes fuzz_cut (FuzzBytes *bytes, const char *separator);
char *fuzz_cut_text (FuzzBytes *bytes, const char *separator);

/* The path of a file in the target's own folder, which the second writes too. */
char *fuzz_path (const char *name);
char *fuzz_write (const char *name, FuzzBytes contents);

/* Asserts that there is a result or else an error fit to be shown. Returns `succeeded`. */
gboolean fuzz_check_outcome (gboolean succeeded, const GError *error);

/* These assert what the headers of core/ promise. */
void fuzz_check_text (const char *text);
void fuzz_check_samples (const EntStream *stream);
void fuzz_check_recording (const EntRecording *recording);

/* Each file says what its input is. */
gboolean fuzz_wire (const FuzzTarget *target, FuzzBytes input);
gboolean fuzz_import (const FuzzTarget *target, FuzzBytes input);
gboolean fuzz_journal (const FuzzTarget *target, FuzzBytes input);
gboolean fuzz_notes (const FuzzTarget *target, FuzzBytes input);
gboolean fuzz_documents (const FuzzTarget *target, FuzzBytes input);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "core/recording.h"
#include "core/settings.h"

/* What a list of recordings shows of each. No samples of a session are read for it, and it is kept
 * in the user's cache folder until the file or its analysis file changes. */

/* From the best to the worst. */
typedef enum {
  ENT_ENTRY_SOUND,
  ENT_ENTRY_FLAWED,
  ENT_ENTRY_INTERRUPTED, /* `path` is that of its journal */
  ENT_ENTRY_UNREADABLE,
} EntEntryState;

/* Read-only. A text that is unknown is empty. */
typedef struct {
  char *path; /* absolute */
  char *stamp;
  char *session_id;
  char *subject;
  char *start_time; /* ISO 8601 */
  char *modules;    /* "flow, trigno" */
  char *kinds;      /* of study that suit it, between spaces */
  char *quality;    /* in a few words, or why it cannot be read */
  double duration;  /* NaN if it cannot be read */
  guint n_trials;
  gboolean simulated;
  EntEntryState state;
} EntEntry;

EntEntry *ent_entry_ref (EntEntry *entry);
void ent_entry_unref (EntEntry *entry);

/* "2026-03-01 14:05", as the clock on the wall read then. */
char *ent_entry_date (const EntEntry *entry);

/* Whether each word, in any case, is in its file name, subject, date, modules or quality. */
gboolean ent_entry_matches (const EntEntry *entry, const char *query);

/* A new array of absolute paths: the files among `roots`, and the sessions and the journals of
 * interrupted recordings in and below the folders among them. `folders`, if not NULL, gains a copy
 * of each folder that was searched. */
GPtrArray *ent_catalogue_find (const char *const *roots, GPtrArray *folders);
gboolean ent_catalogue_is_journal (const char *path);

typedef struct _EntCatalogue EntCatalogue;

typedef EntRecording *(*EntOpenFunc) (const char *path, const EntSettings *options,
                                      GCancellable *cancellable, GError **error);

/* An entry's `kinds`; with NULL, all that there are. */
typedef char *(*EntKindsFunc) (const EntRecording *recording);

/* It does no work until it is asked. One thread at a time may use it. */
EntCatalogue *ent_catalogue_new (EntOpenFunc open, EntKindsFunc kinds);
EntCatalogue *ent_catalogue_ref (EntCatalogue *catalogue);
void ent_catalogue_unref (EntCatalogue *catalogue);

/* A new reference. It is the same entry as before if the file has not changed. */
EntEntry *ent_catalogue_look_up (EntCatalogue *catalogue, const char *path,
                                 GCancellable *cancellable);

/* Failing costs only time at the next start, so it does not fail. */
void ent_catalogue_save (EntCatalogue *catalogue);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntEntry, ent_entry_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntCatalogue, ent_catalogue_unref)

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "session/journal-format.h"

/* Appends records to a journal. Any thread may add one; a thread of its own writes and syncs. */
typedef struct _EntJournal EntJournal;

/* Fails if the file exists. Holds a lock on it, so that nobody recovers a running recording. */
EntJournal *ent_journal_create (const char *path, GError **error);

void ent_journal_add_block (EntJournal *journal, const EntBlockHeader *header, const float *rows);

/* Consumes a floating `facts`. */
void ent_journal_add_facts (EntJournal *journal, EntRecordType type, GVariant *facts);

/* Bytes added so far. */
guint64 ent_journal_size (EntJournal *journal);

/* Fails if a write or a sync has failed. */
gboolean ent_journal_check (EntJournal *journal, GError **error);

/* Writes and syncs all that was added, and ends the thread. The lock is still held. */
gboolean ent_journal_close (EntJournal *journal, GError **error);
void ent_journal_free (EntJournal *journal);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntJournal, ent_journal_free)

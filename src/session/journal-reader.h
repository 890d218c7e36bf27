/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "session/journal-format.h"

/* Either function may be NULL. */
typedef struct {
  /* `rows` is valid during the call. */
  void (*block) (const EntBlockHeader *header, const float *rows, gpointer user_data);
  /* Once for each record, though the journal holds it twice. */
  void (*facts) (EntRecordType type, GVariantDict *facts, gpointer user_data);
  /* Nobody will read it again, so what has been read need not stay in the cache. */
  gboolean is_last;
} EntJournalVisitor;

typedef struct {
  guint64 n_records;
  guint64 damaged_bytes; /* between intact records */
  guint64 tail_bytes;    /* after the last intact one: usually a record that a crash cut off */
} EntJournalHealth;

/* A longer tail is more than the one record that a crash cuts off. */
#define ENT_JOURNAL_LONGEST_TORN_END (70 << 10)

/* Visits every intact record in order, in constant memory. Fails only if the disk does. */
gboolean ent_journal_read (const char *path, const EntJournalVisitor *visitor, gpointer user_data,
                           EntJournalHealth *health, GError **error);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/timeline.h"

/* What the steps of ent_timeline_mend() share. */

/* How many rows something happened to, and the line of the first. */
typedef struct {
  guint count;
  guint line;
} EntRowCount;

static inline void
ent_timeline_note (EntRowCount *count, const EntTimeline *timeline, gsize index)
{
  if (count->count++ == 0)
    count->line = ent_table_line (timeline->table, timeline->rows[index]);
}

static inline void
ent_timeline_put (EntTimeline *timeline, gsize index, double time, guint row)
{
  timeline->times[index] = time;
  timeline->rows[index] = row;
}

gboolean ent_timeline_same_values (const EntTimeline *timeline, gsize a, gsize b);
void ent_timeline_warn_of_copies (EntRowCount copies, EntRecording *recording);

/* Gives each row a time of its own, where they are in order but some share one. */
void ent_timeline_separate_repeats (EntTimeline *timeline, EntRecording *recording);

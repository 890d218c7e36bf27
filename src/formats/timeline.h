/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/table.h"

/* When the rows of a table were sampled: row rows[i] at times[i]. */
typedef struct {
  const EntTable *table;
  double *times;
  guint *rows;
  gsize count;
} EntTimeline;

/* One entry for each row, in the order of the file. The caller fills in the times. */
gboolean ent_timeline_init (EntTimeline *timeline, const EntTable *table, GError **error);
void ent_timeline_clear (EntTimeline *timeline);

/* Makes the times rise strictly, and warns of everything that it had to change. */
gboolean ent_timeline_mend (EntTimeline *timeline, EntRecording *recording, GError **error);

/* The values of these columns (of guint), a row for each time. */
double *ent_timeline_gather (const EntTimeline *timeline, const GArray *columns, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntTimeline, ent_timeline_clear)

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

/* Gives the stream the timeline's samples, and takes its times. Channel c reads columns[c] of the
 * table when it is asked to, or NaN if there is no such column. The table may be freed, once
 * ent_grid_settle() has passed its values. */
void ent_timeline_fill_stream (EntTimeline *timeline, const guint *columns, EntStream *stream);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntTimeline, ent_timeline_clear)

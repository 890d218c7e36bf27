/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/timeline.h"

/* How the rows of a table were timed. */
typedef struct {
  int time;    /* the column of times, or -1 */
  int counter; /* the column that counts the rows, or -1 */
  double rate; /* from --rate or the banner, or NaN */
} EntTiming;

/* Finds the time of each row, from a time column or else from a rate. */
gboolean ent_timing_read (EntTiming *timing, EntTimeline *timeline, const EntSettings *options,
                          EntRecording *recording, GError **error);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/timeline.h"

/* Turns the numbers of a time column, which `timeline` holds, into seconds. Dates count from the
 * first row and give the recording its start time. `rate` is the stated rate, or NaN. */
gboolean ent_time_numbers_to_seconds (EntTimeline *timeline, const EntTableColumn *column,
                                      double rate, const EntSettings *options,
                                      EntRecording *recording, GError **error);

/* The same for a column of dates, clock times or durations. `dates` is the column that holds the
 * dates for a column of clock times, or -1. */
void ent_time_moments_to_seconds (EntTimeline *timeline, const EntTableColumn *column, int dates,
                                  EntRecording *recording);

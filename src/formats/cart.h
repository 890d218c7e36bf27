/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/cart-words.h"
#include "formats/timeline.h"

/* The steps from a table of gas exchange to a recording. */

/* A channel in the making, with a value for each entry of the timeline. */
typedef struct {
  EntChannel *channel;
  double *values;
  EntCartMeaning meaning;
} EntCartColumn;

/* Adds the stream, the phases and the markers, and what the file says of subject and room. */
gboolean ent_cart_import (const EntImport *import, EntTimeline *timeline, int time_column,
                          EntRecording *recording, GError **error);

/* The inspired gas that the margin states, in per cent, or NaN. */
typedef struct {
  double o2;
  double co2;
} EntInspired;

/* Reads subject, room and start time from the margin, and from columns that never change. */
EntInspired ent_cart_read_facts (const EntTable *table, const EntSettings *options,
                                 EntRecording *recording);

/* Gives the best column of each quantity its kind and unit, and takes the meaning from the rest. */
void ent_cart_choose_columns (GArray *columns, gsize count, EntRecording *recording);

/* The phases and markers of the table, for a recording that has its stream. */
void ent_cart_add_marks (const EntTimeline *timeline, EntRecording *recording);

/* Ends the last phase, and starts one that lasts to the end of the recording unless `phase` is
 * NULL.
 */
void ent_cart_start_phase (EntRecording *recording, double time, const char *phase);

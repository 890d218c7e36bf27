/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/plot/pen.h"
#include "app/plot/timeline.h"

/* Strips stacked on one time axis. Emits "threshold-dragged" with the value under the pointer. */
#define ENT_TYPE_STRIP_CHART (ent_strip_chart_get_type ())
G_DECLARE_FINAL_TYPE (EntStripChart, ent_strip_chart, ENT, STRIP_CHART, GtkWidget)

EntTimeline *ent_strip_chart_timeline (EntStripChart *self);

/* Keeps a reference to the array. Call it again after changing a strip. */
void ent_strip_chart_set_strips (EntStripChart *self, GPtrArray *strips);
GPtrArray *ent_strip_chart_strips (EntStripChart *self);

/* Markers and trials, as arrays of EntMark that may be NULL. Call it again after adding one. */
void ent_strip_chart_set_marks (EntStripChart *self, GArray *markers, GArray *trials);

/* Spans to hatch, as an array of EntSpan, which is copied. */
void ent_strip_chart_set_excluded (EntStripChart *self, GArray *spans);

/* A span that is being chosen; NaN for none. */
void ent_strip_chart_select (EntStripChart *self, EntSpan span);

/* The time whose values are shown; NaN for none, and read as that while it is out of sight. */
void ent_strip_chart_set_cursor (EntStripChart *self, double time);
double ent_strip_chart_cursor (EntStripChart *self);

/* Marks the strip that keys work on, and scrolls to it. -1 marks none. */
void ent_strip_chart_focus_strip (EntStripChart *self, int index);

/* Shows the `length` seconds up to `now`. The axis counts from `origin`, or back from the right
 * edge if that is NaN. */
void ent_strip_chart_follow (EntStripChart *self, double now, double length, double origin);

/* Where x falls across the signals: 0 at their left edge, 1 at their right. */
double ent_strip_chart_share_at (EntStripChart *self, double x);

double ent_strip_chart_time_at (EntStripChart *self, double x);

/* The strip at a height, if there is one. */
gboolean ent_strip_chart_lane_at (EntStripChart *self, double y, EntLane *lane);

/* Scrolls by a number of strips. */
void ent_strip_chart_scroll (EntStripChart *self, double strips);

/* Keeps the vertical scales still, so that a dragged line stays under the pointer. */
void ent_strip_chart_hold_scales (EntStripChart *self, gboolean hold);

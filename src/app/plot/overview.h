/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/plot/strip.h"
#include "app/plot/timeline.h"

/* The whole recording in small, with the part on show framed. Clicking or dragging moves that. */
#define ENT_TYPE_OVERVIEW (ent_overview_get_type ())
G_DECLARE_FINAL_TYPE (EntOverview, ent_overview, ENT, OVERVIEW, GtkWidget)

/* Call once. */
void ent_overview_set_timeline (EntOverview *self, EntTimeline *timeline);

/* The signal to draw, or NULL. */
void ent_overview_set_curve (EntOverview *self, const EntCurve *curve);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "analysis/result.h"

/* A chart. It is drawn in a worker, and only while it is in sight. Its signal:
 *   rule-moved (option, value)  a rule that names an option was dragged to this value */
#define ENT_TYPE_CHART_VIEW (ent_chart_view_get_type ())
G_DECLARE_FINAL_TYPE (EntChartView, ent_chart_view, ENT, CHART_VIEW, GtkWidget)

/* An `enlarged` one has larger type and fills its place. The title is left to the caller. */
GtkWidget *ent_chart_view_new (gboolean enlarged);

/* `result` owns the chart. The earlier picture stays until the new one is ready. */
void ent_chart_view_show (EntChartView *self, EntResult *result, const EntChart *chart);

/* Whether the picture is that of the present chart. */
gboolean ent_chart_view_is_drawn (EntChartView *self);

/* The place of the rule for an option, in the picture. FALSE if that has none. */
gboolean ent_chart_view_locate_rule (EntChartView *self, const char *option,
                                     graphene_point_t *place);

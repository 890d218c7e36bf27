/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/plot/strip-chart.h"
#include "app/review/document.h"

/* One document's strips, controls and results. */
#define ENT_TYPE_WORKBENCH (ent_workbench_get_type ())
G_DECLARE_FINAL_TYPE (EntWorkbench, ent_workbench, ENT, WORKBENCH, AdwBin)

GtkWidget *ent_workbench_new (EntDocument *document, const char *title);
EntStripChart *ent_workbench_chart (EntWorkbench *self);

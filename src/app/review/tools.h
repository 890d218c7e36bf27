/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/plot/strip-chart.h"
#include "app/review/document.h"

/* Lets the pointer and the keyboard edit a document on its strips. What the tool in hand does not
 * use is left to plot/navigation.h. */
typedef enum {
  ENT_TOOL_MOVE,
  ENT_TOOL_EVENTS,
  ENT_TOOL_EXCLUDE,
  ENT_TOOL_TRIAL,
} EntTool;

typedef struct _EntTools EntTools;

/* The chart owns the result. */
EntTools *ent_tools_attach (EntStripChart *chart, EntDocument *document);
void ent_tools_choose (EntTools *tools, EntTool tool);

/* How to use it, or NULL if that goes without saying. */
const char *ent_tool_hint (EntTool tool);

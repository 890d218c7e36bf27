/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <cairo.h>

#include "analysis/chart.h"
#include "report/range.h"

/* Where a rule that can be dragged was drawn. */
typedef struct {
  const EntRule *rule;
  cairo_rectangle_t area; /* that of its plot */
  EntRange range;         /* of x across that */
} EntRuleHandle;

typedef struct {
  gboolean dark;     /* for a dark background; the chart paints none itself */
  double font_size;  /* in the units of the Cairo context; lines and markers scale with it */
  gboolean untitled; /* the title is shown elsewhere */
  GArray *handles;   /* or NULL: gets an EntRuleHandle for each rule that names an option */
} EntChartLook;

/* Draws title, axes, series and legend, but not the caption, into (0, 0, width, height). */
void ent_chart_draw (const EntChart *chart, cairo_t *cr, double width, double height,
                     const EntChartLook *look);

/* The height that suits a chart of this width. */
double ent_chart_height (const EntChart *chart, double width, double font_size);

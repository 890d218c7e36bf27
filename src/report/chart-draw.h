/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <cairo.h>

#include "analysis/chart.h"

typedef struct {
  gboolean dark;    /* for a dark background; the chart paints none itself */
  double font_size; /* in the units of the Cairo context; lines and markers scale with it */
} EntChartLook;

/* Draws title, axes, series and legend, but not the caption, into (0, 0, width, height). */
void ent_chart_draw (const EntChart *chart, cairo_t *cr, double width, double height,
                     const EntChartLook *look);

/* The height that suits a chart of this width. */
double ent_chart_height (const EntChart *chart, double width, double font_size);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "report/chart-draw.h"
#include "report/type.h"

/* The height of a line of text, in units of the font size. */
#define ENT_CHART_LINE 1.35

typedef struct {
  double min;
  double max;
} EntRange;

typedef struct {
  double x;
  double y;
} EntPoint;

/* One chart being drawn. */
typedef struct {
  const EntChart *chart;
  cairo_t *cr;
  EntTypesetter *context;
  gboolean dark;
  double em;
  EntColor ink;
  EntColor soft_ink;
  cairo_rectangle_t area; /* what is still free; in the end, where the data goes */
  EntRange x;
  EntRange y;
} EntPlot;

/* chart-scale.c */

/* Sets the ranges. FALSE if the chart holds nothing that can be drawn. */
gboolean ent_plot_fit (EntPlot *plot);

/* From 0 at the minimum to 1 at the maximum, and bounded beyond. */
double ent_range_fraction (EntRange range, double value);

EntPoint ent_plot_point (const EntPlot *plot, double x, double y);

/* In the units of x. */
double ent_plot_bar_width (const EntPlot *plot, const EntSeries *series);

/* chart-axes.c: each draws grid and labels, and leaves `area` to the data. */
void ent_plot_draw_axes (EntPlot *plot);
void ent_plot_draw_dial (EntPlot *plot);

/* chart-series.c */
void ent_plot_draw_series (const EntPlot *plot, guint index);
void ent_plot_draw_swatch (const EntPlot *plot, guint index, EntPoint left, double width);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "report/chart-draw.h"
#include "report/type.h"

/* Lengths are in units of the font size. */
#define ENT_CHART_LINE 1.35 /* the height of a line of text */
#define ENT_CHART_SMALL 0.9 /* the size of labels */
#define ENT_TICK_LENGTH 0.3
#define ENT_LABEL_GAP 0.45

#define ENT_GRID_ALPHA 0.12
#define ENT_AXIS_ALPHA 0.55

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
  EntRange y2;
  gboolean has_y2;
  EntRange z;
} EntPlot;

/* chart-scale.c */

/* Sets the ranges. FALSE if the chart holds nothing that can be drawn. */
gboolean ent_plot_fit (EntPlot *plot);

EntPoint ent_plot_point (const EntPlot *plot, double x, double y);

/* In the units of x. */
double ent_plot_bar_width (const EntPlot *plot, const EntSeries *series);

/* chart-axes.c and chart-dial.c: each draws grid and labels, and leaves `area` to the data. */
void ent_plot_draw_axes (EntPlot *plot);
void ent_plot_draw_dial (EntPlot *plot);

void ent_plot_stroke_hairlines (const EntPlot *plot, double alpha);

/* Takes its room from the bottom of the area. */
void ent_plot_draw_x_title (EntPlot *plot, const char *text, double indent);

/* chart-ticks.c */

typedef struct {
  double value;
  PangoLayout *label;
} EntTick;

GArray *ent_plot_ticks_new (void);

/* `widest` is the room for the label, or 0 if that has no limit. */
void ent_plot_add_tick (const EntPlot *plot, GArray *ticks, double value, const char *text,
                        double widest);

/* At most `most` ticks: round numbers or, if there are any, categories. */
GArray *ent_plot_make_ticks (const EntPlot *plot, GStrv categories, EntRange range, double most,
                             double widest);

double ent_ticks_widest_label (const GArray *ticks);

/* chart-marks.c */
gboolean ent_plot_has_mark_labels (const EntPlot *plot);
void ent_plot_draw_shades (const EntPlot *plot);

/* With the labels of rules and shades, in a line above the area. */
void ent_plot_draw_rules (const EntPlot *plot, GArray *handles);

/* chart-heat.c */
void ent_plot_draw_heat_map (const EntPlot *plot);
void ent_plot_draw_colour_bar (const EntPlot *plot, cairo_rectangle_t bar);

/* chart-series.c */
void ent_plot_draw_series (const EntPlot *plot, guint index);
void ent_plot_draw_swatch (const EntPlot *plot, guint index, EntPoint left, double width);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* What a chart shows. report/chart-draw.h decides how it looks. */

typedef enum {
  ENT_CHART_XY,
  ENT_CHART_POLAR, /* x is a phase from 0 to 1, clockwise from the top; y is the radius */
} EntChartType;

typedef enum {
  ENT_SERIES_LINE, /* broken at NaN */
  ENT_SERIES_POINTS,
  ENT_SERIES_BARS,  /* centred on x, as wide as the least distance between two of them */
  ENT_SERIES_LEVEL, /* a dashed line across the chart at each y; in a polar chart, an arrow */
  ENT_SERIES_BAND,  /* a line, shaded from y − spread to y + spread */
} EntSeriesStyle;

typedef struct {
  EntSeriesStyle style;
  char *label; /* in the legend; NULL for none */
  gsize count;
  double *x;
  double *y;
  double *spread; /* only for a band */
} EntSeries;

typedef struct {
  char *label; /* with its unit: "Time (s)" */
  double min;  /* NaN to fit the data */
  double max;
  GStrv categories; /* names for the positions 0, 1, 2, …, or NULL */
} EntAxis;

typedef struct {
  EntChartType type;
  char *title;
  char *caption; /* how to read it, or NULL */
  gboolean wide; /* a time course that wants the whole width of a page */
  EntAxis x;
  EntAxis y;
  GPtrArray *series; /* of EntSeries */
} EntChart;

EntChart *ent_chart_new (EntChartType type, const char *title);
void ent_chart_free (EntChart *chart);

void ent_chart_label_axes (EntChart *chart, const char *x_label, const char *y_label);

/* Copies the arrays. */
void ent_chart_add_series (EntChart *chart, EntSeriesStyle style, const char *label,
                           const double *x, const double *y, gsize count);

void ent_chart_add_band (EntChart *chart, const char *label, const double *x, const double *y,
                         const double *spread, gsize count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntChart, ent_chart_free)

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* What a chart shows. report/chart-draw.h decides how it looks. */

typedef enum {
  ENT_CHART_XY,
  ENT_CHART_POLAR, /* x is a phase from 0 to 1, clockwise from the top; y is the radius */
  ENT_CHART_GRID,  /* only a title and a caption for its `panels` */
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
  gboolean right; /* read against the axis `y2` */
} EntSeries;

typedef struct {
  char *label; /* with its unit: "Time (s)" */
  double min;  /* NaN to fit the data */
  double max;
  GStrv categories;     /* names for the positions 0, 1, 2, …, or NULL */
  gboolean logarithmic; /* values that are not above 0 count as missing */
} EntAxis;

/* A vertical line, such as a threshold. */
typedef struct {
  double x;
  char *label;        /* or NULL */
  const char *option; /* the analysis option that dragging it sets, or NULL; not copied */
  double scale;       /* the option's value is x times this, which starts as 1 */
} EntRule;

/* A shaded range of x, such as a phase of a test. */
typedef struct {
  double from;
  double to;
  char *label; /* or NULL */
} EntShade;

/* Equal cells that fill a rectangle, coloured by their values on the axis `z`. */
typedef struct {
  double left;
  double right;
  double bottom;
  double top;
  guint n_columns;
  guint n_rows;
  double *values; /* column after column, each from the bottom up; NaN stays blank */
} EntHeatMap;

typedef struct {
  EntChartType type;
  char *title;
  char *caption; /* how to read it, or NULL */
  gboolean wide; /* a time course that wants the whole width of a page */
  EntAxis x;
  EntAxis y;
  GPtrArray *series; /* of EntSeries */

  /* Only for ENT_CHART_XY. */
  EntAxis y2;       /* on the right, if a series is read against it */
  EntAxis z;        /* the colour bar of a heat map */
  GArray *rules;    /* of EntRule */
  GArray *shades;   /* of EntShade */
  EntHeatMap *heat; /* or NULL; the series are drawn over it */

  /* Only for ENT_CHART_GRID. */
  GPtrArray *panels; /* of EntChart, row after row */
  guint abreast;     /* 3 at first; a narrow place shows fewer */
} EntChart;

EntChart *ent_chart_new (EntChartType type, const char *title);
void ent_chart_free (EntChart *chart);

void ent_chart_label_axes (EntChart *chart, const char *x_label, const char *y_label);

/* Copies the arrays. The chart owns the new series. */
EntSeries *ent_chart_add_series (EntChart *chart, EntSeriesStyle style, const char *label,
                                 const double *x, const double *y, gsize count);

EntSeries *ent_chart_add_band (EntChart *chart, const char *label, const double *x, const double *y,
                               const double *spread, gsize count);

/* The rule that it returns is valid until the next is added. One at NaN is not drawn. */
EntRule *ent_chart_add_rule (EntChart *chart, double x, const char *label, const char *option);

void ent_chart_add_shade (EntChart *chart, double from, double to, const char *label);

/* Copies the map and its values. `label` names them, with their unit. */
void ent_chart_set_heat_map (EntChart *chart, const EntHeatMap *map, const char *label);

/* The grid owns the new chart. */
EntChart *ent_chart_add_panel (EntChart *grid, EntChartType type, const char *title);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntChart, ent_chart_free)

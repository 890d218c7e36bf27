/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Least-squares lines. Points with a NaN are left out; what cannot be fitted is NaN. */

/* Sums over the points so far. Start it as { 0 }. */
typedef struct {
  double count;
  double mean_x;
  double mean_y;
  double xx; /* about the means */
  double xy;
  double yy;
} EntLine;

void ent_line_add (EntLine *line, double x, double y);
double ent_line_slope (const EntLine *line);

/* Level if all the points share their x. */
double ent_line_at (const EntLine *line, double x);

/* Two lines that meet. */
typedef struct {
  double x; /* where they do */
  double y;
  double slope_below;
  double slope_above;
  double p_value; /* of the F test against one line */
  double first_x; /* the range of the points */
  double last_x;
} EntBend;

/* None is NaN. */
typedef struct {
  const double *x;
  const double *y;
  const double *weights;
  gsize count;
} EntPoints;

/* Each line gets at least `margin` of the points. */
EntBend ent_bend_fit (const EntPoints *points, gsize margin);

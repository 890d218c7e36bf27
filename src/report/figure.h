/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/chart.h"

/* A chart as a picture of its own, on a white ground. */

typedef enum {
  ENT_FIGURE_FITTING, /* whichever of the two suits the chart */
  ENT_FIGURE_COLUMN,  /* 85 mm wide */
  ENT_FIGURE_PAGE,    /* 170 mm wide */
} EntFigureWidth;

typedef struct {
  const EntChart *chart;
  gboolean simulated; /* to be marked so */
  EntFigureWidth width;
} EntFigure;

/* At 300 dots to the inch. */
GBytes *ent_figure_png (const EntFigure *figure, GError **error);

GBytes *ent_figure_svg (const EntFigure *figure, GError **error);

/* An <svg> element whose identifiers all begin with `prefix`, so that a page can hold several. */
char *ent_figure_svg_element (const EntFigure *figure, const char *prefix, GError **error);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "analysis/result.h"
#include "report/chart-draw.h"

/* A chart at one size, to be drawn in a worker. */
typedef struct {
  EntResult *result; /* a reference to what owns the chart */
  const EntChart *chart;
  int width;
  int height;
  int scale;
  EntChartLook look;
  GdkTexture *texture; /* once it is drawn; NULL if that failed */
} EntChartPicture;

/* A copy of `wanted`, with an array for `look.handles`. */
EntChartPicture *ent_chart_picture_new (const EntChartPicture *wanted);
EntChartPicture *ent_chart_picture_ref (EntChartPicture *picture);
void ent_chart_picture_unref (gpointer picture);

/* `data` is the picture. */
void ent_chart_picture_draw (gpointer data);

/* Either may be NULL. */
gboolean ent_chart_pictures_alike (const EntChartPicture *a, const EntChartPicture *b);

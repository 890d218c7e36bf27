/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "report/report.h"

/* One table or one figure of a result. */
typedef struct {
  EntResult *result;
  const EntItem *table; /* NULL for a figure */
  EntFigure figure;
} EntExcerpt;

/* Both work in a worker, and tell the outcome in the widget's window. A table is copied with tabs
 * between its cells, and a figure as PNG. */
void ent_excerpt_copy (const EntExcerpt *excerpt, GtkWidget *widget);
void ent_excerpt_save (const EntExcerpt *excerpt, const char *path, GtkWidget *widget);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Rows of numbers that may not fit the memory. They are kept in pages, each column by column. The
 * first pages stay in memory, and the others go to a file that has no name. */
typedef struct _EntGrid EntGrid;

EntGrid *ent_grid_new (guint width);
EntGrid *ent_grid_ref (EntGrid *grid);
void ent_grid_unref (EntGrid *grid);

/* In bytes, before the first row. */
void ent_grid_set_page_size (EntGrid *grid, gsize size);

gboolean ent_grid_append (EntGrid *grid, const double *row, GError **error);

/* For one thread, after the last row. They are quick near the last two places used in a column.
 * If the disk fails, values are NaN, and ent_grid_settle() says why. */
double ent_grid_get (EntGrid *grid, gsize row, guint column);
void ent_grid_set (EntGrid *grid, gsize row, guint column, double value);

/* Ends a series of those calls, and makes what was set readable. */
gboolean ent_grid_settle (EntGrid *grid, GError **error);

/* For any number of threads. */
gboolean ent_grid_read (const EntGrid *grid, guint column, gsize first, gsize count, double *values,
                        GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntGrid, ent_grid_unref)

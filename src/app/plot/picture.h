/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

/* Curves as pixel columns, ready to paint. The CPU and OpenGL both paint from this, by one rule: a
 * pixel takes the band's colour in proportion to how much of it the column's extent covers. */

#define ENT_PICTURE_SUBPIXELS 8

/* In subpixels from the top. An empty column has top == bottom. */
typedef struct {
  guint16 top;
  guint16 bottom;
} EntExtent;

typedef struct {
  GdkRGBA color;
  int first_row; /* the pixel rows that it touches */
  int end_row;
} EntBand;

typedef struct {
  int width; /* in device pixels */
  int height;
  GArray *bands;   /* of EntBand, in the order of painting */
  GArray *extents; /* of EntExtent: `width` for each band */
} EntPicture;

/* Where values go, in device pixels. */
typedef struct {
  double min;
  double max;
  double top; /* the row of `max` */
  double bottom;
  int scale; /* device pixels to a logical one */
} EntPlacement;

EntPicture *ent_picture_new (void);
void ent_picture_free (EntPicture *picture);

/* Empties the picture and gives it a size. */
void ent_picture_begin (EntPicture *picture, int width, int height);

/* Adds a curve from `width` columns; see core/columns.h. Add them from the top down. */
void ent_picture_add (EntPicture *picture, const float *low, const float *high,
                      const EntPlacement *placement, const GdkRGBA *color);

gboolean ent_picture_equal (const EntPicture *a, const EntPicture *b);

/* Paints the bands that lie within these rows on the CPU, over a transparent background. */
cairo_surface_t *ent_picture_paint (const EntPicture *picture, int first_row, int end_row);

/* Paints them all so, at the snapshot's origin. */
void ent_picture_snapshot (const EntPicture *picture, GtkSnapshot *snapshot, int scale);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntPicture, ent_picture_free)

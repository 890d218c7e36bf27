/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "report/chart-private.h"

#define DOTS_PER_EM 18 /* about 150 to the inch in print */
#define MOST_DOTS 2000 /* along a side */
#define BAR_STEPS 128

/* Cells from `first` to before `end`. */
typedef struct {
  guint first;
  guint end;
} Cells;

/* Evenly spaced colours of viridis (Smith and van der Walt, CC0). It grows lighter throughout, so
 * it also reads in grey. */
static guint32
heat_pixel (double fraction)
{
  static const guint32 stops[] = { 0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C,
                                   0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725 };
  const guint last = G_N_ELEMENTS (stops) - 1;
  double place = CLAMP (fraction, 0, 1) * last;
  guint below = MIN ((guint) place, last - 1);
  guint32 pixel = 0xFF000000;

  for (int shift = 0; shift < 24; shift += 8) {
    double low = stops[below] >> shift & 0xFF;
    double high = stops[below + 1] >> shift & 0xFF;

    pixel |= (guint32) round (low + (place - below) * (high - low)) << shift;
  }
  return pixel;
}

/* The cells that each of `n_dots` along an axis covers, of `count` that fill `extent`. */
static Cells *
map_dots (EntRange axis, int n_dots, EntRange extent, guint count)
{
  Cells *cells = g_new0 (Cells, n_dots);

  for (int i = 0; i < n_dots; i++) {
    double from = count * ent_range_fraction (extent, ent_range_value (axis, (double) i / n_dots));
    double to = count * ent_range_fraction (extent, ent_range_value (axis, (i + 1.0) / n_dots));
    double middle = (from + to) / 2;

    if (middle >= 0 && middle < count)
      cells[i] = (Cells){ (guint) CLAMP (round (from), 0, floor (middle)),
                          (guint) CLAMP (round (to), floor (middle) + 1, count) };
  }
  return cells;
}

static double
highest (const EntHeatMap *map, Cells columns, Cells rows)
{
  double most = NAN;

  for (gsize column = columns.first; column < columns.end; column++)
    for (gsize row = rows.first; row < rows.end; row++)
      most = fmax (most, map->values[column * map->n_rows + row]);
  return most;
}

/* Takes the image. */
static void
stretch_image (cairo_t *cr, cairo_surface_t *image, cairo_rectangle_t box)
{
  cairo_surface_mark_dirty (image);
  cairo_save (cr);
  cairo_rectangle (cr, box.x, box.y, box.width, box.height);
  cairo_translate (cr, box.x, box.y);
  cairo_scale (cr, box.width / cairo_image_surface_get_width (image),
               box.height / cairo_image_surface_get_height (image));
  cairo_clip (cr);
  cairo_set_source_surface (cr, image, 0, 0);
  cairo_paint (cr);
  cairo_restore (cr);
  cairo_surface_destroy (image);
}

/* A dot that covers several cells shows the highest, so no peak is lost. */
void
ent_plot_draw_heat_map (const EntPlot *plot)
{
  const EntHeatMap *map = plot->chart->heat;
  int width = (int) CLAMP (DOTS_PER_EM * plot->area.width / plot->em, 1, MOST_DOTS);
  int height = (int) CLAMP (DOTS_PER_EM * plot->area.height / plot->em, 1, MOST_DOTS);
  g_autofree Cells *columns =
      map_dots (plot->x, width, (EntRange){ map->left, map->right }, map->n_columns);
  g_autofree Cells *rows =
      map_dots (plot->y, height, (EntRange){ map->bottom, map->top }, map->n_rows);
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width, height);
  guint32 *pixels = (guint32 *) cairo_image_surface_get_data (image);

  for (int x = 0; x < width; x++)
    for (int y = 0; y < height; y++) {
      double value = highest (map, columns[x], rows[height - 1 - y]);

      if (!isnan (value))
        pixels[y * width + x] = heat_pixel (ent_range_fraction (plot->z, value));
    }
  stretch_image (plot->cr, image, plot->area);
}

void
ent_plot_draw_colour_bar (const EntPlot *plot, cairo_rectangle_t bar)
{
  const int width = BAR_STEPS / 8;

  if (!(bar.height > 0))
    return;

  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, width, BAR_STEPS);
  guint32 *pixels = (guint32 *) cairo_image_surface_get_data (image);

  for (int y = 0; y < BAR_STEPS; y++)
    for (int x = 0; x < width; x++)
      pixels[y * width + x] = heat_pixel (1 - (y + 0.5) / BAR_STEPS);
  stretch_image (plot->cr, image, bar);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/picture.h"

#include <math.h>

#define LINE_WIDTH 1.25

EntPicture *
ent_picture_new (void)
{
  EntPicture *picture = g_new0 (EntPicture, 1);

  picture->bands = g_array_new (FALSE, FALSE, sizeof (EntBand));
  picture->extents = g_array_new (FALSE, TRUE, sizeof (EntExtent));
  return picture;
}

void
ent_picture_free (EntPicture *picture)
{
  g_array_unref (picture->bands);
  g_array_unref (picture->extents);
  g_free (picture);
}

void
ent_picture_begin (EntPicture *picture, int width, int height)
{
  picture->width = width;
  picture->height = height;
  g_array_set_size (picture->bands, 0);
  g_array_set_size (picture->extents, 0);
}

void
ent_picture_add (EntPicture *picture, const float *low, const float *high,
                 const EntPlacement *placement, const GdkRGBA *color)
{
  double last_row = MIN (picture->height, G_MAXUINT16 / ENT_PICTURE_SUBPIXELS);
  double first = CLAMP (placement->top, 0, last_row);
  double end = CLAMP (placement->bottom, 0, last_row);
  double gain = (placement->bottom - placement->top) / (placement->max - placement->min);
  double half_line = LINE_WIDTH * placement->scale / 2;
  EntBand band = { *color, (int) floor (first), (int) ceil (end) };
  guint offset = picture->extents->len;

  if (!(end > first) || !isfinite (gain))
    return;
  g_array_append_val (picture->bands, band);
  g_array_set_size (picture->extents, offset + picture->width);

  for (int x = 0; x < picture->width; x++) {
    /* On a dense screen a steep line borrows from its neighbour, to be as thick as a flat one. */
    int neighbour = MAX (x - placement->scale + 1, 0);
    double highest = high[neighbour] > high[x] ? high[neighbour] : high[x];
    double lowest = low[neighbour] < low[x] ? low[neighbour] : low[x];
    double top = placement->top + (placement->max - highest) * gain - half_line;
    double bottom = placement->top + (placement->max - lowest) * gain + half_line;

    if (bottom > top)
      g_array_index (picture->extents, EntExtent, offset + x) = (EntExtent){
        (guint16) (CLAMP (top, first, end) * ENT_PICTURE_SUBPIXELS),
        (guint16) (CLAMP (bottom, first, end) * ENT_PICTURE_SUBPIXELS),
      };
  }
}

/* Premultiplied, as CAIRO_FORMAT_ARGB32. */
static guint32
pack (const GdkRGBA *color, double coverage)
{
  double alpha = 255 * color->alpha * coverage;

  return (guint32) lround (alpha) << 24 | (guint32) lround (alpha * color->red) << 16 |
         (guint32) lround (alpha * color->green) << 8 | (guint32) lround (alpha * color->blue);
}

/* Scales two channels with each multiplication. */
static inline guint32
over (guint32 above, guint32 below)
{
  guint32 kept = 255 - (above >> 24);
  guint32 even = (below & 0xFF00FF) * kept + 0x800080;
  guint32 odd = (below >> 8 & 0xFF00FF) * kept + 0x800080;

  even = (even + (even >> 8 & 0xFF00FF)) >> 8 & 0xFF00FF;
  odd = (odd + (odd >> 8 & 0xFF00FF)) & 0xFF00FF00;
  return above + (even | odd);
}

/* `pixels` starts at the row `first_row`. */
static void
paint_band (const EntPicture *picture, guint index, int first_row, guint32 *pixels)
{
  const EntBand *band = &g_array_index (picture->bands, EntBand, index);
  gsize width = picture->width;
  const EntExtent *extents = &g_array_index (picture->extents, EntExtent, index * width);
  guint32 shades[ENT_PICTURE_SUBPIXELS + 1];

  for (int i = 0; i <= ENT_PICTURE_SUBPIXELS; i++)
    shades[i] = pack (&band->color, (double) i / ENT_PICTURE_SUBPIXELS);

  for (gsize x = 0; x < width; x++) {
    guint bottom = extents[x].bottom;

    for (guint at = extents[x].top; at < bottom;) {
      guint row = at / ENT_PICTURE_SUBPIXELS;
      guint next = MIN ((row + 1) * ENT_PICTURE_SUBPIXELS, bottom);
      guint32 *pixel = pixels + (row - first_row) * width + x;

      *pixel = *pixel ? over (shades[next - at], *pixel) : shades[next - at];
      at = next;
    }
  }
}

cairo_surface_t *
ent_picture_paint (const EntPicture *picture, int first_row, int end_row)
{
  cairo_surface_t *surface =
      cairo_image_surface_create (CAIRO_FORMAT_ARGB32, picture->width, end_row - first_row);
  guint32 *pixels = (guint32 *) cairo_image_surface_get_data (surface);

  for (guint i = 0; pixels && i < picture->bands->len; i++) {
    const EntBand *band = &g_array_index (picture->bands, EntBand, i);

    if (band->first_row >= first_row && band->end_row <= end_row)
      paint_band (picture, i, first_row, pixels);
  }
  cairo_surface_mark_dirty (surface);
  return surface;
}

/* Not as a texture, which GTK's Cairo renderer would convert pixel by pixel, through floats. */
static void
snapshot_rows (const EntPicture *picture, GtkSnapshot *snapshot, int scale, int top, int bottom)
{
  cairo_surface_t *surface = ent_picture_paint (picture, top * scale, bottom * scale);
  cairo_t *cr = gtk_snapshot_append_cairo (
      snapshot, &GRAPHENE_RECT_INIT (0, top, (float) picture->width / scale, bottom - top));

  cairo_surface_set_device_scale (surface, scale, scale);
  cairo_set_source_surface (cr, surface, 0, top);
  cairo_paint (cr);
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
}

/* A strip at a time stays in the processor's cache, and spares GTK the headings in between. */
void
ent_picture_snapshot (const EntPicture *picture, GtkSnapshot *snapshot, int scale)
{
  const EntBand *bands = (const EntBand *) picture->bands->data;

  for (guint i = 0; i < picture->bands->len && picture->width > 0;) {
    int top = bands[i].first_row / scale;
    int bottom = top + 1;

    for (; i < picture->bands->len && bands[i].first_row < bottom * scale; i++)
      bottom = MAX (bottom, (bands[i].end_row + scale - 1) / scale);
    snapshot_rows (picture, snapshot, scale, top, bottom);
  }
}

static gboolean
arrays_equal (GArray *a, GArray *b)
{
  return a->len == b->len &&
         (a->len == 0 ||
          memcmp (a->data, b->data, (gsize) a->len * g_array_get_element_size (a)) == 0);
}

gboolean
ent_picture_equal (const EntPicture *a, const EntPicture *b)
{
  return a->width == b->width && a->height == b->height && arrays_equal (a->bands, b->bands) &&
         arrays_equal (a->extents, b->extents);
}

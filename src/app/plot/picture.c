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

/* Premultiplied, in the byte order of GDK_MEMORY_DEFAULT. */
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

static void
paint_band (const EntBand *band, const EntExtent *extents, int width, guint32 *pixels)
{
  guint32 shades[ENT_PICTURE_SUBPIXELS + 1];

  for (int i = 0; i <= ENT_PICTURE_SUBPIXELS; i++)
    shades[i] = pack (&band->color, (double) i / ENT_PICTURE_SUBPIXELS);

  for (int x = 0; x < width; x++) {
    for (int at = extents[x].top; at < extents[x].bottom;) {
      int row = at / ENT_PICTURE_SUBPIXELS;
      int next = MIN ((row + 1) * ENT_PICTURE_SUBPIXELS, extents[x].bottom);
      guint32 *pixel = pixels + (gsize) row * width + x;

      *pixel = over (shades[next - at], *pixel);
      at = next;
    }
  }
}

GdkTexture *
ent_picture_paint (const EntPicture *picture)
{
  gsize width = picture->width;
  guint32 *pixels = g_new0 (guint32, width * picture->height);
  g_autoptr (GBytes) bytes = g_bytes_new_take (pixels, width * picture->height * sizeof *pixels);

  for (guint i = 0; i < picture->bands->len; i++)
    paint_band (&g_array_index (picture->bands, EntBand, i),
                &g_array_index (picture->extents, EntExtent, i * width), picture->width, pixels);
  return gdk_memory_texture_new (picture->width, picture->height, GDK_MEMORY_DEFAULT, bytes,
                                 width * sizeof *pixels);
}

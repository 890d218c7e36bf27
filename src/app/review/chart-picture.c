/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/chart-picture.h"

EntChartPicture *
ent_chart_picture_new (const EntChartPicture *wanted)
{
  EntChartPicture *picture = g_rc_box_new (EntChartPicture);

  *picture = *wanted;
  ent_result_ref (picture->result);
  picture->look.handles = g_array_new (FALSE, FALSE, sizeof (EntRuleHandle));
  return picture;
}

EntChartPicture *
ent_chart_picture_ref (EntChartPicture *picture)
{
  return g_rc_box_acquire (picture);
}

static void
picture_clear (gpointer data)
{
  EntChartPicture *picture = data;

  g_clear_object (&picture->texture);
  g_array_unref (picture->look.handles);
  ent_result_unref (picture->result);
}

void
ent_chart_picture_unref (gpointer picture)
{
  g_rc_box_release_full (picture, picture_clear);
}

void
ent_chart_picture_draw (gpointer data)
{
  EntChartPicture *picture = data;
  int width = picture->width * picture->scale;
  int height = picture->height * picture->scale;
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width, height);
  cairo_t *cr = cairo_create (surface);

  cairo_scale (cr, picture->scale, picture->scale);
  ent_chart_draw (picture->chart, cr, picture->width, picture->height, &picture->look);
  cairo_destroy (cr);
  cairo_surface_flush (surface);

  gsize stride = cairo_image_surface_get_stride (surface);
  g_autoptr (GBytes) pixels =
      g_bytes_new_with_free_func (cairo_image_surface_get_data (surface), stride * height,
                                  (GDestroyNotify) cairo_surface_destroy, surface);
  if (cairo_surface_status (surface) == CAIRO_STATUS_SUCCESS)
    picture->texture = gdk_memory_texture_new (width, height, GDK_MEMORY_DEFAULT, pixels, stride);
}

gboolean
ent_chart_pictures_alike (const EntChartPicture *a, const EntChartPicture *b)
{
  return a && b && a->chart == b->chart && a->width == b->width && a->height == b->height &&
         a->scale == b->scale && a->look.dark == b->look.dark;
}

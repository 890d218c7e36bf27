/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "report/figure.h"

#include <cairo-svg.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <zlib.h>

#include "core/error.h"
#include "core/text.h"
#include "report/chart-draw.h"
#include "report/output.h"
#include "report/type.h"

/* Lengths are in points. */
#define COLUMN_WIDTH (85 / 25.4 * 72)
#define FONT_SIZE 8.5
#define MARGIN 3.0
#define MARK_HEIGHT 11.0

#define DOTS_PER_INCH 300
#define PNG_HEADER_LENGTH 33 /* the signature and IHDR */

static gboolean
fills_page (const EntFigure *figure)
{
  return figure->width == ENT_FIGURE_FITTING ? figure->chart->wide
                                             : figure->width == ENT_FIGURE_PAGE;
}

static double
figure_width (const EntFigure *figure)
{
  return fills_page (figure) ? 2 * COLUMN_WIDTH : COLUMN_WIDTH;
}

static double
chart_height (const EntFigure *figure)
{
  return ent_chart_height (figure->chart, figure_width (figure), FONT_SIZE);
}

static double
figure_height (const EntFigure *figure)
{
  return ceil (chart_height (figure) + 2 * MARGIN + (figure->simulated ? MARK_HEIGHT : 0));
}

static cairo_status_t
paint (const EntFigure *figure, cairo_surface_t *surface, double scale)
{
  cairo_t *cr = cairo_create (surface);
  double width = figure_width (figure) - 2 * MARGIN;

  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_paint (cr);
  cairo_scale (cr, scale, scale);
  cairo_translate (cr, MARGIN, MARGIN);
  ent_chart_draw (figure->chart, cr, width, chart_height (figure),
                  &(EntChartLook){ .font_size = FONT_SIZE });
  if (figure->simulated) {
    g_autoptr (EntTypesetter) context = ent_type_context (cr);
    EntType type = { 0.85 * FONT_SIZE, TRUE, PANGO_ALIGN_RIGHT, width, 1 };
    g_autoptr (PangoLayout) mark = ent_type_set (context, _ ("Simulated data"), type);

    ent_type_show (cr, mark, 0, chart_height (figure) + 1, ENT_ALERT);
  }

  cairo_status_t status = cairo_status (cr);
  cairo_destroy (cr);
  return status;
}

static cairo_status_t
append_data (void *out, const unsigned char *data, unsigned int length)
{
  g_string_append_len (out, (const char *) data, length);
  return CAIRO_STATUS_SUCCESS;
}

static gboolean
check_status (cairo_status_t status, GError **error)
{
  return status == CAIRO_STATUS_SUCCESS ||
         ent_fail (error, ENT_ERROR_FAILED, _ ("The figure could not be drawn: %s"),
                   cairo_status_to_string (status));
}

/* `chunk` is a type of four letters and its data. */
static void
insert_chunk (GString *png, const char *chunk, guint32 length)
{
  guint32 size = GUINT32_TO_BE (length - 4);
  guint32 checksum = GUINT32_TO_BE (crc32 (0, (const Bytef *) chunk, length));

  g_string_insert_len (png, PNG_HEADER_LENGTH, (const char *) &checksum, sizeof checksum);
  g_string_insert_len (png, PNG_HEADER_LENGTH, chunk, length);
  g_string_insert_len (png, PNG_HEADER_LENGTH, (const char *) &size, sizeof size);
}

GBytes *
ent_figure_png (const EntFigure *figure, GError **error)
{
  /* Cairo writes no resolution. This is 11811 dots to the metre, both ways. */
  static const char resolution[] = "pHYs\0\0\x2e\x23\0\0\x2e\x23\1";
  static const char maker[] = "tEXtComment\0" ENT_EXPORT_MARK;
  const double scale = DOTS_PER_INCH / 72.0;
  g_autoptr (GString) png = g_string_new (NULL);
  cairo_surface_t *surface =
      cairo_image_surface_create (CAIRO_FORMAT_RGB24, (int) round (scale * figure_width (figure)),
                                  (int) round (scale * figure_height (figure)));
  cairo_status_t status = paint (figure, surface, scale);

  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_write_to_png_stream (surface, append_data, png);
  cairo_surface_destroy (surface);
  if (!check_status (status, error))
    return NULL;
  insert_chunk (png, maker, sizeof maker - 1);
  insert_chunk (png, resolution, sizeof resolution - 1);
  return g_string_free_to_bytes (g_steal_pointer (&png));
}

static char *
open_svg (const EntFigure *figure)
{
  g_autofree char *width = ent_format_fixed (figure_width (figure), 2);
  g_autofree char *height = ent_format_fixed (figure_height (figure), 0);
  g_autofree char *title = ent_printable (figure->chart->title ? figure->chart->title : "");

  return g_markup_printf_escaped (
      "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
      "width=\"%spt\" height=\"%spt\" viewBox=\"0 0 %s %s\" role=\"img\">\n<title>%s</title>",
      width, height, width, height, title);
}

char *
ent_figure_svg_element (const EntFigure *figure, const char *prefix, GError **error)
{
  g_autoptr (GString) svg = g_string_new (NULL);
  cairo_surface_t *surface = cairo_svg_surface_create_for_stream (
      append_data, svg, figure_width (figure), figure_height (figure));
  cairo_status_t status = paint (figure, surface, 1);

  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  if (!check_status (status, error))
    return NULL;

  /* Cairo sets text as outlines, so none of the user's words are in what it wrote. */
  static const char *const references[] = { " id=\"", "href=\"#", "url(#" };
  g_autofree char *opening = open_svg (figure);
  g_autofree char *body = g_strdup (strchr (strstr (svg->str, "<svg"), '>') + 1);

  for (gsize i = 0; i < G_N_ELEMENTS (references); i++) {
    g_auto (GStrv) parts = g_strsplit (body, references[i], -1);
    g_autofree char *prefixed = g_strconcat (references[i], prefix, NULL);

    g_free (body);
    body = g_strjoinv (prefixed, parts);
  }
  return g_strconcat (opening, body, NULL);
}

GBytes *
ent_figure_svg (const EntFigure *figure, GError **error)
{
  g_autofree char *element = ent_figure_svg_element (figure, "", error);

  if (!element)
    return NULL;

  char *text = g_strconcat (
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- " ENT_EXPORT_MARK " -->\n", element, NULL);
  return g_bytes_new_take (text, strlen (text));
}

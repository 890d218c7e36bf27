/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/peak-picture.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>
#include <math.h>

#include "report/palette.h"

/* In pixels, from the top left. */
#define WIDTH 460
#define HEIGHT 175
#define FLOOR 165
#define THRESHOLD 110
#define RADIUS 70
#define BUMP_WIDTH 11

static const struct {
  double x;
  double y;
  const char *fault;
} peaks[] = {
  { 85, 42, NULL },
  { 130, 82, N_ ("too near") },
  { 220, 136, N_ ("too low") },
  { 320, 36, NULL },
};

static void
annotate (cairo_t *cr, GtkWidget *widget, const char *text, double x, double y, double align)
{
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, text);
  int width = 0;
  int height = 0;

  pango_layout_get_pixel_size (layout, &width, &height);
  cairo_move_to (cr, x - align * width, y - height / 2.0);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
}

/* A line with a tick at each end. */
static void
measure (cairo_t *cr, double x, double y, double dx, double dy)
{
  double across = dy != 0 ? 4 : 0;

  for (int end = 0; end <= 1; end++) {
    cairo_move_to (cr, x + end * dx - across, y + end * dy - (4 - across));
    cairo_rel_line_to (cr, 2 * across, 2 * (4 - across));
  }
  cairo_move_to (cr, x, y);
  cairo_rel_line_to (cr, dx, dy);
  cairo_stroke (cr);
}

static void
use_color (cairo_t *cr, guint index)
{
  EntColor color =
      ent_palette_color (index, adw_style_manager_get_dark (adw_style_manager_get_default ()));

  cairo_set_source_rgb (cr, color.red, color.green, color.blue);
}

static void
draw_signal (cairo_t *cr)
{
  use_color (cr, 0);
  for (int x = 0; x <= WIDTH; x++) {
    double y = FLOOR;

    for (gsize i = 0; i < G_N_ELEMENTS (peaks); i++)
      y -= (FLOOR - peaks[i].y) * exp (-pow ((x - peaks[i].x) / BUMP_WIDTH, 2));
    cairo_line_to (cr, x, y);
  }
  cairo_stroke (cr);
  use_color (cr, 1);
  for (gsize i = 0; i < G_N_ELEMENTS (peaks); i++) {
    cairo_arc (cr, peaks[i].x, peaks[i].y, 4.5, 0, 2 * G_PI);
    (peaks[i].fault ? cairo_stroke : cairo_fill) (cr);
  }
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  static const double dashes[] = { 6, 4 };
  GtkWidget *widget = GTK_WIDGET (area);
  GdkRGBA ink;

  draw_signal (cr);
  gtk_style_context_get_color (gtk_widget_get_style_context (widget), &ink);
  gdk_cairo_set_source_rgba (cr, &ink);
  cairo_set_line_width (cr, 1);
  for (gsize i = 0; i < G_N_ELEMENTS (peaks); i++)
    if (peaks[i].fault)
      annotate (cr, widget, _ (peaks[i].fault), peaks[i].x + 12, peaks[i].y - 2, 0);
  measure (cr, peaks[0].x - RADIUS + 0.5, 26.5, RADIUS, 0);
  measure (cr, peaks[0].x + 0.5, 26.5, RADIUS, 0);
  annotate (cr, widget, _ ("Radius"), peaks[0].x + RADIUS / 2.0, 12, 0.5);
  measure (cr, peaks[3].x + 34.5, peaks[3].y + 0.5, 0, FLOOR - peaks[3].y);
  annotate (cr, widget, _ ("Prominence"), peaks[3].x + 42, peaks[3].y + 20, 0);
  annotate (cr, widget, _ ("Threshold"), WIDTH, THRESHOLD - 11, 1);
  cairo_set_dash (cr, dashes, G_N_ELEMENTS (dashes), 0);
  cairo_move_to (cr, 0, THRESHOLD + 0.5);
  cairo_rel_line_to (cr, WIDTH, 0);
  cairo_stroke (cr);
}

void
ent_peak_picture_attach (GtkDrawingArea *area)
{
  gtk_drawing_area_set_content_width (area, WIDTH);
  gtk_drawing_area_set_content_height (area, HEIGHT);
  gtk_drawing_area_set_draw_func (area, draw, NULL, NULL);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <float.h>

#include "report/chart-draw.h"
#include "report/palette.h"
#include "report/ticks.h"
#include "samples.h"

#define WIDTH 340
#define HEIGHT 240

typedef cairo_surface_t Picture;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Picture, cairo_surface_destroy)

/* Where a colour occurs. */
typedef struct {
  int count;
  int left;
  int right;
  int top;
  int bottom;
} Blot;

static Picture *
draw (const EntChart *chart, double width, double height, gboolean dark)
{
  Picture *picture = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT);
  cairo_t *cr = cairo_create (picture);

  ent_chart_draw (chart, cr, width, height, &(EntChartLook){ dark, 12 });
  g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy (cr);
  cairo_surface_flush (picture);
  return picture;
}

/* The pixels in the light palette's colour for a series or, if that is -1, in any colour. */
static Blot
find (Picture *picture, int series)
{
  const guint32 *pixels = (const guint32 *) cairo_image_surface_get_data (picture);
  EntColor color = ent_palette_color (MAX (series, 0), FALSE);
  Blot blot = { 0, WIDTH, -1, HEIGHT, -1 };

  for (int i = 0; i < WIDTH * HEIGHT; i++) {
    double alpha = pixels[i] >> 24;
    double distance = fabs ((pixels[i] >> 16 & 0xFF) - alpha * color.red) +
                      fabs ((pixels[i] >> 8 & 0xFF) - alpha * color.green) +
                      fabs ((pixels[i] & 0xFF) - alpha * color.blue);

    if (series < 0 ? alpha > 0 : alpha > 80 && distance < 10)
      blot = (Blot){ blot.count + 1, MIN (blot.left, i % WIDTH), MAX (blot.right, i % WIDTH),
                     MIN (blot.top, i / WIDTH), MAX (blot.bottom, i / WIDTH) };
  }
  return blot;
}

static void
add_point (EntChart *chart, double x, double y)
{
  ent_chart_add_series (chart, ENT_SERIES_POINTS, NULL, &x, &y, 1);
}

static double
one_spike (double x)
{
  return x == 123457;
}

/* The spike must reach a marker drawn at its height, and be at its time. */
static void
test_spike_survives (gconstpointer style)
{
  g_autoptr (EntChart) chart = ent_chart_new (ENT_CHART_XY, NULL);

  sample_add_series (chart, GPOINTER_TO_INT (style), NULL, 200000, one_spike);
  add_point (chart, 10000, 1);

  g_autoptr (Picture) picture = draw (chart, WIDTH, HEIGHT, FALSE);
  g_assert_cmpint (ABS (find (picture, 0).top - find (picture, 1).top), <=, 5);
  g_assert_cmpint (find (picture, 0).bottom - find (picture, 0).top, >, HEIGHT / 2);
}

static double
broken_off (double x)
{
  return x > 0 && x < 1000 ? NAN : 1;
}

static void
test_line_breaks (void)
{
  for (gsize count = 1010; count < 3000; count += 1000) {
    g_autoptr (EntChart) chart = ent_chart_new (ENT_CHART_XY, NULL);

    chart->x.min = 1;
    chart->x.max = 1002;
    sample_add_series (chart, ENT_SERIES_LINE, NULL, count, broken_off);

    g_autoptr (Picture) picture = draw (chart, WIDTH, HEIGHT, FALSE);
    g_assert_cmpint (find (picture, 0).count, >, 0);
    g_assert_cmpint (find (picture, 0).count, <, 30);
  }
}

static void
test_polar_runs_clockwise (void)
{
  g_autoptr (EntChart) chart = ent_chart_new (ENT_CHART_POLAR, NULL);

  add_point (chart, 0, 1);
  add_point (chart, 0.25, 1);
  add_point (chart, 0.5, 1);

  g_autoptr (Picture) picture = draw (chart, WIDTH, HEIGHT, FALSE);
  g_assert_cmpint (find (picture, 0).bottom, <, HEIGHT / 4);
  g_assert_cmpint (find (picture, 1).left, >, WIDTH / 2 + HEIGHT / 4);
  g_assert_cmpint (find (picture, 2).top, >, 3 * HEIGHT / 4);
}

static void
test_legend_is_above_data (void)
{
  g_autoptr (EntChart) chart = ent_chart_new (ENT_CHART_XY, "Title");

  sample_add_series (chart, ENT_SERIES_POINTS, NULL, 5000, sin);
  sample_add_series (chart, ENT_SERIES_POINTS, "Only in the legend", 0, sin);

  g_autoptr (Picture) picture = draw (chart, WIDTH, HEIGHT, FALSE);
  g_assert_cmpint (find (picture, 1).count, >, 0);
  g_assert_cmpint (find (picture, 1).bottom, <, find (picture, 0).top);
}

static void
check_sizes (const EntChart *chart)
{
  static const int sizes[][2] = { { 300, 200 }, { 90, 40 }, { 12, 200 }, { 0, 0 } };

  for (gsize i = 0; i < G_N_ELEMENTS (sizes); i++) {
    g_autoptr (Picture) picture = draw (chart, sizes[i][0], sizes[i][1], i % 2);
    Blot ink = find (picture, -1);

    g_assert_cmpint (ink.count > 0, ==, sizes[i][0] > 0);
    g_assert_cmpint (ink.right, <, sizes[i][0]);
    g_assert_cmpint (ink.bottom, <, sizes[i][1]);
  }
}

static void
test_degenerate_data (void)
{
  static const double cases[][3] = {
    { 0, 0, 0 },
    { 5, 5, 5 },
    { NAN, NAN, NAN },
    { INFINITY, 1, -INFINITY },
    { -DBL_MAX, 0, DBL_MAX },
    { 0, DBL_MIN, 2 * DBL_MIN },
    { 1e15, 1e15 + 1, 1e15 },
  };

  for (int type = ENT_CHART_XY; type <= ENT_CHART_POLAR; type++)
    for (int style = ENT_SERIES_LINE; style <= ENT_SERIES_LEVEL; style++)
      for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
        g_autoptr (EntChart) chart = ent_chart_new (type, NULL);

        ent_chart_label_axes (chart, "x", "y");
        ent_chart_add_series (chart, style, "Label", cases[i], cases[i], 3);
        check_sizes (chart);
        chart->y.min = chart->y.max = cases[i][0];
        check_sizes (chart);
      }
}

static void
test_ticks (void)
{
  EntTicks ticks = ent_ticks (-0.13, 0.61, 5);

  g_assert_cmpfloat_with_epsilon (ticks.first, 0, 1e-12);
  g_assert_cmpfloat_with_epsilon (ticks.step, 0.2, 1e-12);
  g_assert_cmpuint (ticks.count, ==, 4);
  g_assert_cmpint (ticks.decimals, ==, 1);
  g_assert_cmpuint (ent_ticks (1, 1, 5).count, ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/chart/spike/line", GINT_TO_POINTER (ENT_SERIES_LINE),
                        test_spike_survives);
  g_test_add_data_func ("/chart/spike/points", GINT_TO_POINTER (ENT_SERIES_POINTS),
                        test_spike_survives);
  g_test_add_func ("/chart/line-breaks", test_line_breaks);
  g_test_add_func ("/chart/polar-runs-clockwise", test_polar_runs_clockwise);
  g_test_add_func ("/chart/legend-is-above-data", test_legend_is_above_data);
  g_test_add_func ("/chart/degenerate-data", test_degenerate_data);
  g_test_add_func ("/chart/ticks", test_ticks);
  return g_test_run ();
}

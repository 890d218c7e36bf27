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

static Blot
draw_and_find (const EntChart *chart, int series)
{
  g_autoptr (Picture) picture = draw (chart, WIDTH, HEIGHT, FALSE);

  return find (picture, series);
}

static guint32
pixel_at (Picture *picture, double x, double y)
{
  return ((const guint32 *) cairo_image_surface_get_data (picture))[(int) y * WIDTH + (int) x];
}

/* Draws a chart that has one rule with an option, which tells where its plot is. */
static Picture *
draw_with_handle (const EntChart *chart, EntRuleHandle *handle)
{
  Picture *picture = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT);
  g_autoptr (GArray) handles = g_array_new (FALSE, FALSE, sizeof (EntRuleHandle));
  cairo_t *cr = cairo_create (picture);

  ent_chart_draw (chart, cr, WIDTH, HEIGHT, &(EntChartLook){ .font_size = 10, .handles = handles });
  cairo_destroy (cr);
  cairo_surface_flush (picture);
  g_assert_cmpuint (handles->len, ==, 1);
  *handle = g_array_index (handles, EntRuleHandle, 0);
  return picture;
}

static guint32
pixel_within (Picture *picture, const EntRuleHandle *handle, double across, double up)
{
  return pixel_at (picture, handle->area.x + across * handle->area.width,
                   handle->area.y + (1 - up) * handle->area.height);
}

static void
test_band_and_shade (void)
{
  g_autoptr (EntChart) chart = ent_chart_new (ENT_CHART_XY, NULL);
  EntRuleHandle plot;

  chart->y = (EntAxis){ .min = 0, .max = 10 };
  ent_chart_add_band (chart, NULL, (double[]){ 0, 4, 5, 6, 10 }, (double[]){ 5, 5, NAN, 5, 5 },
                      (double[]){ 2, 2, 2, 2, 2 }, 5);
  ent_chart_add_shade (chart, 7, 9, "Rest");
  ent_chart_add_rule (chart, 1, "VT1", "vt1");
  ent_chart_add_rule (chart, 1.1, "Fixed", NULL);
  ent_chart_add_rule (chart, NAN, "Unknown", "vt2");

  g_autoptr (Picture) picture = draw_with_handle (chart, &plot);
  g_assert_cmphex (pixel_within (picture, &plot, 0.3, 0.67), !=, 0);
  g_assert_cmphex (pixel_within (picture, &plot, 0.3, 0.33), !=, 0);
  g_assert_cmphex (pixel_within (picture, &plot, 0.3, 0.73), ==, 0);
  g_assert_cmphex (pixel_within (picture, &plot, 0.5, 0.67), ==, 0);
  g_assert_cmphex (pixel_within (picture, &plot, 0.72, 0.93), !=, 0);
  g_assert_cmphex (pixel_within (picture, &plot, 0.68, 0.93), ==, 0);
  g_assert_cmphex (pixel_at (picture, plot.area.x + plot.area.width / 10, plot.area.y + 2), !=, 0);
  g_assert_cmpfloat_with_epsilon (ent_range_value (plot.range, 0.1), 1, 1e-9);
}

static void
test_second_axis (void)
{
  g_autoptr (EntChart) chart = ent_chart_new (ENT_CHART_XY, NULL);
  const double x[] = { 0, 1 };

  ent_chart_add_series (chart, ENT_SERIES_LINE, NULL, x, (double[]){ 0, 1 }, 2);
  ent_chart_add_series (chart, ENT_SERIES_LINE, NULL, x, (double[]){ 9000, 5000 }, 2)->right = TRUE;
  g_assert_cmpint (ABS (draw_and_find (chart, 0).top - draw_and_find (chart, 1).top), <=, 4);
  g_assert_cmpint (ABS (draw_and_find (chart, 0).bottom - draw_and_find (chart, 1).bottom), <=, 4);
}

static void
test_logarithmic_axes (void)
{
  g_autoptr (EntChart) chart = ent_chart_new (ENT_CHART_XY, NULL);

  chart->x.logarithmic = chart->y.logarithmic = TRUE;
  add_point (chart, 1, 0.01);
  add_point (chart, 10, 1);
  add_point (chart, 100, 100);
  add_point (chart, 10, -1);

  g_autoptr (Picture) picture = draw (chart, WIDTH, HEIGHT, FALSE);
  g_assert_cmpint (
      ABS (find (picture, 0).left + find (picture, 2).left - 2 * find (picture, 1).left), <=, 4);
  g_assert_cmpint (ABS (find (picture, 0).top + find (picture, 2).top - 2 * find (picture, 1).top),
                   <=, 6);
  g_assert_cmpint (find (picture, 3).count, ==, 0);
}

static void
test_heat_map (void)
{
  const guint32 lowest = 0xFF440154;
  const guint32 highest = 0xFFFDE725;
  g_autoptr (EntChart) chart = ent_chart_new (ENT_CHART_XY, NULL);
  EntRuleHandle plot;

  ent_chart_set_heat_map (chart, &(EntHeatMap){ 0, 2, 0, 2, 2, 2, (double[]){ -5, 7, NAN, -5 } },
                          "dB");
  ent_chart_add_rule (chart, 1, NULL, "option");

  g_autoptr (Picture) picture = draw_with_handle (chart, &plot);
  g_assert_cmphex (pixel_within (picture, &plot, 0.25, 0.13), ==, lowest);
  g_assert_cmphex (pixel_within (picture, &plot, 0.25, 0.87), ==, highest);
  g_assert_cmphex (pixel_within (picture, &plot, 0.75, 0.13), ==, 0);
  g_assert_cmphex (pixel_within (picture, &plot, 0.75, 0.87), ==, lowest);
  /* The colour bar runs from violet up to yellow. */
  g_assert_cmphex (pixel_at (picture, plot.area.x + plot.area.width + 13, plot.area.y + 3) >> 16, >,
                   0xFFE0);
}

static void
test_panels (void)
{
  g_autoptr (EntChart) grid = ent_chart_new (ENT_CHART_GRID, "Grid");
  EntChart *panel = NULL;
  EntRuleHandle plot;

  for (int i = 0; i < 4; i++) {
    panel = ent_chart_add_panel (grid, ENT_CHART_XY, NULL);
    add_point (panel, 1, 1);
  }
  ent_chart_add_rule (panel, 1, NULL, "option");

  /* Two fit abreast, so the last is at the bottom right, with its point in the middle. */
  g_autoptr (Picture) picture = draw_with_handle (grid, &plot);
  g_assert_cmpfloat (plot.area.x, >, WIDTH / 2.0);
  g_assert_cmpfloat (plot.area.y, >, HEIGHT / 2.0);
  g_assert_cmpfloat_with_epsilon (find (picture, 0).right, plot.area.x + plot.area.width / 2, 4);
  g_assert_cmpint (find (picture, 0).left, <, WIDTH / 2);
  g_assert_cmpfloat (ent_chart_height (grid, 200, 10), >, 1.8 * ent_chart_height (grid, WIDTH, 10));
}

static void
test_degenerate_extras (void)
{
  static const double cases[][2] = {
    { 0, 0 }, { -1, 1 }, { NAN, INFINITY }, { DBL_MIN, DBL_MAX }, { DBL_MAX, DBL_MAX }
  };

  for (int logarithmic = 0; logarithmic < 2; logarithmic++)
    for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
      g_autoptr (EntChart) chart = ent_chart_new (ENT_CHART_XY, NULL);
      const double *pair = cases[i];

      chart->x.logarithmic = chart->y.logarithmic = chart->y2.logarithmic = chart->z.logarithmic =
          logarithmic;
      ent_chart_add_band (chart, "Band", pair, pair, pair, 2)->right = TRUE;
      ent_chart_add_rule (chart, pair[0], "Rule", NULL);
      ent_chart_add_shade (chart, pair[0], pair[1], "Shade");
      ent_chart_set_heat_map (
          chart, &(EntHeatMap){ pair[0], pair[1], pair[0], pair[1], 1, 2, (double *) pair }, NULL);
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
  g_test_add_func ("/chart/band-and-shade", test_band_and_shade);
  g_test_add_func ("/chart/second-axis", test_second_axis);
  g_test_add_func ("/chart/logarithmic-axes", test_logarithmic_axes);
  g_test_add_func ("/chart/heat-map", test_heat_map);
  g_test_add_func ("/chart/panels", test_panels);
  g_test_add_func ("/chart/degenerate-extras", test_degenerate_extras);
  g_test_add_func ("/chart/ticks", test_ticks);
  return g_test_run ();
}

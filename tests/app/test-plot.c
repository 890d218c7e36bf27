/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <epoxy/gl.h>

#include "app/plot/gl-painter.h"
#include "app/plot/strip.h"
#include "app/plot/timeline.h"
#include "desk.h"

#define WIDTH 301
#define HEIGHT 120

static void
assert_span (EntTimeline *timeline, double start, double end)
{
  g_assert_cmpfloat_with_epsilon (ent_timeline_span (timeline).start, start, 1e-9);
  g_assert_cmpfloat_with_epsilon (ent_timeline_span (timeline).end, end, 1e-9);
}

static void
test_timeline (void)
{
  g_autoptr (EntTimeline) timeline = ent_timeline_new ();

  ent_timeline_reset (timeline, (EntSpan){ 100, 200 });
  ent_timeline_zoom (timeline, 10, 0.25);
  assert_span (timeline, 122.5, 132.5);
  ent_timeline_pan (timeline, 100);
  assert_span (timeline, 190, 200);
  ent_timeline_zoom (timeline, 0.01, 0.5);
  assert_span (timeline, 100, 200);
  ent_timeline_zoom (timeline, 1e30, 0);
  g_assert_cmpfloat (ent_timeline_length (timeline), >, 0);

  /* Recordings of no sample and of one. */
  ent_timeline_reset (timeline, (EntSpan){ NAN, NAN });
  assert_span (timeline, 0, 1);
  ent_timeline_reset (timeline, (EntSpan){ 3, 3 });
  assert_span (timeline, 2.5, 3.5);
}

static void
test_axes_share_a_strip (void)
{
  static const char *const names[] = { "left_x", "left_y", "left_z", "right_x", "flow" };
  GPtrArray *channels = ent_channel_array_new ();
  g_autoptr (GPtrArray) strips = ent_strips_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    g_ptr_array_add (channels, ent_channel_new (names[i], "g", NULL));

  g_autoptr (EntStream) stream = ent_stream_new ("test", "test", channels);
  ent_strips_add_stream (strips, stream);
  g_assert_cmpuint (strips->len, ==, 3);
  g_assert_cmpstr (((EntStrip *) strips->pdata[0])->title, ==, "left");
  g_assert_cmpuint (((EntStrip *) strips->pdata[0])->curves->len, ==, 3);
  g_assert_cmpstr (((EntStrip *) strips->pdata[1])->title, ==, "right_x");
}

static void
assert_same_columns (const EntStrip *strip, const EntStrip *expected)
{
  for (guint x = 0; x < WIDTH; x++) {
    const EntCurve *one = ent_strip_curve (strip, 0);
    const EntCurve *other = ent_strip_curve (expected, 0);

    g_assert_cmpint (isnan (one->low[x]), ==, isnan (other->low[x]));
    g_assert_false (fabsf (one->low[x] - other->low[x]) > 1e-4F);
    g_assert_false (fabsf (one->high[x] - other->high[x]) > 1e-4F);
  }
}

/* Samples come late and in bursts, with gaps, at rates above and below that of the columns. */
static void
test_scrolling_keeps_true_columns (void)
{
  static const double periods[] = { 0.00047, 0.0313 };
  g_autoptr (GRand) random = g_rand_new_with_seed (9);
  g_autoptr (EntStream) description = ent_stream_new ("test", "test", ent_channel_array_new ());

  g_ptr_array_add (description->channels, ent_channel_new ("noise", "V", NULL));
  for (gsize p = 0; p < G_N_ELEMENTS (periods); p++) {
    g_autoptr (EntLive) live = ent_live_new (description);
    g_autoptr (GPtrArray) strips = ent_strips_new ();
    double newest = 5000 + G_PI / 1000;
    double column = 2.0 / WIDTH;
    double end = 5000;

    ent_strips_add_live (strips, live);
    ent_strips_add_live (strips, live);
    for (int frame = 0; frame < 400; frame++) {
      double delay = g_rand_double_range (random, -0.02, 0.3);

      end += column * (frame % 97 == 96 ? 2 * WIDTH : g_rand_int_range (random, 1, 9));
      if (frame % 23 == 22) {
        ent_live_break (live);
        newest += 0.1;
      }
      while (newest < end - delay) {
        float value = (float) g_rand_double (random);

        newest += periods[p];
        ent_live_append (live, &value, 1, newest, periods[p]);
      }
      /* The second strip starts afresh each time. */
      ent_strip_show_live (strips->pdata[1], live, 0);
      ent_strips_reduce ((EntStrip **) strips->pdata, 2, (EntSpan){ end - 2, end }, WIDTH);
      assert_same_columns (strips->pdata[0], strips->pdata[1]);
    }
    g_assert_false (isnan (ent_strip_curve (strips->pdata[0], 0)->low[0]));
  }
}

/* Returns premultiplied RGBA, from the top. */
static guint8 *
paint_on_cpu (const EntPicture *picture)
{
  cairo_surface_t *surface = ent_picture_paint (picture, 0, HEIGHT);
  guint32 *pixels =
      g_memdup2 (cairo_image_surface_get_data (surface), sizeof *pixels * WIDTH * HEIGHT);

  cairo_surface_destroy (surface);
  for (int i = 0; i < WIDTH * HEIGHT; i++)
    pixels[i] = GUINT32_TO_BE (pixels[i] << 8 | pixels[i] >> 24);
  return (guint8 *) pixels;
}

static void
test_cpu_picture (void)
{
  g_autoptr (EntPicture) picture = ent_picture_new ();
  float low[WIDTH];
  float high[WIDTH];

  for (int x = 0; x < WIDTH; x++) {
    low[x] = x < 100 ? NAN : 2;
    high[x] = x < 100 ? NAN : 7;
  }
  ent_picture_begin (picture, WIDTH, HEIGHT);
  ent_picture_add (picture, low, high, &(EntPlacement){ 0, 10, 0, 100, 1 },
                   &(GdkRGBA){ 1, 0, 0, 1 });

  /* 7 is at row 30 and 2 at row 80. The line reaches five eighths of a pixel beyond each. */
  g_autofree guint8 *pixels = paint_on_cpu (picture);
  for (int y = 0; y < HEIGHT; y++) {
    int alpha = y >= 30 && y < 80 ? 255 : y == 29 || y == 80 ? 159 : 0;
    const guint8 expected[] = { alpha, 0, 0, alpha };

    g_assert_cmpmem (pixels + 4 * (y * WIDTH + 100), 4, expected, 4);
    g_assert_cmpint (pixels[4 * (y * WIDTH + 99) + 3], ==, 0);
  }
}

/* Overlapping curves with gaps, some of them cut off by the picture's edges. */
static EntPicture *
new_busy_picture (void)
{
  EntPicture *picture = ent_picture_new ();
  float low[WIDTH];
  float high[WIDTH];

  ent_picture_begin (picture, WIDTH, HEIGHT);
  for (int curve = 0; curve < 5; curve++) {
    for (int x = 0; x < WIDTH; x++) {
      low[x] = x % 70 < 60 ? sinf (0.05F * x * (curve + 1)) : NAN;
      high[x] = low[x] + 0.1F * (x * 7 % 5) * curve;
    }
    ent_picture_add (picture, low, high,
                     &(EntPlacement){ -1, 1.5, 30 * curve - 25, 30 * curve + 40, 1 + curve % 2 },
                     &(GdkRGBA){ 0.2F * curve, 0.6F, 1 - 0.2F * curve, curve % 2 ? 1 : 0.85F });
  }
  return picture;
}

/* Returns premultiplied RGBA, from the bottom. */
static guint8 *
paint_with_gl (const EntPicture *picture)
{
  g_autoptr (GError) error = NULL;
  EntGlPainter *painter = ent_gl_painter_new (&error);
  guint8 *pixels = g_new (guint8, 4 * WIDTH * HEIGHT);
  GLuint framebuffer = 0;
  GLuint target = 0;

  g_assert_no_error (error);
  glGenFramebuffers (1, &framebuffer);
  glBindFramebuffer (GL_FRAMEBUFFER, framebuffer);
  glGenRenderbuffers (1, &target);
  glBindRenderbuffer (GL_RENDERBUFFER, target);
  glRenderbufferStorage (GL_RENDERBUFFER, GL_RGBA8, WIDTH, HEIGHT);
  glFramebufferRenderbuffer (GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, target);
  ent_gl_painter_paint (painter, picture);
  glReadPixels (0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
  g_assert_cmpuint (glGetError (), ==, GL_NO_ERROR);
  glDeleteRenderbuffers (1, &target);
  glDeleteFramebuffers (1, &framebuffer);
  ent_gl_painter_free (painter);
  return pixels;
}

static void
compare_painters (GdkGLAPI api)
{
  g_autoptr (GdkGLContext) context =
      gdk_display_create_gl_context (gdk_display_get_default (), NULL);

  if (context)
    gdk_gl_context_set_allowed_apis (context, api);
  if (!context || !gdk_gl_context_realize (context, NULL)) {
    g_test_skip ("This kind of OpenGL is not available");
    return;
  }
  gdk_gl_context_make_current (context);
  g_assert_cmpint (epoxy_is_desktop_gl (), ==, api == GDK_GL_API_GL);

  g_autoptr (EntPicture) picture = new_busy_picture ();
  g_autofree guint8 *gl = paint_with_gl (picture);
  g_autofree guint8 *cpu = paint_on_cpu (picture);
  int painted = 0;

  gdk_gl_context_clear_current ();
  for (int y = 0; y < HEIGHT; y++) {
    for (int i = 0; i < 4 * WIDTH; i++) {
      g_assert_cmpint (abs (cpu[4 * WIDTH * y + i] - gl[4 * WIDTH * (HEIGHT - 1 - y) + i]), <=, 2);
      painted += cpu[4 * WIDTH * y + i] > 0;
    }
  }
  g_assert_cmpint (painted, >, WIDTH * HEIGHT / 4);
}

static void
test_gl_matches_cpu (void)
{
  compare_painters (GDK_GL_API_GL);
}

static void
test_gles_matches_cpu (void)
{
  compare_painters (GDK_GL_API_GLES);
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = {
    { "/plot/timeline", test_timeline },
    { "/plot/axes-share-a-strip", test_axes_share_a_strip },
    { "/plot/scrolling-keeps-true-columns", test_scrolling_keeps_true_columns },
    { "/plot/cpu-picture", test_cpu_picture },
    { "/plot/gl-matches-cpu", test_gl_matches_cpu },
    { "/plot/gles-matches-cpu", test_gles_matches_cpu },
    { NULL },
  };

  return desk_main (argc, argv, tests);
}

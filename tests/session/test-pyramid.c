/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "scratch.h"
#include "session/pyramid.h"
#include "session/reader.h"
#include "session/writer.h"

#define N_SAMPLES 300007
#define N_COLUMNS 100
#define SPIKE_AT 123456
#define GAP_AT 200000

/* 1 kHz, with one spike in the second channel and a gap of 60 s. */
static EntStream *
make_stream (void)
{
  EntStream *stream = ent_stream_new ("board.analog", "bench", ent_channel_array_new ());
  double *times = g_new (double, N_SAMPLES);
  double *rows = g_new (double, 2 * N_SAMPLES);

  g_ptr_array_add (stream->channels, ent_channel_new ("missing", NULL, NULL));
  g_ptr_array_add (stream->channels, ent_channel_new ("wave", NULL, NULL));
  for (gsize i = 0; i < N_SAMPLES; i++) {
    times[i] = i / 1000.0 + (i >= GAP_AT ? 60 : 0);
    rows[2 * i] = NAN;
    rows[2 * i + 1] = i == SPIKE_AT ? 9 : i % 2 ? 1 : -1;
  }
  g_array_append_vals (stream->gaps, &(EntSpan){ 200, 260 }, 1);
  ent_stream_take_samples (stream, N_SAMPLES, times, rows);
  return stream;
}

static void
assert_overview (const EntStream *stream)
{
  float low[N_COLUMNS];
  float high[N_COLUMNS];

  g_assert_true (
      ent_stream_columns (stream, 1, (EntSpan){ -0.5, 399.5 }, N_COLUMNS, low, high, NULL));
  for (guint i = 0; i < N_COLUMNS; i++) {
    if ((i > 50 && i < 65) || i > 90) {
      g_assert_true (isnan (low[i]) && isnan (high[i]));
    } else if (i != 31) {
      g_assert_cmpfloat (low[i], ==, -1);
      g_assert_cmpfloat (high[i], ==, i == 30 ? 9 : 1);
    }
  }

  g_assert_true (ent_stream_columns (stream, 0, (EntSpan){ 0, 400 }, N_COLUMNS, low, high, NULL));
  g_assert_true (isnan (low[10]));
}

static void
test_levels_show_what_samples_show (void)
{
  g_autoptr (EntStream) stream = make_stream ();

  assert_overview (stream);
  g_assert_true (ent_stream_build_pyramid (stream, NULL));
  g_assert_cmpuint (stream->levels->len, ==, 2);
  assert_overview (stream);
}

static void
test_stored_levels (void)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_autofree char *path = scratch_path ("session.h5");

  ent_recording_add_stream (recording, make_stream ());
  g_assert_true (ent_session_write (recording, path, NULL));

  g_autoptr (EntRecording) session = ent_session_open (path, NULL);
  g_assert_cmpuint (ent_recording_stream (session, 0)->levels->len, ==, 2);
  assert_overview (ent_recording_stream (session, 0));
}

static void
test_line_between_samples (void)
{
  g_autoptr (EntStream) stream = make_stream ();
  float low[4];
  float high[4];

  g_assert_true (ent_stream_columns (stream, 1, (EntSpan){ 0.0101, 0.0109 }, 4, low, high, NULL));
  for (guint i = 0; i < 4; i++) {
    g_assert_cmpfloat_with_epsilon (low[i], -0.8 + 0.4 * i, 1e-5);
    g_assert_cmpfloat_with_epsilon (high[i], -0.4 + 0.4 * i, 1e-5);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/pyramid/in-memory", test_levels_show_what_samples_show);
  g_test_add_func ("/pyramid/stored", test_stored_levels);
  g_test_add_func ("/pyramid/zoomed-in", test_line_between_samples);
  return scratch_run_tests ();
}

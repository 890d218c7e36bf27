/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/columns.h"
#include "core/stream-adjust.h"
#include "scratch.h"
#include "session/pyramid.h"
#include "session/reader.h"
#include "session/reducer.h"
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
test_shifted_levels (void)
{
  g_autoptr (EntStream) stream = make_stream ();

  g_assert_true (ent_stream_build_pyramid (stream, NULL));

  g_autoptr (EntStream) later = ent_stream_adjust (stream, 1024, NULL);
  g_autoptr (EntStream) back = ent_stream_adjust (later, -1024, NULL);
  g_autoptr (EntStream) scaled = ent_stream_adjust (stream, 0, (double[]){ 1, -2 });
  g_assert_cmpuint (later->levels->len, ==, 2);
  g_assert_cmpfloat (((EntStream *) later->levels->pdata[1])->span.start, ==, 1024);
  assert_overview (back);
  g_assert_cmpuint (scaled->levels->len, ==, 0);
}

static void
assert_same (double found, double expected)
{
  g_assert_true (found == expected || (isnan (found) && isnan (expected)));
}

static void
assert_level (const EntStream *level, gsize bin_size, const float *rows, gsize n_rows, guint width)
{
  g_autofree double *times = g_new (double, level->n_samples);
  g_autofree double *bins = g_new (double, level->n_samples * 2 * width);

  g_assert_cmpuint (level->n_samples, ==, (n_rows + bin_size - 1) / bin_size);
  g_assert_true (ent_stream_read_times (level, 0, level->n_samples, times, NULL));
  g_assert_true (ent_stream_read_rows (level, 0, level->n_samples, bins, NULL));
  for (gsize bin = 0; bin < level->n_samples; bin++) {
    g_assert_cmpfloat (times[bin], ==, bin * bin_size);
    for (guint c = 0; c < width; c++) {
      double low = NAN;
      double high = NAN;

      for (gsize i = bin * bin_size; i < MIN ((bin + 1) * bin_size, n_rows); i++) {
        low = fmin (low, rows[i * width + c]);
        high = fmax (high, rows[i * width + c]);
      }
      assert_same (bins[2 * (bin * width + c)], low);
      assert_same (bins[2 * (bin * width + c) + 1], high);
    }
  }
}

static EntWriter *
start_session (const char *path, gsize n_rows, guint width)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();
  EntStream *stream = ent_stream_new ("board.analog", "bench", ent_channel_array_new ());

  for (guint c = 0; c < width; c++)
    g_ptr_array_add (stream->channels, ent_channel_new ("noise", NULL, NULL));
  stream->n_samples = n_rows;
  ent_recording_add_stream (recording, stream);
  return ent_writer_new (path, recording, TRUE, NULL);
}

/* Noise with stretches that are missing or infinite, in uneven blocks of either precision. */
static void
test_every_bin (void)
{
  const gsize n_rows = 140001;
  const guint width = 6;
  g_autofree char *path = scratch_path ("bins.h5");
  g_autoptr (EntWriter) writer = start_session (path, n_rows, width);
  g_autofree double *times = g_new (double, n_rows);
  g_autofree double *rows = g_new (double, n_rows *width);
  g_autofree float *singles = g_new (float, n_rows *width);

  for (gsize i = 0; i < n_rows * width; i++) {
    float choices[] = { NAN, INFINITY, -INFINITY, (float) g_test_rand_double_range (-1, 1) };
    gsize row = i / width;
    gsize stretch = (row / 700 + i % width) % 9;

    times[row] = (double) row;
    rows[i] = singles[i] = g_test_rand_bit () ? NAN : choices[MIN (stretch, 3)];
  }
  for (gsize done = 0, count = 0; done < n_rows; done += count) {
    count = g_test_rand_int_range (0, (int) MIN (100, n_rows - done) + 1);
    if (g_test_rand_bit ())
      ent_writer_append (writer, 0, times + done, rows + done * width, count);
    else
      ent_writer_append_singles (writer, 0, times + done, singles + done * width, count);
  }
  g_assert_true (ent_writer_commit (writer, NULL));

  g_autoptr (EntRecording) session = ent_session_open (path, NULL);
  const EntStream *stream = ent_recording_stream (session, 0);
  g_assert_true (ent_stream_read_rows (stream, 0, n_rows, rows, NULL));
  for (gsize i = 0; i < n_rows * width; i++)
    assert_same (rows[i], singles[i]);
  g_assert_cmpuint (stream->levels->len, ==, 2);
  for (guint i = 0; i < 2; i++)
    assert_level (stream->levels->pdata[i], ent_reducer_bin_size (i), singles, n_rows, width);
}

static void
test_other_rows_than_promised (void)
{
  const double values[] = { 1, 2, 3 };
  g_autofree char *path = scratch_path ("uneven.h5");

  for (gsize count = 1; count <= 3; count += 2) {
    g_autoptr (EntWriter) writer = start_session (path, 2, 1);

    ent_writer_append (writer, 0, values, values, count);
    g_assert_false (ent_writer_commit (writer, NULL));
    g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
  }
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

#define N_NOISY 20000
#define N_NOISY_CHANNELS 4

/* Uneven in time, with missing values and short gaps. */
static EntStream *
make_noisy_stream (double *times, double *rows)
{
  EntStream *stream = ent_stream_new ("board.analog", "bench", ent_channel_array_new ());
  g_autoptr (GRand) random = g_rand_new_with_seed (9);
  double time = 0;

  for (guint c = 0; c < N_NOISY_CHANNELS; c++)
    g_ptr_array_add (stream->channels, ent_channel_new ("noise", NULL, NULL));
  for (gsize i = 0; i < N_NOISY; i++) {
    if (i % 211 == 210) {
      EntSpan gap = { time + 1e-4, time + g_rand_double_range (random, 0.001, 0.03) };

      g_array_append_val (stream->gaps, gap);
      time = gap.end;
    }
    times[i] = time += g_rand_double_range (random, 0.0005, 0.0015);
    for (guint c = 0; c < N_NOISY_CHANNELS; c++)
      rows[i * N_NOISY_CHANNELS + c] = g_rand_double (random) < 0.1 ? NAN : g_rand_double (random);
  }
  ent_stream_take_samples (stream, N_NOISY, times, rows);
  return stream;
}

static void
test_channels_together (void)
{
  static const EntSpan spans[] = { { -1, 30 }, { 3.3, 4.1 }, { 7, 7.02 } };
  double *times = g_new (double, N_NOISY);
  double *rows = g_new (double, (gsize) N_NOISY *N_NOISY_CHANNELS);
  g_autoptr (EntStream) stream = make_noisy_stream (times, rows);
  float found[2][2][N_COLUMNS];
  const EntChannelColumns channels[] = { { 3, found[0][0], found[0][1] },
                                         { 1, found[1][0], found[1][1] } };

  for (gsize s = 0; s < G_N_ELEMENTS (spans); s++) {
    g_assert_true (ent_stream_reduce (stream, spans[s], N_COLUMNS, channels, 2, NULL));
    for (gsize c = 0; c < G_N_ELEMENTS (channels); c++) {
      float expected[2][N_COLUMNS];
      EntColumns columns;

      ent_columns_init (&columns, spans[s], N_COLUMNS, expected[0], expected[1]);
      for (gsize i = 0; i < N_NOISY; i++) {
        if (i % 211 == 210)
          ent_columns_add (&columns, times[i], NAN);
        ent_columns_add (&columns, times[i], rows[i * N_NOISY_CHANNELS + channels[c].channel]);
      }
      g_assert_cmpmem (found[c], sizeof found[c], expected, sizeof expected);
    }
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/pyramid/in-memory", test_levels_show_what_samples_show);
  g_test_add_func ("/pyramid/stored", test_stored_levels);
  g_test_add_func ("/pyramid/shifted", test_shifted_levels);
  g_test_add_func ("/pyramid/every-bin", test_every_bin);
  g_test_add_func ("/pyramid/other-rows-than-promised", test_other_rows_than_promised);
  g_test_add_func ("/pyramid/zoomed-in", test_line_between_samples);
  g_test_add_func ("/pyramid/channels-together", test_channels_together);
  return scratch_run_tests ();
}

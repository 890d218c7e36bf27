/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "../acquire/network.h"
#include "bench.h"
#include "core/facts.h"
#include "scratch.h"

#define FRAME 0.0135

typedef struct {
  char *path;
  EntJournal *journal;
  EntRecording *session;
} Fixture;

static void
set_up (Fixture *fixture, gconstpointer data)
{
  fixture->path = scratch_path ("bench.journal");
  fixture->journal = ent_journal_create (fixture->path, NULL);
}

static void
tear_down (Fixture *fixture, gconstpointer data)
{
  ent_recording_unref (fixture->session);
  ent_journal_free (fixture->journal);
  g_free (fixture->path);
}

static const EntStream *
finish (Fixture *fixture)
{
  g_assert_true (ent_journal_close (fixture->journal, NULL));
  fixture->session = bench_build (fixture->path, NULL);
  return ent_recording_stream (fixture->session, 0);
}

static void
assert_on_time (const EntStream *stream, const Network *network, double rate, gsize n_samples)
{
  g_autofree double *times = bench_times (stream);
  g_autofree double *values = bench_values (stream);
  double worst = 0;

  g_assert_cmpuint (stream->n_samples, ==, n_samples);
  g_assert_cmpuint (stream->gaps->len, ==, 0);
  for (gsize i = 0; i < n_samples; i++) {
    g_assert_cmpfloat (values[i], ==, i);
    worst = fmax (worst, fabs (times[i] - network_true_time (network, i / rate)));
  }
  g_test_message ("%s: worst error %.3f ms", stream->name, 1e3 * worst);
  g_assert_cmpfloat (worst, <, 0.001);
}

static void
test_hour (Fixture *fixture, gconstpointer data)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (7);
  Network base = { FRAME, 100e-6, 0, 0.05, 2, 97, 30, .random = random };
  Network aux = base;
  Network mask = { 0.01, -100e-6, 0, 0.05, 2, 61, 5, .random = random };
  const guint n_frames = 3600 / FRAME;
  const guint n_flow = 360000;

  bench_declare (fixture->journal, 1, "base", "emg", 27 / FRAME, 0, FALSE);
  bench_declare (fixture->journal, 2, "base", "acc", 2 / FRAME, FRAME / 2 - FRAME / 27, FALSE);
  bench_declare (fixture->journal, 3, "mask", "flow", NAN, 0, FALSE);
  for (guint i = 0; i < n_frames; i++) {
    double tick = (i + 26.0 / 27) * FRAME;

    bench_add_rows (fixture->journal, 1, 1, 27 * i, 27, network_deliver (&base, tick));
    bench_add_rows (fixture->journal, 2, 1, 2 * i, 2, network_deliver (&aux, tick));
  }
  for (guint i = 0; i < n_flow; i++)
    bench_add_rows (fixture->journal, 3, 1, i, 1, network_deliver (&mask, i * 0.01));

  const EntStream *emg = finish (fixture);
  const EntStream *acc = ent_recording_stream (fixture->session, 1);
  assert_on_time (emg, &base, 27 / FRAME, 27 * n_frames);
  assert_on_time (acc, &base, 2 / FRAME, 2 * n_frames);
  assert_on_time (ent_recording_stream (fixture->session, 2), &mask, 100, n_flow);
  g_assert_cmpfloat (emg->span.start, ==, acc->span.start);
  g_assert_cmpfloat_with_epsilon (ent_facts_number (emg->attributes, "drift_ppm"), 100, 0.5);
}

static void
test_bursts (Fixture *fixture, gconstpointer data)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  bench_declare (fixture->journal, 1, "board", "ecg", 250, 0, FALSE);
  for (guint i = 0; i < 1000; i++)
    bench_add_rows (fixture->journal, 1, 1, 4 * i, 4, 0.016 * i + g_rand_double (random) * 0.004);

  g_autofree double *times = bench_times (finish (fixture));
  for (guint i = 1; i < 4000; i++)
    g_assert_cmpfloat_with_epsilon (times[i] - times[i - 1], 0.004, 1e-7);
}

static void
assert_gap (const EntStream *stream, guint index, double start, double end)
{
  g_assert_cmpuint (index, <, stream->gaps->len);
  g_assert_cmpfloat_with_epsilon (g_array_index (stream->gaps, EntSpan, index).start, start, 1e-4);
  g_assert_cmpfloat_with_epsilon (g_array_index (stream->gaps, EntSpan, index).end, end, 1e-4);
}

static void
test_every_kind_of_gap (Fixture *fixture, gconstpointer data)
{
  bench_declare (fixture->journal, 1, "mask", "flow", NAN, 0, FALSE);
  /* A counter shows the loss of 5 to 5.5 s; only the arrivals show that of 10 to 12 s. */
  for (guint i = 0; i < 2000; i++)
    if (i < 500 || i >= 550)
      bench_add_rows (fixture->journal, 1, 1, i, 1, 0.01 * i + (i >= 1000 ? 2 : 0));
  /* The device restarts at 30 s and sends one packet, and then nothing until the end. */
  bench_add_rows (fixture->journal, 1, 2, 0, 11, 30.1);
  ent_journal_add_facts (fixture->journal, ENT_RECORD_END,
                         g_variant_new_parsed ("{'time': <40.0>}"));

  const EntStream *stream = finish (fixture);
  g_assert_cmpuint (stream->n_samples, ==, 1961);
  g_assert_cmpuint (stream->gaps->len, ==, 4);
  assert_gap (stream, 0, 5, 5.5);
  assert_gap (stream, 1, 10, 12);
  assert_gap (stream, 2, 22, 30);
  assert_gap (stream, 3, 30.11, 40);
  g_assert_cmpfloat_with_epsilon (ent_stream_rate (stream), 100, 1e-3);
  g_assert_false (fixture->session->recovered);
  g_assert_cmpuint (fixture->session->warnings->len, ==, 1);
}

static void
test_polled (Fixture *fixture, gconstpointer data)
{
  bench_declare (fixture->journal, 1, "implant", "pressure", *(const double *) data, 0, TRUE);
  for (guint i = 0; i < 1000; i++)
    bench_add_rows (fixture->journal, 1, 1, i, 1, 0.04 * i + 0.01 * (i % 2) + (i >= 600));

  const EntStream *stream = finish (fixture);
  g_autofree double *times = bench_times (stream);
  g_assert_cmpfloat_with_epsilon (times[7], 0.29, 1e-12);
  g_assert_cmpuint (stream->gaps->len, ==, 1);
  g_assert_cmpfloat (g_array_index (stream->gaps, EntSpan, 0).end, ==, times[600]);
}

static void
test_held_breath_is_no_gap (Fixture *fixture, gconstpointer data)
{
  bench_declare (fixture->journal, 1, "mask", "co2", NAN, 0, TRUE);
  for (guint i = 0; i < 100; i++)
    bench_add_rows (fixture->journal, 1, 1, i, 1, 2.0 * i + 30 * (i >= 60));
  g_assert_cmpuint (finish (fixture)->gaps->len, ==, 0);
}

static void
test_tiny_streams (Fixture *fixture, gconstpointer data)
{
  static const char *const names[] = { "none", "one", "two" };

  for (guint n = 0; n < 3; n++) {
    bench_declare (fixture->journal, n + 1, names[n], "x", n == 2 ? NAN : 100, 0, FALSE);
    if (n > 0)
      bench_add_rows (fixture->journal, n + 1, 1, 0, n, 1);
  }
  finish (fixture);
  for (guint n = 0; n < 3; n++) {
    g_assert_cmpuint (ent_recording_stream (fixture->session, n)->n_samples, ==, n);
    g_free (bench_times (ent_recording_stream (fixture->session, n)));
  }
  g_assert_cmpuint (fixture->session->warnings->len, ==, 1);
  g_assert_nonnull (strstr (fixture->session->warnings->pdata[0], "two.x sent too little"));
}

static void
describe_mask (Fixture *fixture, const char *facts)
{
  ent_journal_add_facts (fixture->journal, ENT_RECORD_DEVICE,
                         g_variant_new_parsed ("{'name': <'mask'>, 'facts': <%@a{sv}>}",
                                               g_variant_new_parsed (facts)));
}

/* A minute of flow from an hour before, fetched while another device records for 10 s. */
static void
add_download (Fixture *fixture)
{
  ent_journal_add_facts (fixture->journal, ENT_RECORD_START,
                         g_variant_new_parsed ("{'start_time': <'2025-03-01T00:30:00.25+01:00'>}"));
  describe_mask (fixture, "{'finished': <'the one before'>}");
  describe_mask (fixture, "{'downloaded': <true>}");
  bench_declare (fixture->journal, 1, "mask", "flow", 40, 0, FALSE);
  bench_declare (fixture->journal, 2, "belt", "belt", 10, 0, FALSE);
  for (guint i = 0; i < 2400; i += 8)
    if (i != 800)
      bench_add_rows (fixture->journal, 1, 1, i, 8, -3600 + (i + 7) / 40.0);
  for (guint i = 0; i < 100; i++)
    bench_add_rows (fixture->journal, 2, 2, i, 1, 0.1 * i);
  for (const char *const *kind = (const char *[]){ "marker", "trial", "log", NULL }; *kind; kind++)
    ent_journal_add_facts (
        fixture->journal, ENT_RECORD_MARK,
        g_variant_new_parsed ("{'kind': <%s>, 'start': <2.0>, 'end': <3.0>}", *kind));
}

static void
test_download (Fixture *fixture, gconstpointer finished)
{
  add_download (fixture);
  if (finished) {
    describe_mask (fixture, "{'downloaded': <true>, 'finished': <'all'>}");
    ent_journal_add_facts (fixture->journal, ENT_RECORD_END,
                           g_variant_new_parsed ("{'time': <10.0>}"));
  }

  const EntStream *flow = finish (fixture);
  const EntRecording *session = fixture->session;
  const EntStream *belt = ent_recording_stream (session, 1);
  g_assert_cmpstr (session->start_time, ==, "2025-02-28T23:30:00.250000+01:00");
  g_assert_cmpfloat_with_epsilon (flow->span.start, 0, 1e-6);
  g_assert_cmpfloat_with_epsilon (flow->span.end, 59.975, 1e-6);
  g_assert_cmpuint (flow->gaps->len, ==, 1);
  assert_gap (flow, 0, 20, 20.2);
  g_assert_cmpfloat_with_epsilon (belt->span.start, 3600, 1e-6);
  g_assert_cmpuint (belt->gaps->len, ==, 0);

  const GArray *marks[] = { session->markers, session->trials, session->log };
  for (guint i = 0; i < G_N_ELEMENTS (marks); i++) {
    g_assert_cmpfloat_with_epsilon (g_array_index (marks[i], EntMark, 0).span.start, 3602, 1e-6);
    g_assert_cmpfloat_with_epsilon (g_array_index (marks[i], EntMark, 0).span.end, 3603, 1e-6);
  }
  g_assert_cmpuint (session->warnings->len, ==, !finished);
  g_assert_true (finished || strstr (session->warnings->pdata[0], "cut short"));
}

int
main (int argc, char **argv)
{
  static const double rate = 50;
  static const double no_rate = NAN;

  g_test_init (&argc, &argv, NULL);
  g_test_add ("/timeline/hour", Fixture, NULL, set_up, test_hour, tear_down);
  g_test_add ("/timeline/bursts", Fixture, NULL, set_up, test_bursts, tear_down);
  g_test_add ("/timeline/gaps", Fixture, NULL, set_up, test_every_kind_of_gap, tear_down);
  g_test_add ("/timeline/polled", Fixture, &rate, set_up, test_polled, tear_down);
  g_test_add ("/timeline/polled-without-rate", Fixture, &no_rate, set_up, test_polled, tear_down);
  g_test_add ("/timeline/held-breath", Fixture, NULL, set_up, test_held_breath_is_no_gap,
              tear_down);
  g_test_add ("/timeline/tiny-streams", Fixture, NULL, set_up, test_tiny_streams, tear_down);
  g_test_add ("/timeline/download", Fixture, "finished", set_up, test_download, tear_down);
  g_test_add ("/timeline/download-cut-short", Fixture, NULL, set_up, test_download, tear_down);
  return scratch_run_tests ();
}

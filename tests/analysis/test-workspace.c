/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the window relies on: traces, a cache that changes no result, threads and cancelling. */

#include "analysis/workspace.h"
#include "dsp/stats.h"

#define RATE 148.148
#define STRIDE_S 0.7

static double
strides_at (double time)
{
  return time / STRIDE_S + 0.3 * sin (time / 3);
}

static double
foot (double time)
{
  double phase = strides_at (time) - round (strides_at (time));

  return 1 + 4 * exp (-pow (phase / 0.02, 2)) + 0.5 * sin (2 * G_PI * phase) +
         exp (-pow ((phase - 0.35) / 0.05, 2));
}

static double
flow (double time)
{
  return 100 * sin (G_PI * strides_at (time));
}

static EntStream *
make_stream (EntChannel *channel, double (*signal) (double), double seconds)
{
  GPtrArray *channels = ent_channel_array_new ();
  gsize count = (gsize) (seconds * RATE);
  double *times = g_new (double, count);
  double *values = g_new (double, count);

  for (gsize i = 0; i < count; i++) {
    times[i] = (double) i / RATE;
    values[i] = signal (times[i]);
  }
  g_ptr_array_add (channels, channel);

  EntStream *stream = ent_stream_new (channel->name, "test", channels);

  ent_stream_take_samples (stream, count, times, values);
  return stream;
}

static EntWorkspace *
make_workspace (double seconds)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();

  ent_recording_add_stream (
      recording,
      make_stream (ent_channel_new ("ankle", "g", ENT_KIND_ACCELERATION), foot, seconds));
  ent_recording_add_stream (
      recording, make_stream (ent_channel_new ("flow", "L/min", ENT_KIND_FLOW), flow, seconds - 2));
  return ent_workspace_new (recording);
}

static EntResult *
run (EntWorkspace *workspace, const char *id, const char *threshold, GCancellable *cancellable,
     GError **error)
{
  const EntAnalysis *analysis = ent_analysis_find (id);
  g_autoptr (EntSettings) options = ent_analysis_new_options (analysis);

  g_assert_true (!threshold || ent_settings_set (options, "threshold", threshold, NULL));
  return ent_analysis_run (analysis, &(EntJob){ workspace, options, ENT_SPAN_ALL, cancellable },
                           error);
}

static void
test_traces (void)
{
  g_autoptr (EntWorkspace) workspace = make_workspace (30);
  g_autoptr (EntResult) automatic = run (workspace, "lrc", NULL, NULL, NULL);
  g_autoptr (EntResult) manual = run (workspace, "lrc", "3", NULL, NULL);
  const EntTrace *found = automatic->traces->pdata[0];
  const EntTrace *peaks = manual->traces->pdata[0];
  const EntTrace *breaths = manual->traces->pdata[1];

  g_assert_cmpfloat_with_epsilon (manual->span.end, 28, 0.02);
  g_assert_cmpstr (found->event_key, ==, "step");
  g_assert_cmpstr (breaths->event_key, ==, "breath");
  g_assert_true (isnan (found->threshold));
  g_assert_cmpfloat (peaks->threshold, ==, 3);
  g_assert_true (found->stream == peaks->stream);
  g_assert_cmpuint (found->times->len, ==, peaks->times->len);
  g_assert_cmpfloat (ent_quantile (ent_numbers (peaks->values), peaks->values->len, 0), >, 4);
  g_assert_cmpfloat_with_epsilon (ent_numbers (breaths->values)[3], 0, 1);
}

static gpointer
run_in_thread (gpointer workspace)
{
  return run (workspace, "lrc", NULL, NULL, NULL);
}

static void
test_threads (void)
{
  g_autoptr (EntWorkspace) one = make_workspace (60);
  g_autoptr (EntWorkspace) other = make_workspace (60);
  GThread *threads[6];

  for (gsize i = 0; i < G_N_ELEMENTS (threads); i++)
    threads[i] = g_thread_new ("analysis", run_in_thread, i % 2 ? one : other);
  for (gsize i = 0; i < G_N_ELEMENTS (threads); i++) {
    g_autoptr (EntResult) result = g_thread_join (threads[i]);

    g_assert_cmpstr (ent_item_find (result->values, "ratio")->text, ==, "2:1");
    g_assert_cmpfloat (ent_item_find (result->values, "locking")->number, >, 0.99);
  }
}

static void
test_cancelling (void)
{
  g_autoptr (EntWorkspace) workspace = make_workspace (30);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  g_cancellable_cancel (cancellable);
  g_assert_null (run (workspace, "steps", NULL, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);

  g_autoptr (EntResult) result = run (workspace, "steps", NULL, NULL, NULL);

  g_assert_cmpfloat (ent_item_find (result->values, "strides")->number, ==, 42);
}

static void
test_suits (void)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();

  ent_recording_add_stream (
      recording, make_stream (ent_channel_new ("flow", "L/min", ENT_KIND_FLOW), flow, 1));
  g_assert_true (ent_analysis_find ("breaths")->suits (recording));
  g_assert_false (ent_analysis_find ("steps")->suits (recording));
  g_assert_false (ent_analysis_find ("lrc")->suits (recording));
}

static EntResult *
run_edited (EntWorkspace *workspace, const char *id, const EntEdits *edits, double threshold)
{
  const EntAnalysis *analysis = ent_analysis_find (id);
  g_autoptr (EntSettings) options = ent_analysis_new_options (analysis);
  int progress = 0;

  if (!isnan (threshold))
    ent_settings_set_number (options, "threshold", threshold, NULL);

  EntResult *result = ent_analysis_run (
      analysis, &(EntJob){ workspace, options, ENT_SPAN_ALL, NULL, edits, &progress }, NULL);

  g_assert_nonnull (result);
  g_assert_cmpint (progress, ==, 1000);
  return result;
}

static double
breaths_after (EntWorkspace *workspace, const EntEdits *edits)
{
  g_autoptr (EntResult) result = run_edited (workspace, "lrc", edits, NAN);

  return ent_item_find (result->values, "breath_count")->number;
}

static gpointer
edit_in_thread (gpointer workspace)
{
  g_autoptr (EntEdits) edits = ent_edits_new (ent_workspace_recording (workspace));
  double before = breaths_after (workspace, edits);

  for (int i = 1; i <= 3; i++) {
    ent_edits_exclude (edits, (EntSpan){ 6 * i, 6 * i + 0.5 });
    ent_edits_add_event (edits, "breath:flow/flow", 6 * i + 3);
    g_assert_cmpfloat (breaths_after (workspace, edits), <, before + 4);
  }
  ent_edits_include (edits, ENT_SPAN_ALL);
  g_assert_cmpfloat (breaths_after (workspace, edits), >, before);
  ent_edits_clear_events (edits);
  g_assert_cmpfloat (breaths_after (workspace, edits), ==, before);
  return NULL;
}

static void
test_edits_do_not_fill_the_cache (void)
{
  g_autoptr (EntWorkspace) workspace = make_workspace (30);

  breaths_after (workspace, NULL);

  guint size = ent_workspace_size (workspace);
  GThread *other = g_thread_new ("editor", edit_in_thread, workspace);

  edit_in_thread (workspace);
  g_thread_join (other);
  g_assert_cmpuint (ent_workspace_size (workspace), ==, size);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/workspace/traces", test_traces);
  g_test_add_func ("/workspace/threads", test_threads);
  g_test_add_func ("/workspace/cancelling", test_cancelling);
  g_test_add_func ("/workspace/suits", test_suits);
  g_test_add_func ("/workspace/edits", test_edits_do_not_fill_the_cache);
  return g_test_run ();
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The input is the analysis file of a small recording. What loads must be in order, must survive
 * saving, and must leave the recording sound. */

#include "session/notes.h"
#include "analysis/analysis.h"
#include "fuzz.h"

#define N_SAMPLES 16

static EntRecording *
make_recording (void)
{
  EntRecording *recording = ent_recording_new ();
  EntStream *stream = ent_stream_new ("flow.flow", "flow", ent_channel_array_new ());
  double *times = g_new (double, N_SAMPLES);

  for (guint i = 0; i < N_SAMPLES; i++)
    times[i] = i / 2000.0;
  g_ptr_array_add (stream->channels, ent_channel_new ("flow", "L/min", ENT_KIND_FLOW));
  g_array_append_vals (stream->gaps, &(EntSpan){ 0.0001, 0.0005 }, 1);
  ent_stream_take_samples (stream, N_SAMPLES, times, g_new0 (double, N_SAMPLES));
  ent_recording_add_stream (recording, stream);
  ent_marks_add (recording->trials, (EntSpan){ 0, 1 }, "Run");
  recording->path = fuzz_path ("run.h5");
  recording->session_id = g_strdup ("id");
  return recording;
}

static EntSettings *
all_options (void)
{
  EntSettings *options = ent_settings_new (NULL);

  for (const EntAnalysis *const *analysis = ent_analyses (); *analysis; analysis++)
    for (gsize i = 0; i < G_N_ELEMENTS ((*analysis)->options); i++)
      ent_settings_extend (options, (*analysis)->options[i]);
  return options;
}

static void
check_order (const EntEdits *edits)
{
  const EntEventEdit *events = (const EntEventEdit *) edits->events->data;
  const EntSpan *excluded = (const EntSpan *) edits->excluded->data;
  const EntTrial *trials = (const EntTrial *) edits->trials->data;

  for (guint i = 0; i < edits->events->len; i++) {
    fuzz_check_text (events[i].trace);
    g_assert_true (i == 0 || events[i - 1].time <= events[i].time);
  }
  for (guint i = 0; i < edits->excluded->len; i++) {
    g_assert_cmpfloat (excluded[i].start, <, excluded[i].end);
    g_assert_true (i == 0 || excluded[i - 1].end < excluded[i].start);
  }
  for (guint i = 0; i < edits->trials->len; i++) {
    fuzz_check_text (trials[i].label);
    g_assert_true (i == 0 || trials[i - 1].span.start <= trials[i].span.start);
  }
}

gboolean
fuzz_notes (const FuzzTarget *target, FuzzBytes input)
{
  static EntSettings *options;
  G_GNUC_UNUSED g_autofree char *path = fuzz_write ("run.analysis.json", input);
  g_autoptr (EntRecording) recording = make_recording ();
  g_autoptr (GError) error = NULL;

  if (!options)
    options = all_options ();

  g_autoptr (EntNotes) notes = ent_notes_load (recording, options, &error);
  fuzz_check_outcome (notes != NULL, error);
  if (!notes)
    return FALSE;
  check_order (notes->edits);

  g_autoptr (EntRecording) revised = ent_recording_revise (recording, notes->edits);
  fuzz_check_recording (revised);

  ent_notes_save (notes, recording, &error);
  g_assert_no_error (error);

  g_autoptr (EntNotes) again = ent_notes_load (recording, options, &error);
  g_assert_no_error (error);
  g_assert_true (ent_edits_equal (notes->edits, again->edits));
  g_assert_cmpstr (notes->view, ==, again->view);
  return TRUE;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "scratch.h"
#include "session/notes.h"
#include "session/pyramid.h"

#define STEP "step:imu.acc/x"
#define BREATH "breath:imu2.flow/flow"
#define N_SAMPLES 100000
#define N_CELLS 40

static EntRecording *
make_recording (void)
{
  EntRecording *recording = ent_recording_new ();
  const char *names[] = { "imu.acc", "imu2.flow" };

  for (gsize s = 0; s < G_N_ELEMENTS (names); s++) {
    GPtrArray *channels = ent_channel_array_new ();
    double *times = g_new (double, N_SAMPLES);

    for (gsize i = 0; i < N_SAMPLES; i++)
      times[i] = (double) i / 100;
    g_ptr_array_add (channels, ent_channel_new ("x", "g", ENT_KIND_ACCELERATION));

    EntStream *stream = ent_stream_new (names[s], "test", channels);

    ent_stream_take_samples (stream, N_SAMPLES, times,
                             g_memdup2 (times, N_SAMPLES * sizeof *times));
    g_array_append_vals (stream->gaps, &(EntSpan){ 3, 4 }, 1);
    ent_stream_build_pyramid (stream, NULL);
    ent_recording_add_stream (recording, stream);
  }
  recording->path = scratch_path ("run.csv");
  ent_marks_add (recording->trials, (EntSpan){ 5, 9 }, "recorded");
  g_variant_dict_insert (recording->subject, "code", "s", "S1");
  g_variant_dict_insert (recording->subject, "species", "s", "dog");
  return recording;
}

static void
assert_corrected (const EntEdits *edits, const double *detected, guint count,
                  const double *expected, guint n_expected)
{
  g_autoptr (GArray) times = g_array_new (FALSE, FALSE, sizeof (double));
  g_autoptr (GArray) corrected =
      ent_edits_correct (edits, STEP, g_array_append_vals (times, detected, count), 0.15);

  g_assert_cmpmem (corrected->data, corrected->len * sizeof (double), expected,
                   n_expected * sizeof (double));
}

static void
test_events (void)
{
  g_autoptr (EntRecording) recording = make_recording ();
  g_autoptr (EntEdits) edits = ent_edits_new (recording);

  ent_edits_add_event (edits, STEP, 3.5);
  ent_edits_add_event (edits, STEP, 3.5);
  ent_edits_add_event (edits, STEP, NAN);
  ent_edits_remove_event (edits, STEP, 2);
  ent_edits_remove_event (edits, BREATH, 1);
  assert_corrected (NULL, (double[]){ 1, 2 }, 2, (double[]){ 1, 2 }, 2);
  assert_corrected (edits, NULL, 0, (double[]){ 3.5 }, 1);
  assert_corrected (edits, (double[]){ 1, 1.9, 2.05, 4 }, 4, (double[]){ 1, 1.9, 3.5, 4 }, 4);
  assert_corrected (edits, (double[]){ 2.2, 3.45 }, 2, (double[]){ 2.2, 3.5 }, 2);

  ent_edits_set_offset (edits, "imu", -1.5);
  assert_corrected (edits, (double[]){ 0.5, 1 }, 2, (double[]){ 1, 2 }, 2);
  ent_edits_remove_event (edits, STEP, 2);
  ent_edits_add_event (edits, STEP, 0.5);
  ent_edits_add_event (edits, BREATH, 1);
  g_assert_cmpuint (edits->events->len, ==, 0);
}

/* Against a plain array with a flag for each second. */
static void
test_excluded_spans (void)
{
  g_autoptr (EntRecording) recording = make_recording ();
  g_autoptr (EntEdits) edits = ent_edits_new (recording);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  gboolean excluded[N_CELLS] = { FALSE };

  for (int turn = 0; turn < 1000; turn++) {
    int start = g_rand_int_range (random, 1, N_CELLS - 8);
    int end = start + g_rand_int_range (random, -1, 8);
    gboolean excluding = g_rand_boolean (random);
    guint runs = 0;

    (excluding ? ent_edits_exclude : ent_edits_include) (edits, (EntSpan){ start, end });
    for (int i = start; i < end; i++)
      excluded[i] = excluding;
    for (int i = 1; i < N_CELLS; i++) {
      g_autoptr (GArray) parts = ent_edits_included_parts (edits, (EntSpan){ i, i + 1 });

      g_assert_cmpint (ent_edits_touch_excluded (edits, (EntSpan){ i, i + 1 }), ==, excluded[i]);
      g_assert_cmpint (ent_edits_touch_excluded (edits, (EntSpan){ i, i }), ==,
                       excluded[i] && excluded[i - 1]);
      g_assert_cmpuint (parts->len, ==, !excluded[i]);
      runs += excluded[i] && !excluded[i - 1];
    }
    g_assert_cmpuint (edits->excluded->len, ==, runs);
  }
}

static void
assert_fact (GVariantDict *facts, const char *key, const char *expected)
{
  g_autofree char *text = NULL;

  g_variant_dict_lookup (facts, key, "s", &text);
  g_assert_cmpstr (text, ==, expected);
}

static void
test_revising (void)
{
  g_autoptr (EntRecording) recording = make_recording ();
  g_autoptr (EntEdits) edits = ent_edits_new (recording);
  g_autoptr (EntEdits) none = ent_edits_copy (edits);
  double time = 0;
  double value = 0;

  ent_edits_exclude (edits, (EntSpan){ 1, 2 });
  g_assert_true (ent_edits_revise_alike (edits, none));
  ent_edits_set_offset (edits, "imu", 0.25);
  ent_settings_set (edits->subject, "code", "S2", NULL);
  g_assert_false (ent_edits_revise_alike (edits, none));

  g_autoptr (EntRecording) revised = ent_recording_revise (recording, edits);
  const EntStream *moved = ent_recording_stream (revised, 0);
  const EntStream *level = ent_recording_stream (recording, 0)->levels->pdata[0];

  g_assert_true (ent_stream_read_times (moved, 100, 1, &time, NULL));
  g_assert_true (ent_stream_read_channel (moved, 0, 100, 1, &value, NULL));
  g_assert_cmpfloat (time, ==, 1.25);
  g_assert_cmpfloat (value, ==, 1);
  g_assert_cmpfloat (g_array_index (moved->gaps, EntSpan, 0).end, ==, 4.25);
  g_assert_cmpfloat (((EntStream *) moved->levels->pdata[0])->span.start, ==,
                     level->span.start + 0.25);
  g_assert_true (ent_recording_stream (revised, 1) == ent_recording_stream (recording, 1));
  assert_fact (revised->subject, "code", "S2");
  assert_fact (revised->subject, "species", "dog");
  assert_fact (recording->subject, "code", "S1");
}

static void
assert_round_trip (const EntNotes *notes, const EntRecording *recording)
{
  g_assert_true (ent_notes_save (notes, recording, NULL));

  g_autoptr (EntNotes) loaded = ent_notes_load (recording, notes->options, NULL);

  g_assert_true (loaded && ent_edits_equal (loaded->edits, notes->edits));
  g_assert_cmpstr (loaded->view, ==, notes->view);
}

static void
test_saving (void)
{
  g_autoptr (EntRecording) recording = make_recording ();
  g_autoptr (EntSettings) options = ent_settings_new (NULL);
  g_autoptr (EntNotes) notes = ent_notes_new (recording, options);
  g_autoptr (EntNotes) untouched = ent_notes_copy (notes);
  EntEdits *edits = notes->edits;

  ent_edits_add_event (edits, STEP, 0.1 + 0.2);
  ent_edits_remove_event (edits, BREATH, 1e-7);
  ent_edits_set_offset (edits, "imu", -1 / 3.0);
  ent_edits_exclude (edits, (EntSpan){ -1, G_PI });
  ent_edits_exclude (edits, (EntSpan){ 50, INFINITY });
  ent_edits_add_trial (edits, (EntSpan){ 1, 2 }, "\"<b>\xff\n", 30);
  ent_edits_add_trial (edits, (EntSpan){ 1, 3 }, "", 0);
  ent_settings_set (edits->subject, "code", "=1+1", NULL);
  notes->view = g_strdup ("{}");
  g_assert_false (ent_edits_equal (edits, untouched->edits));
  assert_round_trip (notes, recording);

  assert_round_trip (untouched, recording);
  ent_edits_remove_trial (untouched->edits, 0);
  assert_round_trip (untouched, recording);
}

static void
test_damaged_lists (void)
{
  static const char *const members[] = {
    "'events': {}",
    "'events': [{'trace': 'a', 'edit': 'move', 'time_s': 1}]",
    "'excluded': [[1, 2]]",
    "'excluded': [{'start_s': 2, 'end_s': 1}]",
    "'trials': [{'start_s': 1, 'end_s': 2, 'distance_m': '30 m'}]",
    "'offsets': [{'device': 'imu', 'offset_s': null}]",
    "'subject': {'mass_kg': 'heavy'}",
  };
  g_autoptr (EntRecording) recording = make_recording ();
  g_autoptr (EntSettings) options = ent_settings_new (NULL);
  g_autoptr (EntNotes) notes = ent_notes_new (recording, options);
  g_autofree char *path = scratch_path ("run.csv.analysis.json");

  for (gsize i = 0; i < G_N_ELEMENTS (members); i++) {
    g_autofree char *text = g_strdup_printf ("{'format': 'entrain-analysis', %s}", members[i]);
    g_autofree char *kept = NULL;

    g_file_set_contents (path, g_strdelimit (text, "'", '"'), -1, NULL);
    g_assert_null (ent_notes_load (recording, options, NULL));
    g_assert_false (ent_notes_save (notes, recording, NULL));

    g_autofree char *aside = ent_notes_set_aside (recording, NULL);

    g_file_get_contents (aside, &kept, NULL, NULL);
    g_assert_cmpstr (kept, ==, text);
    assert_round_trip (notes, recording);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/edits/events", test_events);
  g_test_add_func ("/edits/excluded", test_excluded_spans);
  g_test_add_func ("/edits/revising", test_revising);
  g_test_add_func ("/edits/saving", test_saving);
  g_test_add_func ("/edits/damaged", test_damaged_lists);
  return scratch_run_tests ();
}

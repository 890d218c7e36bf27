/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gstdio.h>
#include <string.h>

#include "formats/import.h"
#include "formats/merge.h"

static EntRecording *
open_bytes (const char *bytes, gsize size, GCancellable *cancellable, GError **error)
{
  g_autofree char *folder = g_dir_make_tmp ("entrain-XXXXXX", NULL);
  g_autofree char *path = g_build_filename (folder, "table.csv", NULL);

  g_assert_true (
      g_file_set_contents_full (path, bytes, size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));

  EntRecording *recording = ent_recording_open (path, NULL, cancellable, error);
  g_unlink (path);
  g_rmdir (folder);
  return recording;
}

static void
test_cancel (void)
{
  static const char table[] = "time_s,x\n0,1\n1,2\n";
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  g_cancellable_cancel (cancellable);
  g_assert_null (open_bytes (table, strlen (table), cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void
test_cut_anywhere (void)
{
  g_autoptr (GString) table = g_string_new ("time_s,a,b\n");

  for (int i = 0; i < 20; i++)
    g_string_append_printf (table, "%d,-1.25,-%d.125\n", i, 100 + i);

  for (gsize size = table->len - 45; size <= table->len; size++) {
    g_autoptr (EntRecording) recording = open_bytes (table->str, size, NULL, NULL);
    const EntStream *stream = ent_recording_stream (recording, 0);
    gboolean whole = table->str[size - 1] == '\n' || table->str[size] == '\n';
    double last = 0;

    g_assert_true (ent_stream_read_channel (stream, 1, stream->n_samples - 1, 1, &last, NULL));
    g_assert_cmpfloat (last, ==, -100.125 - stream->span.end);
    g_assert_cmpuint (recording->warnings->len, ==, whole ? 0 : 1);
  }
}

static void
assert_times_rise (const EntStream *stream)
{
  g_autofree double *times = g_new (double, stream->n_samples);

  g_assert_cmpuint (stream->n_samples, >, 0);
  g_assert_true (ent_stream_read_times (stream, 0, stream->n_samples, times, NULL));
  for (gsize i = 1; i < stream->n_samples; i++)
    g_assert_cmpfloat (times[i], >, times[i - 1]);
}

static void
test_damage_gives_a_recording_or_a_message (void)
{
  static const char *const tables[] = {
    "Rate: 10 Hz\nframe,a (g),b\n0,1.5,2\n1,2.5,3\n2,3.5,4\n3,4.5,5\n",
    "t;a;a\ns;g;g\n0;1,5;2\n0,1;2,5;3\n0,1;3,5;4\n0,3;4,5;5\n0,4;1;1\n",
    "Time\t\"a\"\n31/1/2024 23:59:59\t1\n1/2/2024 0:00:00\t2\n1/2/2024 0:00:01\t3\n",
    "# time x\n0.0 1\n0.1 2\n0.2 3\n0.3 4\n",
  };
  static const char damage[] = "\n\n,;\t \"#-.:019e(\xb5\0";
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint i = 0; i < (g_test_thorough () ? 15000 : 600); i++) {
    g_autofree char *text = g_strdup (tables[i % G_N_ELEMENTS (tables)]);
    g_autoptr (GError) error = NULL;
    gsize size = strlen (text);

    for (guint n = 0; n <= i % 7; n++)
      text[g_rand_int (random) % size] = damage[g_rand_int (random) % sizeof damage];

    g_autoptr (EntRecording) recording = open_bytes (text, size, NULL, &error);
    if (recording)
      assert_times_rise (ent_recording_stream (recording, 0));
    else
      g_assert_true (strstr (error->message, "table.csv") &&
                     g_utf8_validate (error->message, -1, NULL));
  }
}

static EntRecording *
part_new (const char *start_time, const char *code)
{
  EntRecording *part = ent_recording_new ();

  part->path = g_strdup (code);
  part->start_time = g_strdup (start_time);
  g_variant_dict_insert (part->subject, "code", "s", code);
  ent_marks_add (part->markers, (EntSpan){ 1, 1 }, code);
  return part;
}

static void
test_merge_keeps_marks_and_details (void)
{
  g_autoptr (EntRecording) late = part_new ("2024-01-01T12:00:30+02:00", "late");
  g_autoptr (EntRecording) early = part_new ("2024-01-01T10:00:00Z", "early");
  g_autoptr (GPtrArray) parts = g_ptr_array_new ();
  const char *code = NULL;

  early->simulated = TRUE;
  g_ptr_array_add (parts, late);
  g_ptr_array_add (parts, early);

  g_autoptr (EntRecording) merged = ent_recordings_merge (parts);
  g_assert_cmpstr (merged->start_time, ==, early->start_time);
  g_assert_true (merged->simulated);
  g_assert_cmpstr (g_array_index (merged->markers, EntMark, 1).label, ==, "late");
  g_assert_cmpfloat (g_array_index (merged->markers, EntMark, 1).span.start, ==, 31);
  g_assert_true (g_variant_dict_lookup (merged->subject, "code", "&s", &code));
  g_assert_cmpstr (code, ==, "late");
  g_assert_nonnull (strstr (merged->warnings->pdata[merged->warnings->len - 1], "other details"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/import/cancel", test_cancel);
  g_test_add_func ("/import/cut-anywhere", test_cut_anywhere);
  g_test_add_func ("/import/damage", test_damage_gives_a_recording_or_a_message);
  g_test_add_func ("/import/merge", test_merge_keeps_marks_and_details);
  return g_test_run ();
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fuzz.h"

void
fuzz_check_text (const char *text)
{
  g_assert_nonnull (text);
  if (!g_utf8_validate (text, -1, NULL))
    g_error ("This is not UTF-8: %s", g_strescape (text, NULL));
}

gboolean
fuzz_check_outcome (gboolean succeeded, const GError *error)
{
  if (succeeded) {
    g_assert_no_error (error);
  } else {
    g_assert_nonnull (error);
    g_assert_cmpstr (error->message, !=, "");
    fuzz_check_text (error->message);
    g_debug ("%s", error->message);
  }
  return succeeded;
}

void
fuzz_check_samples (const EntStream *stream)
{
  gsize count = stream->n_samples;
  g_autofree double *times = g_new (double, count);
  g_autofree double *rows = g_new (double, count * stream->channels->len);
  g_autoptr (GError) error = NULL;

  if (count == 0)
    return;
  if (ent_stream_read_times (stream, 0, count, times, &error))
    ent_stream_read_rows (stream, 0, count, rows, &error);
  g_assert_no_error (error);
  g_assert_true (isfinite (times[count - 1] - times[0]));
  g_assert_cmpfloat (times[0], ==, stream->span.start);
  g_assert_cmpfloat (times[count - 1], ==, stream->span.end);
  for (gsize i = 1; i < count; i++)
    g_assert_cmpfloat (times[i], >, times[i - 1]);
}

static void
check_stream (const EntStream *stream)
{
  fuzz_check_text (stream->name);
  g_assert_true (isnan (stream->nominal_rate) ||
                 (stream->nominal_rate > 0 && isfinite (stream->nominal_rate)));
  g_assert_cmpuint (stream->channels->len, >, 0);
  for (guint i = 0; i < stream->channels->len; i++) {
    const EntChannel *channel = ent_stream_channel (stream, i);

    fuzz_check_text (channel->name);
    fuzz_check_text (channel->unit);
    fuzz_check_text (channel->kind);
    fuzz_check_text (channel->label);
  }
  for (guint i = 0; i < stream->gaps->len; i++) {
    EntSpan gap = g_array_index (stream->gaps, EntSpan, i);

    g_assert_true (isfinite (gap.start) && isfinite (gap.end));
    g_assert_cmpfloat (gap.start, <=, gap.end);
  }
  fuzz_check_samples (stream);
}

static void
check_marks (const GArray *marks)
{
  for (guint i = 0; i < marks->len; i++) {
    const EntMark *mark = &g_array_index (marks, EntMark, i);

    g_assert_true (isfinite (mark->span.start) && isfinite (mark->span.end));
    g_assert_cmpfloat (mark->span.start, <=, mark->span.end);
    fuzz_check_text (mark->label);
  }
}

void
fuzz_check_recording (const EntRecording *recording)
{
  for (guint i = 0; i < recording->streams->len; i++)
    check_stream (ent_recording_stream (recording, i));
  check_marks (recording->markers);
  check_marks (recording->trials);
  check_marks (recording->log);
  for (guint i = 0; i < recording->warnings->len; i++)
    fuzz_check_text (recording->warnings->pdata[i]);
  if (recording->start_time)
    fuzz_check_text (recording->start_time);
}

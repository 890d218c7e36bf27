/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bench.h"

#include <glib/gstdio.h>

#include "core/error.h"
#include "session/description.h"
#include "session/reader.h"
#include "session/recovery.h"

void
bench_declare (EntJournal *journal, guint id, const char *device, const char *name, double rate,
               double hold, gboolean stamped)
{
  g_autofree char *full_name = g_strconcat (device, ".", name, NULL);
  g_autoptr (EntStream) stream = ent_stream_new (full_name, "bench", ent_channel_array_new ());

  g_ptr_array_add (stream->channels, ent_channel_new (name, "V", NULL));
  stream->nominal_rate = rate;

  g_autoptr (GVariant) description = ent_stream_describe (stream);
  ent_journal_add_facts (
      journal, ENT_RECORD_STREAM,
      g_variant_new_parsed ("{'id': <%x>, 'name': <%s>, 'device': <%s>, 'hold': <%d>,"
                            " 'stamped': <%b>, 'description': <%@a{sv}>}",
                            (gint64) id, full_name, device, hold, stamped, description));
}

void
bench_add_rows (EntJournal *journal, guint id, guint segment, guint64 first, guint n_rows,
                double time)
{
  g_autofree float *rows = g_new (float, n_rows);

  for (guint i = 0; i < n_rows; i++)
    rows[i] = (float) (first + i);
  ent_journal_add_block (journal, &(EntBlockHeader){ id, segment, first, time, n_rows, 1 }, rows);
}

EntRecording *
bench_build (const char *journal_path, gboolean *damaged)
{
  g_autofree char *path = g_strconcat (journal_path, ".h5", NULL);
  g_autoptr (GError) error = NULL;

  g_unlink (path);
  if (!ent_session_build (journal_path, path, damaged ? damaged : &(gboolean){ 0 }, &error)) {
    g_assert_error (error, ENT_ERROR, ENT_ERROR_INPUT);
    return NULL;
  }

  EntRecording *session = ent_session_open (path, &error);
  g_assert_no_error (error);
  return session;
}

double *
bench_times (const EntStream *stream)
{
  double *times = g_new (double, stream->n_samples);

  g_assert_true (ent_stream_read_times (stream, 0, stream->n_samples, times, NULL));
  for (gsize i = 1; i < stream->n_samples; i++)
    g_assert_cmpfloat (times[i], >, times[i - 1]);
  return times;
}

double *
bench_values (const EntStream *stream)
{
  double *values = g_new (double, stream->n_samples);

  g_assert_true (ent_stream_read_channel (stream, 0, 0, stream->n_samples, values, NULL));
  return values;
}

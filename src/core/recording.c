/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/recording.h"

#include "core/text.h"

static void
mark_clear (gpointer data)
{
  g_free (((EntMark *) data)->label);
}

GArray *
ent_marks_new (void)
{
  GArray *marks = g_array_new (FALSE, FALSE, sizeof (EntMark));

  g_array_set_clear_func (marks, mark_clear);
  return marks;
}

void
ent_marks_add (GArray *marks, EntSpan span, const char *label)
{
  EntMark mark = { span, g_utf8_make_valid (label, -1) };

  g_array_append_val (marks, mark);
}

EntRecording *
ent_recording_new (void)
{
  EntRecording *recording = g_atomic_rc_box_new0 (EntRecording);

  recording->streams = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_stream_unref);
  recording->markers = ent_marks_new ();
  recording->trials = ent_marks_new ();
  recording->log = ent_marks_new ();
  recording->subject = g_variant_dict_new (NULL);
  recording->ambient = g_variant_dict_new (NULL);
  recording->devices = g_variant_dict_new (NULL);
  recording->warnings = g_ptr_array_new_with_free_func (g_free);
  return recording;
}

EntRecording *
ent_recording_ref (EntRecording *recording)
{
  return g_atomic_rc_box_acquire (recording);
}

static void
recording_clear (gpointer data)
{
  EntRecording *recording = data;

  g_free (recording->path);
  g_free (recording->session_id);
  g_free (recording->start_time);
  g_free (recording->software);
  g_ptr_array_unref (recording->streams);
  g_array_unref (recording->markers);
  g_array_unref (recording->trials);
  g_array_unref (recording->log);
  g_variant_dict_unref (recording->subject);
  g_variant_dict_unref (recording->ambient);
  g_variant_dict_unref (recording->devices);
  g_ptr_array_unref (recording->warnings);
}

void
ent_recording_unref (EntRecording *recording)
{
  g_atomic_rc_box_release_full (recording, recording_clear);
}

static gboolean
has_stream (const EntRecording *recording, const char *name)
{
  for (guint i = 0; i < recording->streams->len; i++)
    if (g_str_equal (ent_recording_stream (recording, i)->name, name))
      return TRUE;
  return FALSE;
}

void
ent_recording_add_stream (EntRecording *recording, EntStream *stream)
{
  gboolean is_nameless = !*stream->name || g_str_equal (stream->name, ".");
  g_autofree char *wanted =
      g_strdelimit (ent_printable (is_nameless ? "_" : stream->name), "/", '_');

  for (guint number = 1; number == 1 || has_stream (recording, stream->name); number++) {
    g_free (stream->name);
    stream->name = number == 1 ? g_strdup (wanted) : g_strdup_printf ("%s-%u", wanted, number);
  }
  g_ptr_array_add (recording->streams, stream);
}

void
ent_recording_warn (EntRecording *recording, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_ptr_array_add (recording->warnings, g_strdup_vprintf (format, args));
  va_end (args);
}

EntSpan
ent_recording_span (const EntRecording *recording)
{
  EntSpan span = { NAN, NAN };

  for (guint i = 0; i < recording->streams->len; i++) {
    span.start = fmin (span.start, ent_recording_stream (recording, i)->span.start);
    span.end = fmax (span.end, ent_recording_stream (recording, i)->span.end);
  }
  return span;
}

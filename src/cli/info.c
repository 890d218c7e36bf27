/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "cli/cli.h"
#include "cli/summary.h"
#include "core/facts.h"
#include "core/json.h"
#include "core/text.h"
#include "formats/import.h"

typedef struct {
  double min;
  double max;
  double sum;
  gsize count; /* of values that are not missing */
} Extent;

static gboolean
measure_block (const double *times, const double *rows, gsize count, gpointer user_data,
               GError **error)
{
  GArray *extents = user_data;

  for (guint c = 0; c < extents->len; c++) {
    Extent *extent = &g_array_index (extents, Extent, c);
    double sum = 0;

    for (gsize i = 0; i < count; i++) {
      double value = rows[i * extents->len + c];

      if (!isfinite (value))
        continue;
      extent->min = extent->min < value ? extent->min : value;
      extent->max = extent->max > value ? extent->max : value;
      extent->count++;
      sum += value;
    }
    extent->sum += sum;
  }
  return TRUE;
}

/* For each stream, an array of Extent. */
static GPtrArray *
measure (const EntRecording *recording, GError **error)
{
  g_autoptr (GPtrArray) all = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);

  for (guint i = 0; i < recording->streams->len; i++) {
    const EntStream *stream = ent_recording_stream (recording, i);
    GArray *extents = g_array_new (FALSE, FALSE, sizeof (Extent));

    g_ptr_array_add (all, extents);
    for (guint c = 0; c < stream->channels->len; c++)
      g_array_append_vals (extents, &(Extent){ NAN, NAN }, 1);
    if (!ent_stream_visit (stream, ENT_SPAN_ALL, measure_block, extents, error))
      return NULL;
  }
  return g_steal_pointer (&all);
}

static JsonObject *
channel_to_json (const EntChannel *channel, const Extent *extent, gsize n_samples)
{
  JsonObject *object = json_object_new ();

  json_object_set_string_member (object, "name", channel->name);
  json_object_set_string_member (object, "unit", channel->unit);
  json_object_set_string_member (object, "kind", channel->kind);
  json_object_set_string_member (object, "label", channel->label);
  json_object_set_double_member (object, "min", extent->min);
  json_object_set_double_member (object, "max", extent->max);
  json_object_set_double_member (object, "mean", extent->sum / (double) extent->count);
  json_object_set_int_member (object, "missing", (gint64) (n_samples - extent->count));
  return object;
}

static JsonObject *
span_to_json (EntSpan span)
{
  JsonObject *object = json_object_new ();

  json_object_set_double_member (object, "start_s", span.start);
  json_object_set_double_member (object, "end_s", span.end);
  return object;
}

static JsonObject *
stream_to_json (const EntStream *stream, const GArray *extents)
{
  JsonObject *object = json_object_new ();
  JsonArray *channels = json_array_new ();
  JsonArray *gaps = json_array_new ();

  for (guint c = 0; c < extents->len; c++)
    json_array_add_object_element (channels, channel_to_json (ent_stream_channel (stream, c),
                                                              &g_array_index (extents, Extent, c),
                                                              stream->n_samples));
  for (guint i = 0; i < stream->gaps->len; i++)
    json_array_add_object_element (gaps, span_to_json (g_array_index (stream->gaps, EntSpan, i)));

  json_object_set_string_member (object, "name", stream->name);
  json_object_set_string_member (object, "module", stream->module);
  json_object_set_int_member (object, "samples", (gint64) stream->n_samples);
  json_object_set_double_member (object, "rate_hz", ent_stream_rate (stream));
  json_object_set_double_member (object, "nominal_rate_hz", stream->nominal_rate);
  json_object_set_double_member (object, "start_s", stream->span.start);
  json_object_set_double_member (object, "end_s", stream->span.end);
  json_object_set_array_member (object, "gaps", gaps);
  json_object_set_array_member (object, "channels", channels);
  ent_json_set_facts (object, "attributes", stream->attributes);
  return object;
}

static JsonArray *
marks_to_json (const GArray *marks)
{
  JsonArray *array = json_array_new ();

  for (guint i = 0; i < marks->len; i++) {
    JsonObject *object = span_to_json (g_array_index (marks, EntMark, i).span);

    json_object_set_string_member (object, "label", g_array_index (marks, EntMark, i).label);
    json_array_add_object_element (array, object);
  }
  return array;
}

static void
print_json (const char *file, const EntRecording *recording, const GPtrArray *extents)
{
  g_autoptr (JsonObject) root = json_object_new ();
  g_autofree char *shown = g_utf8_make_valid (file, -1);
  EntSpan span = ent_recording_span (recording);
  JsonArray *streams = json_array_new ();

  for (guint i = 0; i < recording->streams->len; i++)
    json_array_add_object_element (
        streams, stream_to_json (ent_recording_stream (recording, i), extents->pdata[i]));

  json_object_set_string_member (root, "file", shown);
  json_object_set_string_member (root, "session_id", recording->session_id);
  json_object_set_string_member (root, "start_time", recording->start_time);
  json_object_set_string_member (root, "software", recording->software);
  json_object_set_boolean_member (root, "simulated", recording->simulated);
  json_object_set_boolean_member (root, "recovered", recording->recovered);
  json_object_set_double_member (root, "duration_s", span.end - span.start);
  json_object_set_array_member (root, "streams", streams);
  ent_json_set_facts (root, "subject", recording->subject);
  ent_json_set_facts (root, "ambient", recording->ambient);
  ent_json_set_facts (root, "devices", recording->devices);
  json_object_set_array_member (root, "markers", marks_to_json (recording->markers));
  json_object_set_array_member (root, "trials", marks_to_json (recording->trials));
  json_object_set_array_member (root, "log", marks_to_json (recording->log));
  json_object_set_array_member (
      root, "warnings",
      ent_json_texts ((const char *const *) recording->warnings->pdata, recording->warnings->len));

  g_autofree char *text = ent_json_to_text (root, FALSE);
  g_print ("%s\n", text);
}

/* Names and labels come from files, and must not reach a terminal as control codes. */
G_GNUC_PRINTF (1, 2) static void print_line (const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *line = g_strdup_vprintf (format, args);
  va_end (args);

  g_autofree char *shown = ent_printable (line);
  g_print ("%s\n", shown);
}

static void
print_stream (const EntStream *stream, const GArray *extents)
{
  g_autofree char *heading = ent_cli_describe_stream (stream);

  g_print ("\n");
  print_line ("%s", heading);
  for (guint c = 0; c < extents->len; c++) {
    const EntChannel *channel = ent_stream_channel (stream, c);
    const Extent *extent = &g_array_index (extents, Extent, c);
    g_autofree char *range =
        extent->count == 0 ? g_strdup (_ ("no values"))
                           : g_strdup_printf (_ ("%.5g to %.5g%s%s, mean %.5g"), extent->min,
                                              extent->max, *channel->unit ? " " : "", channel->unit,
                                              extent->sum / (double) extent->count);

    print_line ("  %-20s %-13s %s%s%s", channel->name, channel->kind, range,
                *channel->label ? "; " : "", channel->label);
  }
}

static void
print_marks (const char *heading, const GArray *marks)
{
  if (marks->len > 0)
    g_print ("\n%s\n", heading);
  for (guint i = 0; i < marks->len; i++) {
    const EntMark *mark = &g_array_index (marks, EntMark, i);

    if (mark->span.end > mark->span.start)
      print_line (_ ("  %9.3f to %.3f s  %s"), mark->span.start, mark->span.end, mark->label);
    else
      print_line ("  %9.3f s  %s", mark->span.start, mark->label);
  }
}

static void
print_text (const char *file, const EntRecording *recording, const GPtrArray *extents)
{
  EntSpan span = ent_recording_span (recording);
  g_autofree char *subject = ent_facts_text (recording->subject, "code");

  print_line ("%s", file);
  if (recording->simulated)
    print_line ("%s", _ ("Simulated data"));
  if (recording->recovered)
    print_line ("%s", _ ("Recovered after an interruption"));
  if (subject)
    print_line (_ ("Subject: %s"), subject);
  if (recording->start_time)
    print_line (_ ("Started: %s"), recording->start_time);
  if (!isnan (span.start))
    print_line (_ ("Samples from %.3f to %.3f s"), span.start, span.end);

  for (guint i = 0; i < recording->streams->len; i++)
    print_stream (ent_recording_stream (recording, i), extents->pdata[i]);
  print_marks (_ ("Trials"), recording->trials);
  print_marks (_ ("Markers"), recording->markers);
  print_marks (_ ("Device log"), recording->log);
  for (guint i = 0; i < recording->warnings->len; i++)
    ent_cli_say (_ ("Warning: %s"), (const char *) recording->warnings->pdata[i]);
}

int
ent_command_info (GStrv arguments)
{
  gboolean json = FALSE;
  const GOptionEntry entries[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &json, _ ("Print JSON") },
    { NULL },
  };
  g_autoptr (EntSettings) options = ent_settings_new (ent_import_options ());
  g_autoptr (GError) misuse = NULL;
  g_auto (GStrv) files = ent_cli_parse (arguments, _ ("FILE…"),
                                        _ ("Describes the streams and channels of recordings."),
                                        entries, options, &misuse);
  int status = ENT_EXIT_DONE;

  if (!files)
    return ent_cli_fail (misuse);
  if (!files[0])
    return ent_cli_misuse (_ ("Name a file to describe."));

  for (guint i = 0; files[i]; i++) {
    g_autoptr (GError) error = NULL;
    g_autoptr (EntRecording) recording = ent_recording_open (files[i], options, NULL, &error);
    g_autoptr (GPtrArray) extents = recording ? measure (recording, &error) : NULL;

    if (!extents)
      status = ent_cli_fail_input (files[i], error, json && files[1]);
    else if (json)
      print_json (files[i], recording, extents);
    else
      print_text (files[i], recording, extents);
  }
  return status;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/fatigue/parts.h"
#include "core/error.h"
#include "core/stream-adjust.h"

#define ARTEFACT_S 1.0
#define GAP_PERIODS 2.5
/* How far a pulse's length may be from the file's: the card takes time, and clocks differ. */
#define FIT_S 0.5
#define FIT_SHARE 0.005

typedef struct {
  EntInput input;
  double period;
  double low; /* its range */
  double high;
  double last_low; /* the time of the last low sample; NaN while the line is high or unknown */
  gboolean is_high;
  GArray *pulses; /* of EntSpan; one whose end was not seen ends at infinity */
} Line;

static gboolean
find_range (const double *times, const double *rows, gsize count, gpointer data, GError **error)
{
  Line *line = data;

  for (gsize i = 0; i < count; i++) {
    double value = rows[i * line->input.stream->channels->len + line->input.index];

    line->low = fmin (line->low, value);
    line->high = fmax (line->high, value);
  }
  return TRUE;
}

/* An edge that fell into a gap has no known time, and starts no pulse. */
static gboolean
find_edges (const double *times, const double *rows, gsize count, gpointer data, GError **error)
{
  Line *line = data;
  GArray *pulses = line->pulses;
  double middle = (line->low + line->high) / 2;
  double release = line->low + (line->high - line->low) / 4;

  for (gsize i = 0; i < count; i++) {
    double value = rows[i * line->input.stream->channels->len + line->input.index];

    if (!line->is_high && value > middle) {
      line->is_high = TRUE;
      if (times[i] - line->last_low < GAP_PERIODS * line->period)
        g_array_append_val (pulses, ((EntSpan){ times[i], INFINITY }));
    } else if (value <= (line->is_high ? release : middle)) {
      if (pulses->len > 0 && isinf (g_array_index (pulses, EntSpan, pulses->len - 1).end))
        g_array_index (pulses, EntSpan, pulses->len - 1).end = times[i];
      line->is_high = FALSE;
      line->last_low = times[i];
    }
  }
  return TRUE;
}

static GArray *
find_pulses (EntInput input, GError **error)
{
  g_autoptr (GArray) pulses = g_array_new (FALSE, FALSE, sizeof (EntSpan));
  Line line = { input, 1 / ent_stream_rate (input.stream), NAN, NAN, NAN, FALSE, pulses };

  if (!ent_stream_visit (input.stream, ENT_SPAN_ALL, find_range, &line, error) ||
      !ent_stream_visit (input.stream, ENT_SPAN_ALL, find_edges, &line, error))
    return NULL;
  return g_steal_pointer (&pulses);
}

/* The channel that the user names, or those called “trigger”, or else the digital ones. */
static GArray *
list_lines (const EntFatigue *fatigue)
{
  const EntRecording *recording = fatigue->result->recording;
  const char *name = ent_settings_text (fatigue->job->options, "trigger");

  if (name)
    return ent_inputs_named (recording, name);

  g_autoptr (GArray) called = ent_inputs_of_kind (recording, NULL);
  for (guint i = called->len; i-- > 0;)
    if (!ent_input_mentions (g_array_index (called, EntInput, i), "trig"))
      g_array_remove_index (called, i);
  return called->len > 0 ? g_steal_pointer (&called)
                         : ent_inputs_of_kind (recording, ENT_KIND_DIGITAL);
}

gboolean
ent_is_audio_log (const EntFatigue *fatigue, const EntStream *stream)
{
  if (!g_str_equal (stream->module, "wav") || stream->channels->len != 1)
    return FALSE;

  const char *kind = ent_stream_channel (stream, 0)->kind;
  g_autoptr (GArray) lines = list_lines (fatigue);

  return ent_input_mentions ((EntInput){ (EntStream *) stream, 0 }, "audio.?log") ||
         (lines->len > 0 && g_array_index (lines, EntInput, 0).stream != stream &&
          (g_str_equal (kind, ENT_KIND_SOUND) || g_str_equal (kind, ENT_KIND_OTHER)));
}

/* The pulses of the one line that has any. */
static GArray *
find_trigger (const EntFatigue *fatigue, const EntMuscle *muscle, EntInput *trigger, GError **error)
{
  const char *name = ent_settings_text (fatigue->job->options, "trigger");
  g_autoptr (GArray) lines = list_lines (fatigue);
  g_autoptr (GArray) found = NULL;

  if (name && !ent_input_find (fatigue->result->recording, name, trigger, error))
    return NULL;
  for (guint i = 0; i < lines->len; i++) {
    g_autoptr (GArray) pulses = find_pulses (g_array_index (lines, EntInput, i), error);

    if (!pulses)
      return NULL;
    if (pulses->len > 0 && found) {
      ent_fail (error, ENT_ERROR_INPUT,
                _ ("Several lines could be the trigger of “%s”. Name one with --trigger"),
                muscle->title);
      return NULL;
    }
    if (pulses->len > 0) {
      found = g_steal_pointer (&pulses);
      *trigger = g_array_index (lines, EntInput, i);
    }
  }
  if (!found)
    ent_fail (error, ENT_ERROR_INPUT,
              _ ("“%s” cannot be aligned, as no trigger line shows a rising edge. Name the line "
                 "with --trigger, or analyse the WAV file by itself"),
              muscle->title);
  return g_steal_pointer (&found);
}

static gboolean
fits (EntSpan pulse, double length)
{
  return fabs (pulse.end - pulse.start - length) <= FIT_S + FIT_SHARE * length;
}

static gboolean
choose_pulse (const EntFatigue *fatigue, const EntMuscle *muscle, const GArray *pulses,
              double length, EntSpan *pulse, GError **error)
{
  guint number = ent_settings_integer (fatigue->job->options, "pulse");
  guint n_fitting = 0;

  if (number > pulses->len)
    return ent_fail (error, ENT_ERROR_INPUT, _ ("There is no pulse %u: the trigger line has %u"),
                     number, pulses->len);
  *pulse = g_array_index (pulses, EntSpan, MAX (number, 1) - 1);
  if (number > 0 || pulses->len == 1)
    return TRUE;
  for (guint p = 0; p < pulses->len; p++) {
    if (fits (g_array_index (pulses, EntSpan, p), length)) {
      *pulse = g_array_index (pulses, EntSpan, p);
      n_fitting++;
    }
  }
  return n_fitting == 1 ||
         ent_fail (error, ENT_ERROR_INPUT,
                   _ ("The trigger line has %u pulses, and %u of them last the %.1f s of “%s”. "
                      "Choose one by its number with --pulse"),
                   pulses->len, n_fitting, length, muscle->title);
}

static gboolean
move_to_trigger (const EntFatigue *fatigue, EntMuscle *muscle, GError **error)
{
  EntStream *stream = muscle->input.stream;
  double length = (double) stream->n_samples / ent_stream_rate (stream);
  EntInput trigger = { NULL };
  g_autoptr (GArray) pulses = find_trigger (fatigue, muscle, &trigger, error);
  EntSpan pulse = { NAN, NAN };

  if (!pulses || !choose_pulse (fatigue, muscle, pulses, length, &pulse, error))
    return FALSE;

  muscle->input.stream = ent_stream_adjust (stream, pulse.start - stream->span.start, NULL);
  ent_stream_unref (stream);

  g_autofree char *line = ent_input_name (fatigue->result->recording, trigger);
  ent_result_warn (fatigue->result, _ ("“%s” is aligned to the rising edge of “%s” at %.3f s."),
                   muscle->title, line, pulse.start);
  if (isfinite (pulse.end) && !fits (pulse, length))
    ent_result_warn (fatigue->result,
                     _ ("“%s” lasts %.1f s, but the trigger was high for %.1f s. Check that it is "
                        "the right file, and that its header states the true rate."),
                     muscle->title, length, pulse.end - pulse.start);
  return TRUE;
}

void
ent_audio_log_drop_start (EntMuscle *muscle)
{
  const EntStream *stream = muscle->input.stream;

  muscle->usable.start = stream->span.start + ARTEFACT_S - 0.5 / ent_stream_rate (stream);
}

gboolean
ent_audio_log_align (const EntFatigue *fatigue, EntMuscle *muscle, GError **error)
{
  const GPtrArray *streams = fatigue->result->recording->streams;
  g_autofree char *device = ent_stream_device (muscle->input.stream);
  gboolean alone = streams->len == 1 && streams->pdata[0] == muscle->input.stream;
  gboolean placed_by_hand = ent_edits_offset (fatigue->result->edits, device) != 0;

  if (!alone && !placed_by_hand && !move_to_trigger (fatigue, muscle, error))
    return FALSE;
  ent_audio_log_drop_start (muscle);
  ent_result_warn (fatigue->result,
                   _ ("The first second of “%s” is left out, as it holds a switching artefact."),
                   muscle->title);
  return TRUE;
}

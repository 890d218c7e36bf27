/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/vitals.h"

#include <glib/gi18n-lib.h>

#include "analysis/breathing.h"
#include "analysis/exchange.h"
#include "analysis/options.h"
#include "analysis/strides.h"
#include "analysis/vitals-gas.h"
#include "dsp/stats.h"

/* What the detectors see. Breaths at rest are slow, and cheap to find. */
#define STEP_HISTORY_S 20.0
#define BREATH_HISTORY_S 30.0
/* At its old end a detector lacks context, so it may miss what it had found before. */
#define RUN_IN_SHARE 0.4

/* What a figure is the mean of: long enough to be steady, short enough to follow a change. */
#define CADENCE_SPAN_S 8.0
#define BREATH_SPAN_S 12.0
#define FEWEST_BREATHS 2

#define SILENT_AFTER_S 1.5
/* A heart-rate sensor reports about once a second, and may skip. */
#define HEART_RATE_LASTS_S 5.0
/* A rhythm has stopped after this many of its cycles, and the time needed to detect one. */
#define MISSED_CYCLES 2.0
#define DETECTION_DELAY_S 1.0
/* At one breath a step, a belt's "breaths" are most likely the steps themselves. */
#define SAME_RHYTHM 0.1

/* The recent samples of the streams that still deliver. Its times count from `now`. */
typedef struct {
  double now;
  EntRoom room;
  GPtrArray *lives; /* in the order of the recording's streams */
  EntResult *result;
  EntJob job;
  EntVitals *vitals;
} Glance;

static void
set (Glance *glance, EntVitalId id, double value, const char *reason)
{
  glance->vitals->vitals[id].value = value;
  glance->vitals->vitals[id].reason = isnan (value) ? reason : NULL;
}

/* Several belts or straps may be on as many people. */
static void
name_source (Glance *glance, EntVitalId id, EntInput input)
{
  const EntRecording *recording = glance->result->recording;
  const EntChannel *channel = ent_stream_channel (input.stream, input.index);
  g_autoptr (GArray) rivals = ent_inputs_of_kind (recording, channel->kind);

  if (rivals->len > 1)
    glance->vitals->vitals[id].source =
        *channel->label ? g_strdup (channel->label) : ent_input_name (recording, input);
}

static gboolean
has_kind (EntLive *live, const char *kind)
{
  const EntStream *description = ent_live_description (live);

  for (guint c = 0; c < description->channels->len; c++)
    if (g_str_equal (ent_stream_channel (description, c)->kind, kind))
      return TRUE;
  return FALSE;
}

static void
add_stream (Glance *glance, EntRecording *recording, EntLive *live)
{
  EntVital *vitals = glance->vitals->vitals;
  gboolean steps = has_kind (live, ENT_KIND_ACCELERATION);
  gboolean flow = has_kind (live, ENT_KIND_FLOW);
  gboolean breaths = flow || has_kind (live, ENT_KIND_BELT) || has_kind (live, ENT_KIND_VOLUME);
  gboolean heart = has_kind (live, ENT_KIND_HEART_RATE);
  gboolean gas = has_kind (live, ENT_KIND_O2) || has_kind (live, ENT_KIND_CO2);

  vitals[ENT_VITAL_CADENCE].offered |= steps;
  vitals[ENT_VITAL_BREATHING_RATE].offered |= breaths;
  vitals[ENT_VITAL_VENTILATION].offered |= flow;
  vitals[ENT_VITAL_HEART_RATE].offered |= heart;
  vitals[ENT_VITAL_VO2].offered |= gas;
  if (!steps && !breaths && !heart && !gas)
    return;

  EntSpan span = { glance->now - (breaths || gas ? BREATH_HISTORY_S : STEP_HISTORY_S),
                   glance->now };
  g_autoptr (EntStream) stream = ent_live_snapshot (live, span, glance->now);
  double lasts = steps || breaths ? SILENT_AFTER_S : gas ? BREATH_HISTORY_S : HEART_RATE_LASTS_S;

  if (stream->span.end > -lasts) {
    g_ptr_array_add (glance->lives, live);
    ent_recording_add_stream (recording, g_steal_pointer (&stream));
  }
}

static void
add_events (Glance *glance, EntInput input, const char *label, const GArray *times, double history)
{
  EntLiveEvents events = { .channel = input.index, .label = label, .times = ent_numbers_new () };
  guint index = 0;

  g_ptr_array_find (glance->result->recording->streams, input.stream, &index);
  events.live = ent_live_ref (glance->lives->pdata[index]);
  events.since = glance->now - (1 - RUN_IN_SHARE) * history;
  for (guint i = 0; i < times->len; i++)
    if (glance->now + ent_numbers (times)[i] >= events.since)
      ent_numbers_add (events.times, glance->now + ent_numbers (times)[i]);
  g_array_append_val (glance->vitals->events, events);
}

/* How long the signal has been unbroken; 0 during a drop-out. */
static double
unbroken_for (const EntSamples *samples)
{
  const GArray *stretches = samples->stretches;

  if (stretches->len == 0)
    return 0;

  EntSpan last = g_array_index (stretches, EntStretch, stretches->len - 1).span;
  return last.end > -SILENT_AFTER_S ? -last.start : 0;
}

/* Finding no rhythm means little until the signal has lasted for a while. */
static const char *
explain_absence (const EntSamples *samples, double patience, const char *absence)
{
  double length = unbroken_for (samples);

  if (length == 0)
    return _ ("No signal");
  return length < patience ? _ ("Measuring…") : absence;
}

static gboolean
goes_on (double last, double cycle)
{
  return -last < MISSED_CYCLES * cycle + DETECTION_DELAY_S;
}

static gboolean
still_steps (const EntStepTrack *track, double stride)
{
  return track && track->contacts->len > 0 &&
         goes_on (ent_numbers (track->contacts)[track->contacts->len - 1], stride);
}

static EntGait *
measure_steps (Glance *glance)
{
  EntSpan recent = glance->result->span = (EntSpan){ -CADENCE_SPAN_S, 0 };
  EntGait *gait = ent_gait_find (&glance->job, glance->result, NULL);

  if (!gait)
    return NULL;
  for (guint t = 0; t < gait->n_tracks; t++)
    if (gait->tracks[t].sensor->site != ENT_SITE_ELSEWHERE &&
        !ent_step_track_is_coarse (&gait->tracks[t]))
      add_events (glance, gait->tracks[t].sensor->axes[0], _ ("Foot contact"),
                  gait->tracks[t].contacts, STEP_HISTORY_S);

  double stride = ent_mean_stride_time (gait, recent, NULL);

  if (ent_step_track_is_coarse (gait->reference))
    set (glance, ENT_VITAL_CADENCE, NAN, _ ("Sensor too slow"));
  else if (still_steps (gait->reference, stride) || still_steps (gait->partner, stride))
    set (glance, ENT_VITAL_CADENCE, 120 / stride, NULL);
  else
    set (glance, ENT_VITAL_CADENCE, NAN,
         explain_absence (&gait->reference->acceleration->samples, CADENCE_SPAN_S, _ ("No steps")));
  return gait;
}

/* Nobody can be asked which of several channels is meant, so the first of the best kind is used. */
static const EntBreathing *
find_breathing (Glance *glance, EntSettings *options)
{
  static const char *const kinds[] = { ENT_KIND_FLOW, ENT_KIND_BELT, ENT_KIND_VOLUME };
  const EntRecording *recording = glance->result->recording;
  const EntBreathing *breathing = NULL;

  glance->result->span = (EntSpan){ -BREATH_HISTORY_S, 0 };
  breathing = ent_breathing_find (&glance->job, glance->result, NULL);
  for (gsize k = 0; !breathing && k < G_N_ELEMENTS (kinds); k++) {
    g_autoptr (GArray) inputs = ent_inputs_of_kind (recording, kinds[k]);
    g_autofree char *name =
        inputs->len > 0 ? ent_input_name (recording, g_array_index (inputs, EntInput, 0)) : NULL;

    if (name && ent_settings_set (options, "breath", name, NULL))
      breathing = ent_breathing_find (&glance->job, glance->result, NULL);
  }
  return breathing;
}

static void
mark_breaths (Glance *glance, const EntBreathing *breathing)
{
  const EntBreath *breaths = (const EntBreath *) breathing->breaths->data;
  guint count = breathing->breaths->len;
  g_autoptr (GArray) starts = ent_numbers_new ();

  for (guint i = 0; i < count; i++) {
    ent_numbers_add (starts, breaths[i].start);
    if (i + 1 == count || breaths[i + 1].start > breaths[i].end)
      ent_numbers_add (starts, breaths[i].end);
  }
  add_events (glance, breathing->source.input, _ ("Start of inspiration"), starts,
              BREATH_HISTORY_S);
}

static void
measure_ventilation (Glance *glance, const EntBreathing *breathing, const EntBreath *breaths,
                     gsize count)
{
  double expired = 0;

  for (gsize i = 0; i < count; i++)
    expired += breaths[i].clipped ? NAN : breaths[i].expired;
  if (breathing->source.is_flow)
    set (glance, ENT_VITAL_VENTILATION, expired / (double) count * ent_breath_rate (breaths, count),
         breathing->has_volumes ? _ ("Flow is clipping") : _ ("Unknown unit"));
}

static void
measure_ratio (Glance *glance, const EntGait *gait, const EntBreathing *breathing,
               const EntBreath *breaths, gsize count)
{
  EntSpan span = { breaths[0].start, breaths[count - 1].end };
  double ratio = 60 / ent_breath_rate (breaths, count) / ent_mean_stride_time (gait, span, NULL);

  if (!breathing->source.is_flow && fabs (2 * ratio - 1) < SAME_RHYTHM) {
    set (glance, ENT_VITAL_BREATHING_RATE, NAN, _ ("Belt follows the steps"));
    ratio = NAN;
  }
  set (glance, ENT_VITAL_STRIDES_PER_BREATH, ratio, _ ("No steps"));
}

static void
measure_breaths (Glance *glance, const EntBreathing *breathing, const EntGait *gait)
{
  const EntBreath *breaths = (const EntBreath *) breathing->breaths->data;
  gsize count = breathing->breaths->len;

  for (; count > FEWEST_BREATHS && breaths->end < -BREATH_SPAN_S; count--)
    breaths++;

  double rate = ent_breath_rate (breaths, count);

  mark_breaths (glance, breathing);
  name_source (glance, ENT_VITAL_BREATHING_RATE, breathing->source.input);
  if (count > 0 && goes_on (breaths[count - 1].end, 60 / rate)) {
    set (glance, ENT_VITAL_BREATHING_RATE, rate, NULL);
    measure_ventilation (glance, breathing, breaths, count);
    if (gait && !isnan (glance->vitals->vitals[ENT_VITAL_CADENCE].value))
      measure_ratio (glance, gait, breathing, breaths, count);
  } else {
    const char *reason = explain_absence (&breathing->samples, BREATH_SPAN_S, _ ("No breaths"));

    set (glance, ENT_VITAL_BREATHING_RATE, NAN, reason);
    if (breathing->source.is_flow)
      set (glance, ENT_VITAL_VENTILATION, NAN, reason);
  }
}

static void
measure_heart_rate (Glance *glance)
{
  g_autoptr (GArray) inputs = ent_inputs_of_kind (glance->result->recording, ENT_KIND_HEART_RATE);

  for (guint i = 0; i < inputs->len; i++) {
    EntInput input = g_array_index (inputs, EntInput, i);
    double rate = NAN;

    ent_stream_read_channel (input.stream, input.index, input.stream->n_samples - 1, 1, &rate,
                             NULL);
    /* A strap that has lost the skin reports 0. */
    set (glance, ENT_VITAL_HEART_RATE, rate > 0 ? rate : NAN, _ ("No pulse found"));
    if (rate > 0) {
      name_source (glance, ENT_VITAL_HEART_RATE, input);
      return;
    }
  }
}

static void
measure (Glance *glance, EntRecording *recording)
{
  g_autoptr (EntWorkspace) workspace = ent_workspace_new (recording);
  g_autoptr (EntSettings) options = ent_settings_new (ent_step_options);
  g_autoptr (EntResult) result = ent_result_new ("vitals", "", recording);

  ent_settings_extend (options, ent_breath_options);
  ent_settings_extend (options, ent_mask_options);
  glance->job = (EntJob){ workspace, options, ENT_SPAN_ALL };
  glance->result = result;

  g_autoptr (EntGait) gait = measure_steps (glance);
  const EntBreathing *breathing = find_breathing (glance, options);

  if (breathing && unbroken_for (&breathing->samples) > 0)
    measure_breaths (glance, breathing, gait);
  measure_heart_rate (glance);
  ent_vitals_add_gas (glance->vitals, glance->room, &glance->job, result);
}

static void
events_clear (gpointer data)
{
  EntLiveEvents *events = data;

  ent_live_unref (events->live);
  g_array_unref (events->times);
}

EntVitals *
ent_vitals_measure (const GPtrArray *lives, EntRoom room, double now)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_autoptr (GPtrArray) delivering = g_ptr_array_new ();
  Glance glance = {
    .now = now, .room = room, .lives = delivering, .vitals = g_new0 (EntVitals, 1)
  };
  const EntVital *cadence = &glance.vitals->vitals[ENT_VITAL_CADENCE];
  const EntVital *breathing = &glance.vitals->vitals[ENT_VITAL_BREATHING_RATE];
  EntVital *ratio = &glance.vitals->vitals[ENT_VITAL_STRIDES_PER_BREATH];

  glance.vitals->events = g_array_new (FALSE, FALSE, sizeof (EntLiveEvents));
  g_array_set_clear_func (glance.vitals->events, events_clear);
  for (EntVitalId id = 0; id < ENT_N_VITALS; id++)
    set (&glance, id, NAN, _ ("No signal"));
  for (guint i = 0; i < lives->len; i++)
    add_stream (&glance, recording, lives->pdata[i]);
  measure (&glance, recording);

  ratio->offered = cadence->offered && breathing->offered;
  if (cadence->reason || breathing->reason)
    ratio->reason = cadence->reason ? cadence->reason : breathing->reason;
  return glance.vitals;
}

void
ent_vitals_free (EntVitals *vitals)
{
  for (EntVitalId id = 0; id < ENT_N_VITALS; id++)
    g_free (vitals->vitals[id].source);
  g_array_unref (vitals->events);
  g_free (vitals);
}

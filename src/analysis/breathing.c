/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/breathing.h"

#include "analysis/breathing-edit.h"
#include "analysis/chest/markers.h"
#include "analysis/cycles.h"
#include "analysis/manual-edits.h"
#include "analysis/workspace.h"
#include "core/text.h"
#include "core/units.h"
#include "dsp/resample.h"
#include "dsp/spectrum.h"
#include "dsp/stats.h"

#define SHORTEST_STRETCH_S 1.0
#define LOWEST_RATE_HZ 1.0

#define BASELINE_REACH_S 20.0
/* A calibrated zero is trusted unless the baseline strays by this share of the RMS flow. Part of a
 * breath moves the baseline of a short stretch, so there it takes more. */
#define OFFSET_SHARE 0.3
#define SHORT_OFFSET_SHARE 0.8

/* Without declared limits, an extreme that is far more common than the values next to it is one. */
#define NEAR_LIMIT 0.02 /* of the range */
#define PILE_UP 3.0
#define LEAST_CLIPPED_SAMPLES 10

/* Detection is slow and edits are quick, so the workspace keeps the two apart. */
typedef struct {
  EntBreathing breathing; /* shares all but its key, starts and breaths with the next */
  EntBreathing *detected;
  const char *trace; /* only while it is made */
} Edited;

static void
clear_breaths (EntBreathing *breathing)
{
  g_free (breathing->key);
  g_array_unref (breathing->breaths);
  g_array_unref (breathing->starts);
}

static void
detected_clear (gpointer data)
{
  EntBreathing *breathing = data;

  clear_breaths (breathing);
  g_free (breathing->name);
  g_free (breathing->clipped);
  ent_samples_clear (&breathing->samples);
  g_clear_pointer (&breathing->stream, ent_stream_unref);
}

static void
detected_unref (gpointer data)
{
  g_atomic_rc_box_release_full (data, detected_clear);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntBreathing, detected_unref)

static void
edited_free (gpointer data)
{
  Edited *edited = data;

  clear_breaths (&edited->breathing);
  detected_unref (edited->detected);
  g_free (edited);
}

static double
infer_limit (const EntSamples *samples, double extreme, double range)
{
  gsize at = 0;
  gsize near = 0;

  for (gsize i = 0; i < samples->count; i++) {
    double distance = fabs (samples->columns[0][i] - extreme);

    at += distance == 0;
    near += distance > 0 && distance < NEAR_LIMIT * range;
  }
  return near > 0 && at >= LEAST_CLIPPED_SAMPLES && (double) at > PILE_UP * (double) near ? extreme
                                                                                          : NAN;
}

/* For each sample, whether the sensor was at a limit. */
static guint8 *
mark_clipping (const EntSamples *samples, const EntChannel *channel)
{
  const double *x = samples->columns[0];
  guint8 *clipped = g_new (guint8, samples->count);
  double lowest = NAN;
  double highest = NAN;

  for (gsize i = 0; i < samples->count; i++) {
    lowest = fmin (lowest, x[i]);
    highest = fmax (highest, x[i]);
  }

  double range = highest - lowest;
  /* A volume rests at its extremes, which is no sign of a limit. */
  gboolean infer = !g_str_equal (channel->kind, ENT_KIND_VOLUME);
  double low = infer && isnan (channel->low) ? infer_limit (samples, lowest, range) : channel->low;
  double high =
      infer && isnan (channel->high) ? infer_limit (samples, highest, range) : channel->high;
  double rounding = 1e-6 * range; /* sessions may hold single precision */

  for (gsize i = 0; i < samples->count; i++)
    clipped[i] = x[i] <= low + rounding || x[i] >= high - rounding;
  return clipped;
}

static double *
moving_mean (const double *x, gsize count, double reach)
{
  g_autofree double *sums = ent_running_sums (x, count);
  double *means = g_new (double, count);

  for (gsize i = 0; i < count; i++)
    means[i] = ent_window_mean (sums, count, (double) i - reach, (double) i + reach);
  return means;
}

static gboolean
is_centred_overall (const EntSamples *samples)
{
  double count = 0;
  double sum = 0;
  double squares = 0;

  for (guint s = 0; s < samples->stretches->len; s++) {
    const EntStretch *stretch = &g_array_index (samples->stretches, EntStretch, s);
    const double *flow = samples->columns[0] + stretch->first;

    count += (double) stretch->count;
    for (gsize i = 0; i < stretch->count; i++) {
      sum += flow[i];
      squares += flow[i] * flow[i];
    }
  }
  return fabs (sum) <= OFFSET_SHARE * sqrt (count * squares - sum * sum);
}

/* Over many breaths as much air goes out as in, so the mean flow is the sensor's zero. */
static void
remove_offset (EntBreathing *breathing, const EntStretch *stretch)
{
  double *flow = breathing->samples.columns[0] + stretch->first;
  double reach = BASELINE_REACH_S * breathing->samples.rate;
  g_autofree double *rough = moving_mean (flow, stretch->count, reach);
  g_autofree double *baseline = moving_mean (rough, stretch->count, reach);
  double share = (double) stretch->count < reach ? SHORT_OFFSET_SHARE : OFFSET_SHARE;
  double stray = fmax (ent_quantile (baseline, stretch->count, 0.9),
                       -ent_quantile (baseline, stretch->count, 0.1));

  if (breathing->has_volumes && stray <= share * ent_sample_sd (flow, stretch->count))
    return;
  for (gsize i = 0; i < stretch->count; i++)
    flow[i] -= baseline[i];
  breathing->offset = ent_mean (baseline, stretch->count);
}

static void
add_breaths (EntBreathing *breathing, const EntStretch *stretch, gboolean centred)
{
  gboolean is_flow = breathing->source.is_flow;
  EntWave wave = { NULL };

  /* Between two lost packets there may be only half a breath, which says nothing of the zero. */
  if (is_flow && !(centred && stretch->span.end - stretch->span.start < BASELINE_REACH_S))
    remove_offset (breathing, stretch);

  g_autofree double *values =
      ent_samples_resample (&breathing->samples, stretch, breathing->samples.columns[0],
                            is_flow ? ENT_FLOW_RATE : ENT_BELT_RATE, &wave.count, &wave.rate);

  wave.values = values;
  if (ent_is_featureless (values, wave.count))
    return;

  g_autoptr (GArray) found =
      is_flow ? ent_find_flow_inspirations (&wave) : ent_find_belt_inspirations (&wave);

  for (guint i = 0; i + 1 < found->len; i++) {
    const EntInspiration *inspiration = &g_array_index (found, EntInspiration, i);
    double zero = stretch->span.start;
    double start = zero + inspiration->start;
    double peak = zero + inspiration->peak;
    double end = zero + inspiration[1].start;
    GArray *starts = breathing->starts;

    if (start < peak && peak < end && ent_span_holds (stretch->span, peak)) {
      EntBreath breath = ent_measure_breath (breathing, start, peak, end);

      g_array_append_val (breathing->breaths, breath);
      if (starts->len == 0 || ent_numbers (starts)[starts->len - 1] != start)
        ent_numbers_add (starts, start);
      ent_numbers_add (starts, end);
    }
  }
}

static gpointer
load (const EntJob *job, gconstpointer input, GError **error)
{
  g_autoptr (EntBreathing) breathing =
      g_atomic_rc_box_dup (sizeof (EntBreathing), (EntBreathing *) input);
  const EntBreathSource *source = &breathing->source;
  const EntChannel *channel = ent_input_channel (source->input);
  double to_litres = ent_unit_factor (channel->unit, source->is_flow ? "L/min" : "L");
  g_autofree char *title = ent_channel_title (channel);
  EntSamples *samples = &breathing->samples;

  breathing->key = g_strdup (breathing->key);
  breathing->name = ent_printable (title);
  breathing->has_volumes = source->is_flow && !isnan (to_litres);
  breathing->is_volume = !source->is_flow && !isnan (to_litres);
  breathing->offset = NAN;
  breathing->breaths = g_array_new (FALSE, FALSE, sizeof (EntBreath));
  breathing->starts = ent_numbers_new ();
  if (!ent_samples_load (samples, &source->input, 1, error))
    return NULL;

  /* What is excluded must not move the zero or the usual depth of the breaths around it. */
  ent_samples_exclude (samples, job->edits);
  breathing->clipped = mark_clipping (samples, channel);
  for (gsize i = 0; i < samples->count; i++)
    samples->columns[0][i] *= (source->invert ? -1 : 1) * (isnan (to_litres) ? 1 : to_litres);

  gboolean centred = breathing->has_volumes && is_centred_overall (samples);

  for (guint s = 0; s < samples->stretches->len && samples->rate >= LOWEST_RATE_HZ; s++) {
    const EntStretch *stretch = &g_array_index (samples->stretches, EntStretch, s);

    if (!ent_job_advance (job, (double) stretch->first / (double) samples->count, error))
      return NULL;
    if (stretch->span.end - stretch->span.start >= SHORTEST_STRETCH_S)
      add_breaths (breathing, stretch, centred);
  }
  breathing->stream =
      ent_samples_to_stream (samples, samples->columns[0],
                             ent_channel_new (channel->name,
                                              breathing->has_volumes ? "L/min"
                                              : breathing->is_volume ? "L"
                                                                     : channel->unit,
                                              source->is_flow ? ENT_KIND_FLOW : ENT_KIND_BELT));
  return g_steal_pointer (&breathing);
}

static gpointer
edit (const EntJob *job, gconstpointer input, GError **error)
{
  Edited *edited = g_memdup2 (input, sizeof (Edited));

  edited->detected = g_atomic_rc_box_acquire (edited->detected);
  edited->breathing.key = g_strdup (edited->breathing.key);
  ent_edit_breaths (&edited->breathing, edited->detected, job->edits, edited->trace);
  return edited;
}

static const EntBreathing *
fetch_edited (const EntJob *job, const EntBreathing *detected, GError **error)
{
  EntInput input = detected->source.input;
  g_autofree char *trace = ent_trace_key ("breath", input.stream, input.index);
  g_autofree char *version = ent_edits_version (job->edits, trace);
  Edited wanted = { *detected, (EntBreathing *) detected, trace };
  g_autofree char *key = wanted.breathing.key =
      g_strconcat (detected->key, " edited ", version, NULL);

  return ent_workspace_fetch (job, key, edit, &wanted, edited_free, error);
}

gboolean
ent_has_breathing_channel (const EntRecording *recording)
{
  const char *kinds[] = { ENT_KIND_FLOW, ENT_KIND_BELT, ENT_KIND_VOLUME };

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++) {
    g_autoptr (GArray) inputs = ent_inputs_of_kind (recording, kinds[i]);

    if (inputs->len > 0)
      return TRUE;
  }
  return FALSE;
}

gboolean
ent_has_breathing (const EntRecording *recording)
{
  return ent_has_breathing_channel (recording) || ent_has_markers (recording);
}

const EntBreathing *
ent_breathing_find (const EntJob *job, EntResult *result, GError **error)
{
  EntBreathSource source = { 0 };

  return ent_choose_breath_source (job, result, &source, error)
             ? ent_breathing_of (job, &source, result, error)
             : NULL;
}

const EntBreathing *
ent_breathing_of (const EntJob *job, const EntBreathSource *source, EntResult *result,
                  GError **error)
{
  gboolean simpson = g_strcmp0 (ent_settings_text (job->options, "integration"), "simpson") == 0;
  EntBreathing wanted = { .source = *source, .integration = simpson ? ENT_SIMPSON : ENT_TRAPEZOID };
  g_autofree char *version = ent_edits_version (job->edits, NULL);
  g_autofree char *key = wanted.key =
      g_strdup_printf ("breathing %p:%u %d %d %d %s", (void *) source->input.stream,
                       source->input.index, source->is_flow, source->invert, simpson, version);
  const EntBreathing *breathing =
      ent_workspace_fetch (job, key, load, &wanted, detected_unref, error);

  if (!breathing || !ent_samples_narrow_span (&breathing->samples, breathing->name, result, error))
    return NULL;
  return fetch_edited (job, breathing, error);
}

const EntBreath *
ent_breaths_within (const EntBreathing *breathing, EntSpan span, gsize *count)
{
  const EntBreath *breaths = (const EntBreath *) breathing->breaths->data;
  gsize first = 0;

  while (first < breathing->breaths->len && breaths[first].start < span.start)
    first++;
  for (*count = 0;
       first + *count < breathing->breaths->len && breaths[first + *count].end <= span.end;)
    ++*count;
  return *count > 0 ? breaths + first : NULL;
}

double
ent_breath_rate (const EntBreath *breaths, gsize count)
{
  double duration = 0;

  for (gsize i = 0; i < count; i++)
    duration += breaths[i].end - breaths[i].start;
  return count > 0 ? 60 * (double) count / duration : NAN;
}

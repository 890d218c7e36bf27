/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/breathing.h"

#include "analysis/cycles.h"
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

static void
breathing_free (gpointer data)
{
  EntBreathing *breathing = data;

  g_free (breathing->key);
  g_free (breathing->name);
  ent_samples_clear (&breathing->samples);
  g_clear_pointer (&breathing->stream, ent_stream_unref);
  g_array_unref (breathing->breaths);
  g_free (breathing);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntBreathing, breathing_free)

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
  double low = isnan (channel->low) ? infer_limit (samples, lowest, range) : channel->low;
  double high = isnan (channel->high) ? infer_limit (samples, highest, range) : channel->high;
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
measure (const EntBreathing *breathing, const EntStretch *stretch, const guint8 *clipped,
         EntBreath *breath)
{
  const double *times = breathing->samples.times + stretch->first;
  const double *flow = breathing->samples.columns[0] + stretch->first;

  for (gsize i = ent_count_below (times, stretch->count, breath->start);
       i < stretch->count && times[i] < breath->end; i++) {
    breath->clipped |= clipped[stretch->first + i];
    if (breathing->has_volumes && times[i] < breath->peak)
      breath->peak_inspiratory = fmax (breath->peak_inspiratory, flow[i]);
    else if (breathing->has_volumes)
      breath->peak_expiratory = fmax (breath->peak_expiratory, -flow[i]);
  }
  if (!breathing->has_volumes)
    return;
  breath->inspired = ent_integrate (breathing->integration, times, flow, stretch->count,
                                    breath->start, breath->peak) /
                     60;
  breath->expired = -ent_integrate (breathing->integration, times, flow, stretch->count,
                                    breath->peak, breath->end) /
                    60;
}

static void
add_breaths (EntBreathing *breathing, const EntStretch *stretch, const guint8 *clipped)
{
  gboolean is_flow = breathing->source.is_flow;
  EntWave wave = { NULL };

  if (is_flow)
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
    EntBreath breath = { zero + inspiration->start,
                         zero + inspiration->peak,
                         zero + inspiration[1].start,
                         NAN,
                         NAN,
                         NAN,
                         NAN,
                         FALSE };

    if (breath.start < breath.peak && breath.peak < breath.end) {
      measure (breathing, stretch, clipped, &breath);
      g_array_append_val (breathing->breaths, breath);
    }
  }
}

static gpointer
load (const EntJob *job, gconstpointer input, GError **error)
{
  g_autoptr (EntBreathing) breathing = g_memdup2 (input, sizeof (EntBreathing));
  const EntBreathSource *source = &breathing->source;
  const EntChannel *channel = ent_input_channel (source->input);
  double to_litres = source->is_flow ? ent_unit_factor (channel->unit, "L/min") : NAN;
  g_autofree char *title = ent_channel_title (channel);
  EntSamples *samples = &breathing->samples;

  breathing->key = g_strdup (breathing->key);
  breathing->name = ent_printable (title);
  breathing->has_volumes = !isnan (to_litres);
  breathing->offset = NAN;
  breathing->breaths = g_array_new (FALSE, FALSE, sizeof (EntBreath));
  if (!ent_samples_load (samples, &source->input, 1, error))
    return NULL;

  g_autofree guint8 *clipped = mark_clipping (samples, channel);

  for (gsize i = 0; i < samples->count; i++)
    samples->columns[0][i] *= (source->invert ? -1 : 1) * (breathing->has_volumes ? to_litres : 1);
  for (guint s = 0; s < samples->stretches->len && samples->rate >= LOWEST_RATE_HZ; s++) {
    const EntStretch *stretch = &g_array_index (samples->stretches, EntStretch, s);

    if (g_cancellable_set_error_if_cancelled (job->cancellable, error))
      return NULL;
    if (stretch->span.end - stretch->span.start >= SHORTEST_STRETCH_S)
      add_breaths (breathing, stretch, clipped);
  }
  breathing->stream = ent_samples_to_stream (
      samples, samples->columns[0],
      ent_channel_new (channel->name, breathing->has_volumes ? "L/min" : channel->unit,
                       source->is_flow ? ENT_KIND_FLOW : ENT_KIND_BELT));
  return g_steal_pointer (&breathing);
}

const EntBreathing *
ent_breathing_find (const EntJob *job, EntResult *result, GError **error)
{
  gboolean simpson = g_strcmp0 (ent_settings_text (job->options, "integration"), "simpson") == 0;
  EntBreathing wanted = { .integration = simpson ? ENT_SIMPSON : ENT_TRAPEZOID };
  const EntBreathSource *source = &wanted.source;

  if (!ent_choose_breath_source (job, result, &wanted.source, error))
    return NULL;

  g_autofree char *key = wanted.key =
      g_strdup_printf ("breathing %p:%u %d %d %d", (void *) source->input.stream,
                       source->input.index, source->is_flow, source->invert, simpson);
  const EntBreathing *breathing =
      ent_workspace_fetch (job, key, load, &wanted, breathing_free, error);

  if (!breathing || !ent_samples_narrow_span (&breathing->samples, breathing->name, result, error))
    return NULL;
  return breathing;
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

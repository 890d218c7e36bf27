/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/mask-gas.h"

#include <glib/gi18n-lib.h>

#include "analysis/gas.h"
#include "core/error.h"
#include "core/text.h"
#include "dsp/resample.h"
#include "dsp/stats.h"

/* Values are one for each breath if they come at its pace, and less evenly than from a clock. */
#define PACE_TOLERANCE 1.33
#define CLOCK_SPREAD 0.01

#define FEWEST_STUCK 3
#define ROUND_LIMIT 0.5 /* per cent: a sensor's range is a multiple of it */
#define ROUNDING 1e-6   /* sessions may hold single precision */

static gboolean
share_device (EntInput one, EntInput other)
{
  g_autofree char *device = ent_stream_device (one.stream);
  g_autofree char *other_device = ent_stream_device (other.stream);

  return g_str_equal (device, other_device);
}

/* Whether the channel's device has one of a kind. */
static gboolean
comes_with (const EntRecording *recording, EntInput input, const char *kind)
{
  g_autoptr (GArray) found = ent_inputs_of_kind (recording, kind);

  for (guint i = 0; i < found->len; i++)
    if (share_device (input, g_array_index (found, EntInput, i)))
      return TRUE;
  return FALSE;
}

/* Those on the flow's own device, if it has any. A mask that lacks a gas never borrows it from
 * another mask, which would be on someone else. */
static GArray *
find_candidates (const EntRecording *recording, const char *kind, EntInput flow)
{
  GArray *found = ent_inputs_of_kind (recording, kind);
  gboolean has_own = comes_with (recording, flow, kind);
  gboolean is_mask =
      comes_with (recording, flow, ENT_KIND_O2) || comes_with (recording, flow, ENT_KIND_CO2);

  for (guint i = found->len; i-- > 0;) {
    EntInput input = g_array_index (found, EntInput, i);

    if (has_own ? !share_device (input, flow)
                : is_mask && comes_with (recording, input, ENT_KIND_FLOW))
      g_array_remove_index (found, i);
  }
  return found;
}

/* `input` keeps its NULL stream if there is no such gas. */
static gboolean
choose_input (const char *kind, EntInput flow, const EntJob *job, const EntRecording *recording,
              EntInput *input, GError **error)
{
  const char *name = ent_settings_text (job->options, kind);
  g_autoptr (GArray) found = find_candidates (recording, kind, flow);

  if (name)
    return ent_input_find (recording, name, input, error);
  if (found->len == 1)
    *input = g_array_index (found, EntInput, 0);
  if (found->len <= 1)
    return TRUE;

  g_autofree char *list = ent_inputs_list (recording, (EntInput *) found->data, found->len);

  return ent_fail (error, ENT_ERROR_INPUT,
                   _ ("Several channels hold the same gas. Choose one with --%s: %s"), kind, list);
}

/* What turns the channel into per cent; NaN if nothing does. */
static double
percent_factor (const EntChannel *channel, const char *name, EntResult *result)
{
  if (strchr (channel->unit, '%'))
    return 1;
  if (g_ascii_strcasecmp (channel->unit, "ppm") == 0)
    return 1e-4;
  if (*channel->unit)
    return NAN;
  ent_result_warn (result, _ ("“%s” has no unit, and was read as per cent."), name);
  return 1;
}

static gboolean
follows_breaths (const EntSamples *samples, const EntBreathing *breathing)
{
  g_autoptr (GArray) steps = ent_numbers_new ();
  double breath =
      60 / ent_breath_rate ((const EntBreath *) breathing->breaths->data, breathing->breaths->len);

  for (gsize i = 1; i < samples->count; i++)
    ent_numbers_add (steps, samples->times[i] - samples->times[i - 1]);

  double usual = ent_median (ent_numbers (steps), steps->len);
  double spread = ent_quantile (ent_numbers (steps), steps->len, 0.75) -
                  ent_quantile (ent_numbers (steps), steps->len, 0.25);

  return usual < PACE_TOLERANCE * breath && breath < PACE_TOLERANCE * usual &&
         spread > CLOCK_SPREAD * usual;
}

static gboolean
is_from_mask (EntInput input)
{
  return g_strcmp0 (input.stream->module, "gas-mask") == 0;
}

static gboolean
is_per_breath (const EntMaskGas *gas, EntInput input, const EntBreathing *breathing,
               const EntJob *job)
{
  const char *timing = ent_settings_text (job->options, "gas-timing");

  if (timing)
    return g_str_equal (timing, "breath");
  return is_from_mask (input) || follows_breaths (&gas->samples, breathing);
}

/* A steady signal piles up on its highest value too, but hardly on a round one. A table may give
 * one value throughout; a mask does so only at its limit. */
static double
infer_limit (const EntSamples *samples, EntInput input)
{
  const double *values = samples->columns[0];
  gboolean stuck =
      is_from_mask (input) && samples->count >= FEWEST_STUCK &&
      ent_quantile (values, samples->count, 0) == ent_quantile (values, samples->count, 1);
  double ceiling = stuck ? values[0] : ent_gas_ceiling (values, samples->count);

  return fabs (remainder (ceiling, ROUND_LIMIT)) < 0.01 ? ceiling : NAN;
}

gboolean
ent_mask_gas_load (EntMaskGas *gas, const char *kind, const EntBreathing *breathing,
                   const EntJob *job, EntResult *result, GError **error)
{
  EntInput input = { NULL };

  if (!choose_input (kind, breathing->source.input, job, result->recording, &input, error))
    return FALSE;
  if (!input.stream)
    return TRUE;

  const EntChannel *channel = ent_input_channel (input);
  g_autofree char *name = ent_printable (channel->name);
  double factor = percent_factor (channel, name, result);

  if (isnan (factor))
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("The gas in “%s” must be in %% or ppm. Calibrate the channel, or correct "
                        "its unit"),
                     name);
  if (!ent_samples_load (&gas->samples, &input, 1, error))
    return FALSE;
  for (gsize i = 0; i < gas->samples.count; i++)
    gas->samples.columns[0][i] *= factor;
  gas->per_breath = is_per_breath (gas, input, breathing, job);
  gas->delay = ent_settings_number (job->options, "gas-delay");
  gas->limit = factor * channel->high;
  if (isnan (gas->limit) && g_str_equal (kind, ENT_KIND_CO2))
    gas->limit = infer_limit (&gas->samples, input);
  return TRUE;
}

static gboolean
is_clipped (const EntMaskGas *gas, double percent)
{
  return percent >= gas->limit * (1 - ROUNDING);
}

/* The value comes during the next inspiration. Clocks differ a little, so half an expiration on
 * either side counts too. If the next breath is unknown, it is given no longer than this one took
 * to breathe in. Two values there, as after a stalled link, cannot be told apart. */
static EntGasReading
read_next_value (const EntMaskGas *gas, const EntBreath *breath, const EntBreath *next)
{
  const EntSamples *samples = &gas->samples;
  double until = next ? (next->peak + next->end) / 2 : breath->end + breath->peak - breath->start;
  gsize first = ent_count_below (samples->times, samples->count, (breath->peak + breath->end) / 2);
  gsize end = ent_count_below (samples->times, samples->count, until);
  double percent = end == first + 1 ? samples->columns[0][first] : NAN;

  return (EntGasReading){ isfinite (percent) ? percent : NAN, is_clipped (gas, percent) };
}

/* Weighted by flow, which is right for a mixing chamber and for a sensor at the mouth alike. */
static EntGasReading
read_during_expiration (const EntMaskGas *gas, const EntSamples *flow, const EntBreath *breath)
{
  const EntStretch *stretch = ent_samples_stretch_at (&gas->samples, breath->peak + gas->delay);
  gboolean clipped = FALSE;
  double volume = 0;
  double sum = 0;

  if (!stretch || breath->end + gas->delay > stretch->span.end)
    return (EntGasReading){ NAN };
  for (gsize i = ent_count_below (flow->times, flow->count, breath->peak);
       i < flow->count && flow->times[i] < breath->end; i++) {
    double outward = fmax (-flow->columns[0][i], 0);
    double percent = ent_interpolate (gas->samples.times + stretch->first,
                                      gas->samples.columns[0] + stretch->first, stretch->count,
                                      flow->times[i] + gas->delay);

    clipped |= is_clipped (gas, percent);
    volume += outward;
    sum += outward * percent;
  }
  return (EntGasReading){ volume > 0 ? sum / volume : NAN, clipped };
}

EntGasReading
ent_mask_gas_read (const EntMaskGas *gas, const EntBreathing *breathing, guint index)
{
  const EntBreath *breath = &g_array_index (breathing->breaths, EntBreath, index);
  gboolean has_next = index + 1 < breathing->breaths->len && breath[1].start == breath->end;

  if (gas->samples.count == 0)
    return (EntGasReading){ NAN };
  return gas->per_breath ? read_next_value (gas, breath, has_next ? breath + 1 : NULL)
                         : read_during_expiration (gas, &breathing->samples, breath);
}

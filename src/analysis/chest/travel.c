/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/chest/travel.h"

#include <glib/gi18n-lib.h>

#include "core/text.h"
#include "core/units.h"
#include "dsp/stats.h"
#include "dsp/summit.h"

/* Drives that share a line are not read while they are told to turn, so a row may take three times
 * as long as usual with nothing lost. */
#define GAP_STEPS 5.0
#define HYSTERESIS 0.2  /* of the range, to each side of its middle */
#define INTERRUPTED 1.5 /* usual periods */
#define NEAR_END 0.1    /* of a stroke */
#define RESTING_SHARE 0.7
#define CONFIDENCE 0.95

void
ent_travel_free (EntTravel *travel)
{
  g_free (travel->name);
  g_free (travel->times);
  g_free (travel->values);
  g_array_unref (travel->excursions);
  g_free (travel);
}

/* A channel NAME_skew of the same device says how long after its row each sample was taken. */
static gboolean
add_skew (EntTravel *travel, EntInput input, gsize first, const EntRecording *recording,
          GError **error)
{
  g_autofree char *name = g_strconcat (ent_input_channel (input)->name, "_skew", NULL);
  g_autofree char *device = ent_stream_device (input.stream);
  g_autoptr (GArray) found = ent_inputs_named (recording, name);
  g_autofree double *skews = g_new (double, travel->count);

  for (guint i = 0; i < found->len; i++) {
    EntInput skew = g_array_index (found, EntInput, i);
    g_autofree char *owner = ent_stream_device (skew.stream);
    double to_seconds = ent_unit_factor (ent_input_channel (skew)->unit, "s");
    gsize count = MIN (travel->count, skew.stream->n_samples - MIN (first, skew.stream->n_samples));

    if (!g_str_equal (owner, device) || skew.stream->span.start != input.stream->span.start ||
        isnan (to_seconds) || count == 0)
      continue;
    if (!ent_stream_read_channel (skew.stream, skew.index, first, count, skews, error))
      return FALSE;
    for (gsize s = 0; s < count; s++)
      travel->times[s] += isfinite (skews[s]) ? skews[s] * to_seconds : 0;
    break;
  }
  return TRUE;
}

static void
add_excursions (EntTravel *travel, gsize first, gsize end, double middle)
{
  const double *x = travel->values;
  const double *t = travel->times;
  EntExcursion excursion = { first, end, x[first] > middle ? 1 : -1, NAN };
  gsize last_inside = first;

  for (gsize i = first; i < end; i++) {
    double side = excursion.sign * (x[i] - middle);

    if (side >= 0) {
      last_inside = i;
    } else if (side < -HYSTERESIS * travel->range) {
      gsize k = last_inside;

      excursion.end = k + 1;
      excursion.ended = TRUE;
      g_array_append_val (travel->excursions, excursion);
      excursion = (EntExcursion){ k + 1, end, -excursion.sign,
                                  t[k] + (t[k + 1] - t[k]) * (middle - x[k]) / (x[k + 1] - x[k]) };
      last_inside = i;
    }
  }
  g_array_append_val (travel->excursions, excursion);
}

static gboolean
is_gap (const EntStream *stream, double before, double after)
{
  for (guint g = 0; g < stream->gaps->len; g++) {
    EntSpan gap = g_array_index (stream->gaps, EntSpan, g);

    if (ent_span_holds ((EntSpan){ before, after }, (gap.start + gap.end) / 2))
      return TRUE;
  }
  return FALSE;
}

static void
find_excursions (EntTravel *travel, const EntStream *stream, double least, EntResult *result)
{
  g_autoptr (GArray) steps = ent_numbers_new ();
  const double *t = travel->times;
  double *x = travel->values;
  double low = NAN;
  double high = NAN;

  for (gsize i = 0; i < travel->count; i++) {
    if (ent_edits_touch_excluded (result->edits, (EntSpan){ t[i], t[i] }))
      x[i] = NAN;
    low = fmin (low, x[i]);
    high = fmax (high, x[i]);
    if (i > 0)
      ent_numbers_add (steps, t[i] - t[i - 1]);
  }
  travel->range = high - low;

  double longest = GAP_STEPS * ent_median (ent_numbers (steps), steps->len);
  for (gsize i = 1, first = 0; i <= travel->count && travel->range >= least; i++) {
    gboolean lost =
        i < travel->count && (t[i] - t[i - 1] > longest || is_gap (stream, t[i - 1], t[i]));

    if (lost)
      ent_result_warn (result, _ ("In places the samples are too far apart to follow the motion. "
                                  "No cycle is measured across those."));
    if (i < travel->count && !lost && isnan (x[i]) == isnan (x[i - 1]))
      continue;
    if (!isnan (x[first]))
      add_excursions (travel, first, i, (low + high) / 2);
    first = i;
  }
}

EntTravel *
ent_travel_load (EntInput input, const char *unit, double least, EntResult *result, GError **error)
{
  g_autoptr (EntTravel) travel = g_new0 (EntTravel, 1);
  g_autofree char *name = ent_input_name (result->recording, input);
  double factor = ent_unit_factor (ent_input_channel (input)->unit, unit);
  gsize first = 0;

  travel->name = ent_printable (name);
  travel->excursions = g_array_new (FALSE, FALSE, sizeof (EntExcursion));
  if (!ent_stream_locate (input.stream, result->span, &first, &travel->count, error))
    return NULL;
  travel->times = g_new (double, travel->count);
  travel->values = g_new (double, travel->count);
  if (!ent_stream_read_times (input.stream, first, travel->count, travel->times, error) ||
      !ent_stream_read_channel (input.stream, input.index, first, travel->count, travel->values,
                                error) ||
      !add_skew (travel, input, first, result->recording, error))
    return NULL;
  for (gsize i = 0; i < travel->count; i++)
    travel->values[i] *= factor;
  find_excursions (travel, input.stream, least, result);
  return g_steal_pointer (&travel);
}

double
ent_travel_level (const EntTravel *travel, const EntExcursion *excursion)
{
  gsize count = excursion->end - excursion->first;
  gsize skipped = isnan (excursion->since) ? 0 : count / 2;

  return ent_median (travel->values + excursion->first + skipped, count - skipped);
}

gboolean
ent_travel_looks_like_steps (const EntTravel *travel)
{
  double resting = 0;
  double all = 0;

  for (guint e = 0; e < travel->excursions->len; e++) {
    const EntExcursion *excursion = ent_travel_excursion (travel, e);
    double level = ent_travel_level (travel, excursion);

    /* The wait before the first move and after the last says nothing, unless there is no more. */
    if (travel->excursions->len > 3 && (isnan (excursion->since) || !excursion->ended))
      continue;
    for (gsize i = excursion->first; i < excursion->end; i++, all++)
      resting += fabs (travel->values[i] - level) < NEAR_END * travel->range;
  }
  return resting > RESTING_SHARE * all;
}

static EntSummit
end_of (const EntTravel *travel, const EntExcursion *excursion, gboolean steps)
{
  if (steps) {
    double level = ent_travel_level (travel, excursion);

    return (EntSummit){ NAN, level, level };
  }
  return ent_summit (travel->times, travel->values, excursion->first, excursion->end,
                     excursion->sign);
}

static double
period_at (const EntTravel *travel, guint index)
{
  const EntExcursion *out = ent_travel_excursion (travel, index);

  return out->sign > 0 && out->ended && out[1].ended ? out[2].since - out->since : NAN;
}

EntCycles
ent_travel_cycles (const EntTravel *travel, gboolean steps)
{
  EntCycles cycles = { ent_numbers_new (), ent_numbers_new (), ent_numbers_new (),
                       ent_numbers_new () };
  g_autoptr (GArray) periods = ent_numbers_new ();

  for (guint e = 0; e < travel->excursions->len; e++)
    if (!isnan (period_at (travel, e)))
      ent_numbers_add (periods, period_at (travel, e));

  double longest = INTERRUPTED * ent_median (ent_numbers (periods), periods->len);
  for (guint e = 0; e < travel->excursions->len; e++) {
    const EntExcursion *out = ent_travel_excursion (travel, e);
    double period = period_at (travel, e);

    cycles.n_interrupted += period > longest;
    if (period <= longest) {
      EntSummit top = end_of (travel, out, steps);
      EntSummit bottom = end_of (travel, out + 1, steps);

      ent_numbers_add (cycles.starts, out->since);
      ent_numbers_add (cycles.periods, period);
      ent_numbers_add (cycles.strokes, top.value - bottom.value);
      ent_numbers_add (cycles.seen, top.seen - bottom.seen);
    }
  }
  return cycles;
}

void
ent_cycles_clear (EntCycles *cycles)
{
  g_clear_pointer (&cycles->starts, g_array_unref);
  g_clear_pointer (&cycles->periods, g_array_unref);
  g_clear_pointer (&cycles->strokes, g_array_unref);
  g_clear_pointer (&cycles->seen, g_array_unref);
}

/* The share of Student's distribution within ±√freedom × tan(angle), which is a finite series. */
static double
student_share (double angle, guint freedom)
{
  double term = freedom % 2 ? cos (angle) : 1;
  double sum = 0;

  for (guint power = freedom % 2; power + 2 <= freedom; power += 2) {
    sum += term;
    term *= pow (cos (angle), 2) * (power + 1) / (power + 2);
  }
  return freedom % 2 ? (angle + sin (angle) * sum) / G_PI_2 : sin (angle) * sum;
}

double
ent_precision_error (const GArray *values)
{
  guint count = values->len;
  double low = 0;
  double high = G_PI_2;

  if (count < 2)
    return NAN;
  while (high - low > 1e-13)
    *(student_share ((low + high) / 2, count - 1) < CONFIDENCE ? &low : &high) = (low + high) / 2;
  return 100 * sqrt (count - 1) * tan (low) * ent_sample_sd (ent_numbers (values), count) /
         sqrt (count) / ent_mean (ent_numbers (values), count);
}

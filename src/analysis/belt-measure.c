/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/belt-measure.h"

#include <glib/gi18n-lib.h>

#include "core/units.h"
#include "dsp/stats.h"

void
ent_belt_measure_clear (EntBeltMeasure *belt)
{
  g_free (belt->name);
  ent_samples_clear (&belt->samples);
  ent_belt_rhythm_clear (&belt->rhythm);
  g_clear_pointer (&belt->periods, g_array_unref);
  g_clear_pointer (&belt->rates, g_array_unref);
  g_clear_pointer (&belt->apnoeas, g_array_unref);
}

static void
explain (const EntBeltMeasure *belt, const EntJob *job, EntResult *result)
{
  const char *unit = belt->channel->unit;

  ent_samples_warn_of_gaps (&belt->samples, belt->name, result);
  if (belt->samples.stretches->len == 0) {
    ent_result_warn (result, _ ("“%s” has no samples in the span, or they are all excluded."),
                     belt->name);
    return;
  }
  if (!ent_settings_has (job->options, "hysteresis") && isnan (ent_unit_factor ("mm", unit)))
    ent_result_warn (result,
                     _ ("“%s” is not in mm, so its hysteresis is %.0f %% of its range: ± %.4g%s%s. "
                        "Set another with --hysteresis."),
                     belt->name, 100 * ENT_BELT_HYSTERESIS_SHARE, belt->hysteresis,
                     *unit ? " " : "", unit);
  if (belt->rhythm.skips_stillness)
    ent_result_warn (result,
                     _ ("“%s” rests so long that its median would miss breaths. The median of the "
                        "moving signal was used."),
                     belt->name);
  if (belt->periods->len == 0)
    ent_result_warn (
        result,
        _ ("“%s” has no complete period, so its rate is unknown. Check the belt's fit, "
           "or lower --hysteresis."),
        belt->name);
  else if (belt->periods->len == 1)
    ent_result_warn (result, _ ("“%s” has one period, which is too few for a deviation."),
                     belt->name);
}

static void
find_apnoeas (EntBeltMeasure *belt, double shortest, EntResult *result)
{
  for (guint i = 0; i < belt->rhythm.lulls->len; i++) {
    EntSpan lull = g_array_index (belt->rhythm.lulls, EntSpan, i);

    if (lull.end - lull.start < shortest)
      continue;
    if (ent_belt_breathes_within (&belt->samples, lull, belt->hysteresis))
      ent_result_warn (
          result,
          _ ("“%s” breathes away from its median from %.0f to %.0f s. That is no "
             "apnoea, but the rate misses those breaths: analyse that span by itself."),
          belt->name, lull.start, lull.end);
    else
      g_array_append_val (belt->apnoeas, lull);
  }
}

/* One lost packet splits a pause into parts that may each be too short to count. */
static void
warn_of_broken_pauses (const EntBeltMeasure *belt, double shortest, EntResult *result)
{
  const GArray *lulls = belt->rhythm.lulls;
  const EntSpan *spans = (const EntSpan *) (gpointer) lulls->data;

  for (guint first = 0, next; first < lulls->len; first = next) {
    double still = ent_belt_span_length (lulls, first);
    double longest = still;

    for (next = first + 1; next < lulls->len && spans[next].start > spans[next - 1].end; next++) {
      still += ent_belt_span_length (lulls, next);
      longest = fmax (longest, ent_belt_span_length (lulls, next));
    }
    if (still >= shortest && longest < shortest)
      ent_result_warn (result,
                       _ ("“%s” shows no breath from %.0f to %.0f s, but part of that is missing "
                          "or excluded, so it is not counted as an apnoea."),
                       belt->name, spans[first].start, spans[next - 1].end);
  }
}

gboolean
ent_belt_measure (EntBeltMeasure *belt, EntInput input, const EntJob *job, EntResult *result,
                  GError **error)
{
  EntSamples *samples = &belt->samples;

  belt->channel = ent_input_channel (input);
  belt->name = ent_input_name (result->recording, input);
  if (!ent_samples_load_span (samples, &input, 1, result->span, error))
    return FALSE;
  ent_samples_exclude (samples, result->edits);
  if (ent_settings_flag (job->options, "invert"))
    for (gsize i = 0; i < samples->count; i++)
      samples->columns[0][i] *= -1;

  belt->hysteresis =
      ent_settings_has (job->options, "hysteresis")
          ? ent_settings_number (job->options, "hysteresis")
          : ent_belt_hysteresis (samples, belt->channel->unit, ENT_BELT_HYSTERESIS_MM);
  ent_belt_rhythm_find (&belt->rhythm, samples, belt->hysteresis);
  belt->periods = ent_numbers_new ();
  belt->rates = ent_numbers_new ();
  belt->apnoeas = g_array_new (FALSE, FALSE, sizeof (EntSpan));
  for (guint i = 0; i < belt->rhythm.periods->len; i++) {
    ent_numbers_add (belt->periods, ent_belt_span_length (belt->rhythm.periods, i));
    ent_numbers_add (belt->rates, 60 / ent_belt_span_length (belt->rhythm.periods, i));
  }
  find_apnoeas (belt, ent_settings_number (job->options, "apnoea"), result);
  warn_of_broken_pauses (belt, ent_settings_number (job->options, "apnoea"), result);
  explain (belt, job, result);
  return TRUE;
}

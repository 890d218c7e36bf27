/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/lrc-parts.h"
#include "analysis/step-flow.h"
#include "dsp/stats.h"

#define FEWEST_STEPS 50
#define FEWEST_SAMPLES_PER_STEP 6
#define POOR_FIT_PERCENT 5.0
#define LOCKED 0.8 /* beyond this, breaths do not drift enough to show what is their own */
/* With fewer steps in a breath, the step wave is one of the breath's main harmonics. */
#define FEWEST_STEPS_PER_BREATH 1.75
#define FEWEST_STEPS_PER_LOCKED_BREATH 2.5

typedef struct {
  GArray *breaths; /* of EntPacedBreath: those that are not clipped */
  double steps;
  double duration;
  double tidal;
  gboolean locked;
  double misfit; /* of the breathing wave, in per cent of the step wave */
} Sample;

static void
add_whole_breaths (const EntLrc *lrc, EntResult *result)
{
  EntItem *group = ent_item_add_group (result->values, "whole_breath", _ ("Whole-breath volumes"));
  gsize count = 0;
  const EntBreath *breaths = ent_breaths_within (lrc->breathing, result->span, &count);
  EntBreath sum = { 0 };

  for (gsize i = 0; i < count; i++) {
    sum.inspired += breaths[i].inspired;
    sum.expired += breaths[i].expired;
    sum.peak_inspiratory += breaths[i].peak_inspiratory;
    sum.peak_expiratory += breaths[i].peak_expiratory;
  }
  ent_item_add_number (group, "inspired_l", _ ("Inspired in a breath"), "L", 3,
                       sum.inspired / (double) count);
  ent_item_add_number (group, "expired_l", _ ("Expired in a breath"), "L", 3,
                       sum.expired / (double) count);
  ent_item_add_number (group, "peak_inspiratory_l_min", _ ("Peak inspiratory flow"), "L/min", 1,
                       sum.peak_inspiratory / (double) count);
  ent_item_add_number (group, "peak_expiratory_l_min", _ ("Peak expiratory flow"), "L/min", 1,
                       sum.peak_expiratory / (double) count);
}

static Sample
take_sample (const EntLrc *lrc, GArray *breaths)
{
  const EntBreath *breath = (const EntBreath *) lrc->breathing->breaths->data;
  Sample sample = { breaths, .misfit = NAN };

  for (guint i = 0; i < lrc->breaths->len; i++) {
    const EntPacedBreath *paced = ent_lrc_breath (lrc, i);

    while (breath->end < (paced->start + paced->end) / 2)
      breath++;
    if (breath->clipped)
      continue;
    g_array_append_vals (breaths, paced, 1);
    sample.steps += 2 * ent_strides_in (paced);
    sample.duration += paced->end - paced->start;
    sample.tidal += (breath->inspired + breath->expired) / 2;
  }
  sample.tidal /= breaths->len;
  sample.locked = breaths->len > 0 && ent_measure_coupling (breaths, TRUE).locking > LOCKED;
  return sample;
}

static gboolean
suffices (const EntLrc *lrc, const Sample *sample, EntResult *result)
{
  if (sample->steps < FEWEST_STEPS)
    ent_result_warn (result,
                     _ ("Step-driven flow cannot be determined: it needs at least %d steps within "
                        "whole, unclipped breaths, and has %.0f."),
                     FEWEST_STEPS, floor (sample->steps));
  else if (lrc->breathing->samples.rate * sample->duration / sample->steps <
           FEWEST_SAMPLES_PER_STEP)
    ent_result_warn (result, _ ("Step-driven flow cannot be determined: the flow is sampled too "
                                "slowly to show the course of a step."));
  else if (sample->steps / sample->breaths->len <
           (sample->locked ? FEWEST_STEPS_PER_LOCKED_BREATH : FEWEST_STEPS_PER_BREATH))
    ent_result_warn (result, _ ("Step-driven flow cannot be determined: at about one stride a "
                                "breath or less, it cannot be told from the breath itself."));
  else
    return TRUE;
  return FALSE;
}

/* The integral of the part of the mean flow that has this sign. A point of the profile that no
 * sample fell on does not count. */
static double
driven_volume (const EntProfile *profile, const Sample *sample, int sign)
{
  double sum = 0;
  double samples = 0;

  for (guint i = 0; i < ENT_PROFILE_POINTS; i++) {
    sum += profile->counts[i] * fmax (0, sign * profile->means[i]);
    samples += profile->counts[i];
  }
  return sign * sum / samples * sample->duration / sample->steps / 60;
}

static void
describe (const EntProfile *profile, const Sample *sample, EntResult *result)
{
  EntItem *group = ent_item_add_group (result->values, "step_driven",
                                       _ ("Locomotor-driven volume, in each step"));
  double in = driven_volume (profile, sample, 1);
  double out = driven_volume (profile, sample, -1);

  ent_item_add_number (group, "positive_l", _ ("Positive (inward)"), "L", 4, in);
  ent_item_add_number (group, "negative_l", _ ("Negative (outward)"), "L", 4, out);
  ent_item_add_number (group, "positive_percent", _ ("Positive, of tidal volume"), "%", 2,
                       100 * in / sample->tidal);
  ent_item_add_number (group, "negative_percent", _ ("Negative, of tidal volume"), "%", 2,
                       100 * out / sample->tidal);
  ent_item_add_number (group, "steps", _ ("Steps averaged"), NULL, 0, floor (sample->steps));
  ent_item_add_flag (group, "separated", _ ("Separated from the breath's shape"),
                     isnan (in) ? NAN : !sample->locked);
  ent_item_add_number (group, "misfit_percent", _ ("Misfit of the breathing wave"), "%", 0,
                       sample->misfit);
  ent_profile_describe (profile, group);
}

static void
explain (const EntProfile *profile, const Sample *sample, EntResult *result)
{
  EntChart *chart = ent_result_add_chart (result, ENT_CHART_XY, _ ("Step-driven flow"));

  ent_chart_label_axes (chart, _ ("Phase in the step"), _ ("Flow (L/min)"));
  ent_profile_plot (profile, chart, NULL);
  chart->caption = g_strdup_printf (
      _ ("Flow less the breathing wave: mean ± SD of %.0f steps, from one contact to the next. The "
         "areas above and below zero are the locomotor-driven volumes."),
      floor (sample->steps));
  if (sample->locked)
    ent_result_warn (result,
                     _ ("Breathing keeps in step, so one harmonic of the breath falls on the step "
                        "rate. The locomotor-driven volume assumes that the breath is smooth "
                        "between its reversals: any other part of its shape that repeats with "
                        "each step is counted as step-driven."));
  if (sample->locked && sample->misfit > POOR_FIT_PERCENT)
    ent_result_warn (result,
                     _ ("The locomotor-driven volume may be far off: the breaths depart from a "
                        "smooth wave by %.0f %% of the step-driven flow."),
                     sample->misfit);
  g_ptr_array_add (
      result->methods,
      g_strdup (_ ("Step-driven flow is what remains of the flow without the breathing wave, "
                   "averaged over the step (Daley 2013). The wave of each breath was fitted with "
                   "its harmonics below the step rate and a corner at each reversal, together "
                   "with a step wave that all breaths share. The positive and negative integrals "
                   "of the average are the locomotor-driven volume. Some authors give that name "
                   "to the whole volume of a breath during locomotion, which is listed as the "
                   "whole-breath volumes.")));
}

void
ent_lrc_add_volumes (const EntLrc *lrc, EntResult *result)
{
  if (lrc->breathing->is_volume)
    add_whole_breaths (lrc, result);
  if (!lrc->breathing->has_volumes) {
    if (lrc->breathing->source.is_flow)
      ent_result_warn (result, _ ("Volumes cannot be determined: “%s” has no known unit of flow."),
                       lrc->breathing->name);
    return;
  }

  g_autoptr (GArray) breaths = g_array_new (FALSE, FALSE, sizeof (EntPacedBreath));
  Sample sample = take_sample (lrc, breaths);
  EntProfile profile = { 0 };

  if (suffices (lrc, &sample, result)) {
    EntStepFlow averages = ent_average_step_flow (&lrc->breathing->samples, breaths, sample.locked);

    profile = averages.flow;
    sample.misfit = 100 * ent_sample_sd (averages.misfit.means, ENT_PROFILE_POINTS) /
                    ent_sample_sd (profile.means, ENT_PROFILE_POINTS);
    explain (&profile, &sample, result);
  }
  describe (&profile, &sample, result);
  add_whole_breaths (lrc, result);
}

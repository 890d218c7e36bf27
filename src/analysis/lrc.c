/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/lrc-charts.h"
#include "analysis/options.h"
#include "analysis/plots.h"
#include "analysis/step-guard.h"
#include "analysis/table.h"
#include "dsp/stats.h"

#define SIGNIFICANCE 0.05
#define FEWEST_BREATHS 8      /* fewer cannot drift far enough for locking to stand out */
#define CLOCKWORK_LOCKING 0.9 /* surrogates that lock this well leave the test no power */
#define STRONG_ARTEFACT 0.15
#define SAME_RHYTHM 0.15
#define EXCERPT_S 10.0

typedef struct {
  const EntGait *gait;
  const EntBreathing *breathing;
  GArray *breaths; /* of EntPacedBreath */
  double artefact;
  EntCoupling coupling;
  EntChance chance;
} Study;

static gboolean
is_paced (const Study *study, const GArray *bouts, const EntPacedBreath *breath)
{
  const EntSamples *samples = &study->gait->reference->acceleration->samples;
  const EntStretch *stretch = ent_samples_stretch_at (samples, breath->start);

  return breath->bout && breath->bout == ent_bout_at (bouts, breath->end) && stretch &&
         breath->end <= stretch->span.end;
}

/* Takes the breaths within the span. A span too short to hold one takes those that overlap it. */
static void
select_breaths (Study *study, const GArray *bouts, const EntGuardedBreaths *guarded,
                EntResult *result)
{
  const GArray *all = study->breathing->breaths;
  EntSpan span = result->span;
  g_autoptr (GArray) artefacts = ent_numbers_new ();
  gsize within = 0;

  ent_breaths_within (study->breathing, span, &within);
  for (guint i = 0; i < all->len; i++) {
    const EntBreath *breath = &g_array_index (all, EntBreath, i);
    double start = ent_numbers (guarded->starts)[i];
    EntPacedBreath paced = { ent_bout_at (bouts, start), start, breath->peak,
                             ent_numbers (guarded->ends)[i] };
    gboolean wanted = within > 0 ? breath->start >= span.start && breath->end <= span.end
                                 : breath->end > span.start && breath->start < span.end;

    if (wanted && is_paced (study, bouts, &paced)) {
      g_array_append_val (study->breaths, paced);
      ent_numbers_add (artefacts, ent_numbers (guarded->artefacts)[i]);
    }
  }
  study->artefact = ent_median (ent_numbers (artefacts), artefacts->len);

  guint unpaced = within > study->breaths->len ? within - study->breaths->len : 0;

  if (within == 0 && study->breaths->len > 0)
    ent_result_warn (result, _ ("The ratio comes from the breaths that overlap the span."));
  if (unpaced > 0)
    ent_result_warn (
        result,
        g_dngettext (GETTEXT_PACKAGE,
                     "%u breath is left out, as it does not lie within unbroken steps.",
                     "%u breaths are left out, as they do not lie within unbroken steps.", unpaced),
        unpaced);
}

static const char *
ratio_name (const Study *study)
{
  return study->coupling.dominant < ENT_N_RATIOS ? ent_ratios[study->coupling.dominant].name : NULL;
}

/* At one breath a step, a belt's "breaths" are most likely the steps themselves. */
static gboolean
belt_follows_steps (const Study *study)
{
  return !study->breathing->source.is_flow &&
         fabs (2 * study->coupling.strides_per_breath - 1) < SAME_RHYTHM;
}

static gboolean
measure (Study *study, const EntJob *job, EntResult *result, GError **error)
{
  gboolean footless = study->gait->reference->site == ENT_SITE_TRUNK;

  study->coupling = (EntCoupling){ NAN, .dominant = ENT_N_RATIOS, .locking = NAN, .phase = NAN };
  study->chance = (EntChance){ NAN, NAN };
  if (study->breaths->len == 0) {
    ent_result_warn (result, _ ("Coupling cannot be determined: there is no complete breath during "
                                "steps."));
    return TRUE;
  }
  study->coupling = ent_measure_coupling (study->breaths, footless);
  if (!ratio_name (study))
    ent_result_warn (result,
                     _ ("The ratio cannot be determined: most breaths lie outside the simple "
                        "ratios from 1:1 to 5:1."));
  if (study->breaths->len == 1) {
    study->coupling.locking = NAN;
    ent_result_warn (result, _ ("Locking cannot be determined from one breath."));
  }
  if (study->breaths->len < FEWEST_BREATHS)
    ent_result_warn (result,
                     _ ("Whether the rhythms are coupled cannot be determined: the test needs at "
                        "least %d breaths during steps, and has %u."),
                     FEWEST_BREATHS, study->breaths->len);
  else if (belt_follows_steps (study))
    ent_result_warn (result,
                     _ ("Whether the rhythms are coupled cannot be determined: the belt moves "
                        "once a step, which is more likely the steps than breathing."));
  else
    return ent_test_coupling (
        study->breaths, footless, ent_settings_integer (job->options, "surrogates"),
        ent_settings_integer (job->options, "seed"), &study->chance, job->cancellable, error);
  return TRUE;
}

static void
add_cautions (const Study *study, EntResult *result)
{
  gboolean is_belt = !study->breathing->source.is_flow;

  if (is_belt && study->artefact > STRONG_ARTEFACT)
    ent_result_warn (result,
                     _ ("The step artefact in “%s” is %.0f %% of the size of a breath. It can fake "
                        "coupling, so it was filtered out before breaths were timed. Airflow is "
                        "the safer measure."),
                     study->breathing->name, 100 * study->artefact);
  if (is_belt && study->coupling.dominant == 0)
    ent_result_warn (result,
                     _ ("At 1:1 a belt cannot tell breathing from the sway of each stride, so "
                        "the coupling may be a step artefact."));
  if (study->chance.p_value >= SIGNIFICANCE && study->chance.chance_locking > CLOCKWORK_LOCKING)
    ent_result_warn (result,
                     _ ("The rhythms are so even that shuffled breaths lock just as well. A "
                        "longer span is needed to tell coupling from chance."));
}

static void
add_headlines (const Study *study, double share, EntItem *values)
{
  const EntCoupling *coupling = &study->coupling;
  double p = study->chance.p_value;

  ent_item_add_text (values, "ratio", _ ("Strides : breaths"), ratio_name (study))->show =
      ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "steps_per_breath", _ ("Steps per breath"), NULL, 2,
                       2 * coupling->strides_per_breath)
      ->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "locking", _ ("Locking"), NULL, 2, coupling->locking)->show =
      ENT_SHOW_HEADLINE;
  ent_item_add_flag (values, "coupled", _ ("Coupled"), isnan (p) ? NAN : p < SIGNIFICANCE)->show =
      ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "p_value", _ ("p-value"), NULL, 3, p);
  ent_item_add_number (values, "chance_locking", _ ("Locking by chance"), NULL, 2,
                       study->chance.chance_locking);
  ent_item_add_number (values, "strides_per_breath", _ ("Strides per breath"), NULL, 2,
                       coupling->strides_per_breath);
  ent_item_add_number (values, "ratio_share_percent", _ ("Breaths at this ratio"), "%", 0, share);
  ent_item_add_number (values, "phase", _ ("Mean phase of inspiration"), NULL, 2, coupling->phase);
  ent_item_add_text (values, "phase_cycle", _ ("Cycle of the phase"),
                     study->breaths->len == 0           ? NULL
                     : coupling->cycles_per_stride == 1 ? "stride"
                                                        : "step");
}

static void
add_details (const Study *study, EntResult *result)
{
  EntItem *values = result->values;
  guint steps = ent_gait_steps (study->gait, result->span);
  gsize count = 0;
  const EntBreath *breaths = ent_breaths_within (study->breathing, result->span, &count);

  ent_item_add_number (values, "steps", _ ("Steps"), NULL, 0, steps);
  ent_item_add_number (values, "strides", _ ("Strides"), NULL, 0, floor (steps / 2.0));
  ent_item_add_number (values, "cadence_per_min", _ ("Cadence"), _ ("steps/min"), 1,
                       120 / ent_mean_stride_time (study->gait, result->span, NULL));
  ent_item_add_number (values, "breath_count", _ ("Breaths"), NULL, 0, (double) count);
  ent_item_add_number (values, "rate_per_min", _ ("Breathing rate"), _ ("breaths/min"), 1,
                       ent_breath_rate (breaths, count));

  EntItem *table = ent_item_add_table (values, "ratios", _ ("Ratios"));

  for (guint r = 0; r <= ENT_N_RATIOS; r++) {
    if (study->coupling.counts[r] == 0)
      continue;

    EntItem *row = ent_item_add_row (table);

    ent_item_add_text (row, "ratio", _ ("Strides : breaths"),
                       r < ENT_N_RATIOS ? ent_ratios[r].name : "other");
    ent_item_add_number (row, "breaths", _ ("Breaths"), NULL, 0, study->coupling.counts[r]);
    ent_item_add_number (row, "share_percent", _ ("Share"), "%", 0,
                         100.0 * study->coupling.counts[r] / study->breaths->len);
  }
}

static char *
finding (const Study *study, double share)
{
  double steps = 2 * study->coupling.strides_per_breath;
  double p = study->chance.p_value;

  if (study->breaths->len == 0)
    return g_strdup (_ ("Coupling cannot be determined."));

  g_autofree char *ratio =
      ratio_name (study)
          ? g_strdup_printf (
                _ ("Strides and breaths run at %s in %.0f %% of breaths, with %.1f steps "
                   "per breath overall."),
                ratio_name (study), share, steps)
          : g_strdup_printf (_ ("There are %.1f steps per breath, at no simple ratio."), steps);
  g_autofree char *verdict =
      isnan (p)
          ? g_strdup (_ ("Coupling cannot be told from chance here."))
          : g_strdup_printf (p < SIGNIFICANCE
                                 ? _ ("Breathing is coupled to the steps (locking %.2f, p = %.2g).")
                                 : _ ("Locking is no stronger than chance (%.2f, p = %.2g)."),
                             study->coupling.locking, p);

  return g_strjoin (" ", ratio, verdict, NULL);
}

static void
add_method (const EntJob *job, EntResult *result)
{
  ent_item_add_number (result->parameters, "surrogates", _ ("Surrogates"), NULL, 0,
                       ent_settings_integer (job->options, "surrogates"));
  ent_item_add_number (result->parameters, "seed", _ ("Seed"), NULL, 0,
                       ent_settings_integer (job->options, "seed"));
  g_ptr_array_add (
      result->methods,
      g_strdup (
          _ ("Breaths were timed with the step rhythm filtered out, as it would pull them "
             "towards the steps. The strides in each breath were counted with their fractions, "
             "and binned to the nearest simple ratio. Locking is the length of the mean phase "
             "vector of the starts of inspiration, from 0 (none) to 1 (complete). Phase is taken "
             "in the stride, or in the step for 3:2, 5:2 and sensors on the trunk.")));
  g_ptr_array_add (
      result->methods,
      g_strdup (
          _ ("Two steady rhythms can look locked by chance. So the breath intervals were "
             "shuffled many times, and everything was repeated, the choice of ratio included. "
             "The p-value is the share of shuffles that lock at least as well. Coupled means "
             "p < 0.05.")));
}

static void
add_charts (const Study *study, EntResult *result)
{
  const EntGait *gait = study->gait;
  const EntTrace *breathing = result->traces->pdata[gait->n_tracks];
  EntSpan excerpt = ent_excerpt_span (result, breathing, EXCERPT_S);

  if (study->breaths->len > 0)
    ent_plot_coupling (result, study->breaths, &study->coupling, gait->reference);
  ent_gait_plot (gait, result, excerpt);
  ent_plot_traces (result, _ ("Breathing"), &breathing, 1, excerpt);
}

static gboolean
run (const EntJob *job, EntResult *result, GError **error)
{
  const EntBreathing *breathing = ent_breathing_find (job, result, error);
  g_autoptr (EntGait) gait = breathing ? ent_gait_find (job, result, error) : NULL;
  const EntGuardedBreaths *guarded =
      gait ? ent_guard_breaths (job, breathing, gait->reference, error) : NULL;

  if (!guarded)
    return FALSE;

  g_autoptr (GArray) bouts = ent_find_bouts (gait->reference, gait->reference->contacts);
  g_autoptr (GArray) breaths = g_array_new (FALSE, FALSE, sizeof (EntPacedBreath));
  Study study = { gait, breathing, breaths };

  ent_gait_describe (gait, job, result);
  ent_breathing_describe (breathing, result);
  select_breaths (&study, bouts, guarded, result);
  if (!measure (&study, job, result, error))
    return FALSE;

  double share = ratio_name (&study)
                     ? 100.0 * study.coupling.counts[study.coupling.dominant] / breaths->len
                     : NAN;

  result->finding = finding (&study, share);
  add_headlines (&study, share, result->values);
  add_details (&study, result);
  add_cautions (&study, result);
  add_method (job, result);
  add_charts (&study, result);
  return TRUE;
}

static gboolean
suits (const EntRecording *recording)
{
  return ent_has_acceleration (recording) && ent_has_breathing (recording);
}

const EntAnalysis ent_lrc_analysis = {
  .id = "lrc",
  .title = N_ ("Locomotor-respiratory coupling"),
  .summary = N_ ("How closely breathing follows the stride"),
  .options = { ent_step_options, ent_breath_options, ent_coupling_options },
  .run = run,
  .suits = suits,
};

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/chest/volume.h"
#include "analysis/lrc-parts.h"
#include "analysis/options.h"
#include "analysis/plots.h"
#include "analysis/step-guard.h"
#include "analysis/table.h"
#include "core/parallel.h"
#include "dsp/stats.h"

#define SIGNIFICANCE 0.05
#define FEWEST_BREATHS 8      /* fewer cannot drift far enough for locking to stand out */
#define CLOCKWORK_LOCKING 0.9 /* surrogates that lock this well leave the test no power */
#define STRONG_ARTEFACT 0.15
#define SAME_RHYTHM 0.15
#define EXCERPT_S 10.0

static gboolean
is_paced (const EntLrc *lrc, const EntPacedBreath *breath)
{
  const EntSamples *samples = &lrc->gait->reference->acceleration->samples;
  const EntStretch *stretch = ent_samples_stretch_at (samples, breath->start);

  return breath->bout && breath->bout == ent_bout_at (lrc->bouts, breath->end) && stretch &&
         breath->end <= stretch->span.end;
}

/* Takes the breaths within the span. A span too short to hold one takes those that overlap it. */
static void
select_breaths (EntLrc *lrc, const EntGuardedBreaths *guarded, EntResult *result)
{
  const GArray *all = lrc->breathing->breaths;
  EntSpan span = result->span;
  g_autoptr (GArray) artefacts = ent_numbers_new ();
  gsize within = 0;

  ent_breaths_within (lrc->breathing, span, &within);
  for (guint i = 0; i < all->len; i++) {
    const EntBreath *breath = &g_array_index (all, EntBreath, i);
    double start = ent_numbers (guarded->starts)[i];
    EntPacedBreath paced = { ent_bout_at (lrc->bouts, start), start,
                             ent_numbers (guarded->peaks)[i], ent_numbers (guarded->ends)[i] };
    gboolean wanted = within > 0 ? breath->start >= span.start && breath->end <= span.end
                                 : breath->end > span.start && breath->start < span.end;

    if (wanted && is_paced (lrc, &paced)) {
      g_array_append_val (lrc->breaths, paced);
      ent_numbers_add (artefacts, ent_numbers (guarded->artefacts)[i]);
    }
  }
  lrc->artefact = ent_median (ent_numbers (artefacts), artefacts->len);

  guint unpaced = within > lrc->breaths->len ? within - lrc->breaths->len : 0;

  if (within == 0 && lrc->breaths->len > 0)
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
ratio_name (const EntLrc *lrc)
{
  return ent_ratio_name (lrc->coupling.dominant);
}

/* At one breath a step, a belt's "breaths" are most likely the steps themselves. */
static gboolean
belt_follows_steps (const EntLrc *lrc)
{
  return !lrc->breathing->source.is_flow &&
         fabs (2 * lrc->coupling.strides_per_breath - 1) < SAME_RHYTHM;
}

static gboolean
measure (EntLrc *lrc, const EntJob *job, EntResult *result, GError **error)
{
  lrc->coupling = (EntCoupling){ NAN, .dominant = ENT_N_RATIOS, .locking = NAN, .phase = NAN };
  lrc->chance = (EntChance){ NAN, NAN };
  if (lrc->breaths->len == 0) {
    ent_result_warn (result, _ ("Coupling cannot be determined: there is no complete breath during "
                                "steps."));
    return TRUE;
  }
  lrc->coupling = ent_measure_coupling (lrc->breaths, lrc->footless);
  if (!ratio_name (lrc))
    ent_result_warn (result,
                     _ ("The ratio cannot be determined: most breaths lie outside the simple "
                        "ratios from 1:1 to 5:1."));
  if (lrc->breaths->len == 1) {
    lrc->coupling.locking = NAN;
    ent_result_warn (result, _ ("Locking cannot be determined from one breath."));
  }
  if (lrc->breaths->len < FEWEST_BREATHS)
    ent_result_warn (result,
                     _ ("Whether the rhythms are coupled cannot be determined: the test needs at "
                        "least %d breaths during steps, and has %u."),
                     FEWEST_BREATHS, lrc->breaths->len);
  else if (belt_follows_steps (lrc))
    ent_result_warn (result,
                     _ ("Whether the rhythms are coupled cannot be determined: the belt moves "
                        "once a step, which is more likely the steps than breathing."));
  else
    return ent_test_coupling (
        lrc->breaths, lrc->footless, ent_settings_integer (job->options, "surrogates"),
        ent_settings_integer (job->options, "seed"), &lrc->chance, job->cancellable, error);
  return TRUE;
}

static void
add_cautions (const EntLrc *lrc, EntResult *result)
{
  gboolean is_belt = !lrc->breathing->source.is_flow;

  if (is_belt && lrc->artefact > STRONG_ARTEFACT)
    ent_result_warn (result,
                     _ ("The step artefact in “%s” is %.0f %% of the size of a breath. It can fake "
                        "coupling, so it was filtered out before breaths were timed. Airflow is "
                        "the safer measure."),
                     lrc->breathing->name, 100 * lrc->artefact);
  if (is_belt && lrc->coupling.dominant == 0)
    ent_result_warn (result,
                     _ ("At 1:1 a belt cannot tell breathing from the sway of each stride, so "
                        "the coupling may be a step artefact."));
  if (lrc->chance.p_value >= SIGNIFICANCE && lrc->chance.chance_locking > CLOCKWORK_LOCKING)
    ent_result_warn (result,
                     _ ("The rhythms are so even that shuffled breaths lock just as well. A "
                        "longer span is needed to tell coupling from chance."));
}

static void
add_headlines (const EntLrc *lrc, double share, EntItem *values)
{
  const EntCoupling *coupling = &lrc->coupling;
  double p = lrc->chance.p_value;

  ent_item_add_text (values, "ratio", _ ("Strides : breaths"), ratio_name (lrc))->show =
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
                       lrc->chance.chance_locking);
  ent_item_add_number (values, "strides_per_breath", _ ("Strides per breath"), NULL, 2,
                       coupling->strides_per_breath);
  ent_item_add_number (values, "ratio_share_percent", _ ("Frequency coupling"), "%", 0, share);
  ent_item_add_number (values, "phase", _ ("Mean phase of inspiration"), NULL, 2, coupling->phase);
  ent_item_add_keyword (values, "phase_cycle", _ ("Cycle of the phase"),
                        lrc->breaths->len == 0             ? NULL
                        : coupling->cycles_per_stride == 1 ? "stride"
                                                           : "step");
}

static char *
finding (const EntLrc *lrc, double share)
{
  double steps = 2 * lrc->coupling.strides_per_breath;
  double p = lrc->chance.p_value;

  if (lrc->breaths->len == 0)
    return g_strdup (_ ("Coupling cannot be determined."));

  g_autofree char *ratio =
      ratio_name (lrc)
          ? g_strdup_printf (
                _ ("Strides and breaths run at %s in %.0f %% of breaths, with %.1f steps "
                   "per breath overall."),
                ratio_name (lrc), share, steps)
          : g_strdup_printf (_ ("There are %.1f steps per breath, at no simple ratio."), steps);
  g_autofree char *verdict =
      isnan (p)
          ? g_strdup (_ ("Coupling cannot be told from chance here."))
          : g_strdup_printf (p < SIGNIFICANCE
                                 ? _ ("Breathing is coupled to the steps (locking %.2f, p = %.2g).")
                                 : _ ("Locking is no stronger than chance (%.2f, p = %.2g)."),
                             lrc->coupling.locking, p);

  g_autofree char *switches = ent_lrc_tell_switches (lrc);

  return g_strjoin (" ", ratio, verdict, switches, NULL);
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
             "in the stride, or in the step for 3:2, 5:2 and sensors on the trunk. Frequency "
             "coupling is the share of breaths at the commonest ratio (McDermott 2003). Where the "
             "ratio switches, locking is the mean over the stretches between switches.")));
  g_ptr_array_add (
      result->methods,
      g_strdup (
          _ ("Two steady rhythms can look locked by chance. So the breath intervals were "
             "shuffled many times, and everything was repeated, the choice of ratio included. "
             "The p-value is the share of shuffles that lock at least as well. Where the breathing "
             "rate wanders, shuffles that wander alike were tried too, and the higher p-value "
             "stands. Coupled means "
             "p < 0.05.")));
}

static void
plot_excerpts (const EntLrc *lrc, EntResult *result)
{
  const EntTrace *breathing = result->traces->pdata[lrc->gait->n_tracks];
  EntSpan excerpt = ent_excerpt_span (result, breathing, EXCERPT_S);

  ent_gait_plot (lrc->gait, result, excerpt);
  ent_plot_traces (result, _ ("Breathing"), &breathing, 1, excerpt);
}

/* In the order of a report: what matters most comes first. */
static gboolean
add_depth (const EntLrc *lrc, const EntJob *job, EntResult *result, GError **error)
{
  int cycles = lrc->coupling.cycles_per_stride;

  ent_lrc_plot_phases (lrc, cycles, result);
  ent_lrc_plot_ratio_course (lrc, result);
  ent_lrc_plot_synchrogram (lrc, result);
  ent_lrc_add_ratios (lrc, result);
  ent_lrc_add_phases (lrc, result);
  ent_lrc_add_volumes (lrc, result);
  if (!lrc->footless && !lrc->gait->quadruped)
    ent_lrc_plot_phases (lrc, cycles == 1 ? 2 : 1, result);
  ent_plot_flow_volume (result, lrc->breathing);
  if (!ent_lrc_add_averages (lrc, job, result, error))
    return FALSE;
  plot_excerpts (lrc, result);
  ent_lrc_add_breaths (lrc, result);
  return TRUE;
}

/* The breaths and the steps, which are found side by side. */
typedef struct {
  EntJob job;
  EntResult *result;
  const EntBreathing *breathing;
  EntGait *gait;
} Rhythms;

static gboolean
find_rhythm (gsize index, guint worker, gpointer data, GError **error)
{
  Rhythms *rhythms = data;

  if (index == 0) {
    EntJob part = ent_job_part (&rhythms->job, 0, 0.4);

    rhythms->breathing = ent_breathing_find (&part, rhythms->result, error);
    return rhythms->breathing != NULL;
  }
  rhythms->gait = ent_gait_detect (&rhythms->job, error);
  return rhythms->gait != NULL;
}

static gboolean
run (const EntJob *job, EntResult *result, GError **error)
{
  EntJob parts[] = { ent_job_part (job, 0.35, 0.45), ent_job_part (job, 0.5, 0.55),
                     ent_job_part (job, 0.55, 1) };
  Rhythms rhythms = { ent_job_part (job, 0, 0.35), result };
  gboolean found = ent_parallel_for (2, find_rhythm, &rhythms, error);
  const EntBreathing *breathing = rhythms.breathing;
  g_autoptr (EntGait) gait = rhythms.gait;
  const EntGuardedBreaths *guarded =
      found && ent_gait_settle (gait, job, result, error)
          ? ent_guard_breaths (&parts[0], breathing, gait->reference, error)
          : NULL;

  if (!guarded)
    return FALSE;

  g_autoptr (GArray) bouts = ent_find_bouts (gait->reference, gait->reference->contacts);
  g_autoptr (GArray) breaths = g_array_new (FALSE, FALSE, sizeof (EntPacedBreath));
  EntLrc lrc = { gait, breathing, gait->reference->per_stride == 2, bouts, breaths };

  ent_gait_describe (gait, job, result);
  ent_breathing_describe (breathing, result);
  select_breaths (&lrc, guarded, result);

  g_autoptr (GArray) sections = ent_find_ratio_sections (breaths);

  lrc.sections = sections;
  if (!measure (&lrc, job, result, error))
    return FALSE;

  double share =
      ratio_name (&lrc) ? 100.0 * lrc.coupling.counts[lrc.coupling.dominant] / breaths->len : NAN;

  result->finding = finding (&lrc, share);
  add_headlines (&lrc, share, result->values);
  add_cautions (&lrc, result);
  add_method (job, result);
  return ent_lrc_add_gait (&lrc, &parts[1], result, error) &&
         add_depth (&lrc, &parts[2], result, error);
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
  .options = { ent_step_options, ent_breath_options, ent_coupling_options, ent_chest_options },
  .run = run,
  .suits = suits,
};

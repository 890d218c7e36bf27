/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/trials.h"

#include <glib/gi18n-lib.h>

#include "analysis/chest/volume.h"
#include "analysis/options.h"
#include "analysis/table.h"
#include "core/error.h"
#include "dsp/stats.h"

static const EntSettingSpec trial_options[] = {
  { "distance", ENT_SETTING_NUMBER, N_ ("Distance"),
    N_ ("The length of each trial that has none of its own."), "m", .min = 0.01, .max = 1e6 },
  { NULL },
};

/* One rhythm is enough. But a channel that was asked for by name must be there. */
static gboolean
do_without (GError *cause, gboolean named, const char *what, EntResult *result, GError **error)
{
  if (!cause)
    return TRUE;
  if (named || !g_error_matches (cause, ENT_ERROR, ENT_ERROR_INPUT)) {
    g_propagate_error (error, g_error_copy (cause));
    return FALSE;
  }
  ent_result_warn (result, "%s %s", what, cause->message);
  return TRUE;
}

static void
add_trial (const EntTrialSignals *signals, const EntJob *job, const EntTrial *trial, EntItem *table,
           EntResult *result)
{
  g_autoptr (GArray) parts = ent_edits_included_parts (signals->edits, trial->span);
  double duration = trial->span.end - trial->span.start;
  double distance =
      isnan (trial->distance) ? ent_settings_number (job->options, "distance") : trial->distance;
  double measures[ENT_N_TRIAL_MEASURES] = { duration, distance, distance / duration };

  if (parts->len == 0 || duration <= 0) {
    ent_result_warn (result, _ ("“%s” is left out, as it is excluded or has no length."),
                     trial->label);
    return;
  }
  if (trial->span.start < job->span.start || trial->span.end > job->span.end) {
    if (trial->span.end > job->span.start && trial->span.start < job->span.end)
      ent_result_warn (result, _ ("“%s” is left out, as it reaches beyond the span."),
                       trial->label);
    return;
  }
  if (isnan (distance))
    ent_result_warn (result, _ ("Speed cannot be determined for a trial without a distance. Give "
                                "the trial one, or set --distance."));
  g_array_append_vals (signals->spans, parts->data, parts->len);
  ent_trial_measure (signals, trial, measures, result);

  EntItem *row = ent_item_add_row (table);
  ent_item_add_text (row, "label", _ ("Trial"), trial->label);
  ent_item_add_number (row, "start_s", _ ("Start"), "s", 2, trial->span.start);
  ent_item_add_number (row, "end_s", _ ("End"), "s", 2, trial->span.end)->show = ENT_SHOW_DATA;
  for (guint m = 0; m < ENT_N_TRIAL_MEASURES; m++)
    ent_trial_add_measure (row, m, measures[m]);
  ent_item_add_text (row, "ratio", _ ("Strides : breaths"),
                     ent_trials_ratio_name (measures[ENT_TRIAL_RATIO]))
      ->show = ENT_SHOW_DATA;
}

static void
add_trials (const EntTrialSignals *signals, const EntJob *job, EntItem *table, EntResult *result)
{
  const GArray *trials = result->edits->trials;

  for (guint i = 0; i < trials->len; i++) {
    EntTrial trial = g_array_index (trials, EntTrial, i);
    g_autofree char *number = g_strdup_printf (_ ("Trial %u"), i + 1);

    if (!trial.label || !*trial.label)
      trial.label = number;
    add_trial (signals, job, &trial, table, result);
  }
  if (trials->len == 0) {
    ent_result_warn (result, _ ("No trial is marked, so the whole span counts as one."));
    add_trial (signals, job, &(EntTrial){ result->span, _ ("Whole span"), NAN }, table, result);
  }
  if (table->children->len == 0)
    ent_result_warn (result, _ ("Nothing can be determined: no trial lies within the span."));
  if (table->children->len == 1)
    ent_result_warn (result, _ ("A standard deviation cannot be determined from one trial."));
}

static char *
finding (const GPtrArray *rows, const EntItem *coupling)
{
  double ratio = ent_trials_spread (rows, ENT_TRIAL_RATIO).mean;
  double p = ent_item_find (coupling, "p_value")->number;
  GString *text = g_string_new (NULL);

  g_string_printf (text,
                   g_dngettext (GETTEXT_PACKAGE, "%u trial lasts %.2f s.",
                                "%u trials last %.2f s on average.", rows->len),
                   rows->len, ent_trials_spread (rows, ENT_TRIAL_DURATION).mean);
  if (!isnan (ratio))
    g_string_append_printf (text, _ (" There are %.2f strides to a breath."), ratio);
  if (!isnan (p))
    g_string_append_printf (text,
                            ent_item_find (coupling, "coupled")->number > 0
                                ? _ (" Breathing is coupled to the steps (locking %.2f, p = %.2g).")
                                : _ (" Locking is no stronger than chance (%.2f, p = %.2g)."),
                            ent_item_find (coupling, "locking")->number, p);
  return g_string_free (text, FALSE);
}

static void
add_means (const GPtrArray *rows, EntItem *values)
{
  static const EntTrialMeasure leading[] = { ENT_TRIAL_SPEED, ENT_TRIAL_STRIDES,
                                             ENT_TRIAL_BREATHS };
  EntItem *means = ent_item_add_group (values, "mean", _ ("Means"));
  EntItem *summary = ent_item_add_group (values, "summary", _ ("Mean ± SD over trials"));

  ent_item_add_number (values, "trial_count", _ ("Trials"), NULL, 0, rows->len)->show =
      ENT_SHOW_HEADLINE;
  for (gsize i = 0; i < G_N_ELEMENTS (leading); i++)
    ent_trial_add_measure (values, leading[i], ent_trials_spread (rows, leading[i]).mean)->show =
        ENT_SHOW_HEADLINE;
  means->show = ENT_SHOW_DATA;
  ent_trials_add_means (means, rows);
  for (guint m = 0; m < ENT_N_TRIAL_MEASURES; m++) {
    EntItem *item = ent_trials_add_spread (summary, rows, m);
    g_autofree char *label = g_strdup_printf ("%s (%s)", item->label, item->unit ? item->unit : "");

    if (item->unit)
      item->label = g_intern_string (label);
  }
}

static void
describe (const EntTrialSignals *signals, const EntJob *job, EntResult *result)
{
  static const char *const methods[] = {
    N_ ("Strides and breaths are counted with their fractions: a cycle that straddles the edge of "
        "a trial counts by the share that lies inside. Counting only whole cycles would lose one "
        "in every trial. A rhythm that starts or stops within a cycle of the edge is carried on to "
        "it, and any other by half a cycle. The ratio is taken while both rhythms run."),
    N_ ("Peak flows and volumes are means over the inspirations, and over the expirations, that "
        "lie wholly within a trial. Speed is distance over duration."),
    N_ ("Coupling is pooled over the whole breaths of all trials, timed with the step rhythm "
        "filtered out. Each surrogate shuffles the breath intervals and slides the breaths of each "
        "bout of running by a random part of a stride; the ratio is then chosen again. The "
        "p-value is the share of surrogates that lock at least as well. Coupled means p < 0.05. A "
        "start signal that sets off both rhythms also counts as coupling."),
  };
  EntItem *parameters = result->parameters;

  if (signals->gait)
    ent_gait_describe (signals->gait, job, result);
  if (signals->breathing)
    ent_breathing_describe (signals->breathing, result);
  if (signals->breathing && !signals->breathing->has_volumes)
    ent_result_warn (result,
                     _ ("Volumes and flows cannot be determined: “%s” is not calibrated "
                        "airflow."),
                     signals->breathing->name);
  if (ent_settings_has (job->options, "distance"))
    ent_item_add_number (parameters, "distance_m", _ ("Distance of trials that have none"), "m", 1,
                         ent_settings_number (job->options, "distance"));
  ent_item_add_number (parameters, "surrogates", _ ("Surrogates"), NULL, 0,
                       ent_settings_integer (job->options, "surrogates"));
  ent_item_add_number (parameters, "seed", _ ("Seed"), NULL, 0,
                       ent_settings_integer (job->options, "seed"));
  for (gsize i = 0; i < G_N_ELEMENTS (methods); i++)
    g_ptr_array_add (result->methods, g_strdup (_ (methods[i])));
}

static void
plot_curves (EntResult *result)
{
  g_autoptr (GPtrArray) members = g_ptr_array_new ();
  g_autoptr (GPtrArray) subjects = g_ptr_array_new ();
  EntMember member = { .result = result };
  EntParticipant subject = { .members = members };

  g_ptr_array_add (members, &member);
  g_ptr_array_add (subjects, &subject);
  ent_trials_plot_curves (subjects, result);
}

static gboolean
report (const EntTrialSignals *signals, const EntJob *job, EntResult *result, GError **error)
{
  EntItem *table = ent_item_add_table (result->values, "trials", _ ("Trials"));

  describe (signals, job, result);
  add_trials (signals, job, table, result);
  add_means (table->children, result->values);

  EntItem *coupling = ent_item_add_group (result->values, "coupling", _ ("Coupling, pooled"));
  if (!ent_trials_add_bouts (signals, job, result, error) ||
      !ent_trials_pool (ent_item_find (result->values, "bouts")->children, job, NULL, coupling,
                        result, error))
    return FALSE;
  ent_trials_add_curves (signals, result);
  plot_curves (result);
  if (table->children->len > 0)
    result->finding = finding (table->children, coupling);
  return TRUE;
}

static gboolean
run (const EntJob *job, EntResult *result, GError **error)
{
  g_autoptr (GError) no_breaths = NULL;
  g_autoptr (GError) no_steps = NULL;
  EntJob for_breaths = ent_job_part (job, 0, 0.3);
  EntJob for_steps = ent_job_part (job, 0.3, 0.8);
  EntJob for_the_rest = ent_job_part (job, 0.8, 1);
  const EntBreathing *breathing = ent_breathing_find (&for_breaths, result, &no_breaths);
  g_autoptr (EntGait) gait = ent_gait_find (&for_steps, result, &no_steps);

  if (!do_without (no_steps, !breathing || ent_settings_assigned (job->options, "acc"),
                   _ ("Strides cannot be determined."), result, error) ||
      !do_without (no_breaths, ent_settings_has (job->options, "breath"),
                   _ ("Breaths cannot be determined."), result, error))
    return FALSE;

  g_autoptr (GArray) stride_bouts = ent_stride_bouts (gait);
  g_autoptr (GArray) breath_bouts = ent_breath_bouts (breathing);
  g_autoptr (GArray) spans = g_array_new (FALSE, FALSE, sizeof (EntSpan));
  EntTrialSignals signals = { result->edits, gait, breathing, stride_bouts, breath_bouts, spans };

  return report (&signals, &for_the_rest, result, error);
}

static gboolean
suits (const EntRecording *recording)
{
  return ent_has_acceleration (recording) || ent_has_breathing (recording);
}

const EntAnalysis ent_trials_analysis = {
  .id = "trials",
  .title = N_ ("Trials"),
  .summary = N_ ("Speed, strides, breaths and airflow in each trial"),
  .options = { ent_step_options, ent_breath_options, ent_coupling_options, trial_options,
               ent_chest_options },
  .run = run,
  .suits = suits,
  .combine = ent_trials_combine,
};

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/analysis.h"

#include <glib/gi18n-lib.h>

#include "analysis/manual-edits.h"
#include "analysis/table.h"
#include "analysis/workspace.h"
#include "core/error.h"

const EntAnalysis *const *
ent_analyses (void)
{
  static const EntAnalysis *const table[] = {
    &ent_steps_analysis,
    &ent_breaths_analysis,
    &ent_lrc_analysis,
    &ent_trials_analysis,
    &ent_metabolic_analysis,
    &ent_belt_analysis,
    &ent_chest_wall_analysis,
    &ent_metrology_analysis,
    &ent_fatigue_analysis,
    &ent_quality_analysis,
    NULL,
  };

  return table;
}

const EntAnalysis *
ent_analysis_find (const char *id)
{
  for (const EntAnalysis *const *analysis = ent_analyses (); *analysis; analysis++)
    if (g_strcmp0 ((*analysis)->id, id) == 0)
      return *analysis;
  return NULL;
}

EntSettings *
ent_analysis_new_options (const EntAnalysis *analysis)
{
  EntSettings *options = ent_settings_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (analysis->options); i++)
    ent_settings_extend (options, analysis->options[i]);
  return options;
}

static double
overall (const EntJob *job, double fraction)
{
  return job->elsewhere.before +
         CLAMP (fraction, 0, 1) * (1 - job->elsewhere.before - job->elsewhere.after);
}

EntJob
ent_job_part (const EntJob *job, double from, double to)
{
  EntJob part = *job;

  part.elsewhere.before = overall (job, from);
  part.elsewhere.after = 1 - overall (job, to);
  return part;
}

gboolean
ent_job_advance (const EntJob *job, double fraction, GError **error)
{
  int reached = (int) lround (1000 * overall (job, fraction));
  int shown = 0;

  /* Parts may run side by side, and the one that lags must not take the progress back. */
  while (job->progress && shown < reached &&
         !g_atomic_int_compare_and_exchange_full (job->progress, shown, reached, &shown))
    continue;
  return !g_cancellable_set_error_if_cancelled (job->cancellable, error);
}

static gboolean
set_span (EntResult *result, EntSpan wanted, GError **error)
{
  EntSpan whole = result->span;

  if (isnan (whole.start))
    return ent_fail (error, ENT_ERROR_INPUT, _ ("The recording holds no samples"));
  if (wanted.start > whole.end || wanted.end < whole.start || wanted.start > wanted.end)
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("The span lies outside the recording, which runs from %.2f to %.2f s"),
                     whole.start, whole.end);
  result->span = (EntSpan){ fmax (wanted.start, whole.start), fmin (wanted.end, whole.end) };
  return TRUE;
}

EntResult *
ent_analysis_run (const EntAnalysis *analysis, const EntJob *job, GError **error)
{
  g_autoptr (EntResult) result =
      ent_result_new (analysis->id, _ (analysis->title), ent_workspace_recording (job->workspace));

  result->edits = job->edits ? ent_edits_copy (job->edits) : ent_edits_new (result->recording);
  if (!set_span (result, job->span, error))
    return NULL;

  ent_workspace_enter (job->workspace);
  gboolean done = analysis->run (job, result, error);
  ent_workspace_leave (job->workspace);

  if (!done || !ent_job_advance (job, 1, error))
    return NULL;
  ent_count_manual_edits (result, !analysis->ignores_exclusions);
  return g_steal_pointer (&result);
}

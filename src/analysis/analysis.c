/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/analysis.h"

#include <glib/gi18n-lib.h>

#include "analysis/options.h"
#include "analysis/workspace.h"
#include "core/error.h"

static gboolean
run_unavailable (const EntJob *job, EntResult *result, GError **error)
{
  return ent_fail (error, ENT_ERROR_FAILED, _("This analysis is not available yet"));
}

static const EntAnalysis steps = {
  "steps",
  N_("Steps"), N_("Foot contacts, cadence and stride times from accelerometers"),
                    { ent_step_options }, run_unavailable,
  };
static const EntAnalysis breaths = {
  "breaths",
  N_("Breaths"), N_("Breath times, volumes and ventilation from airflow or a belt"),
                      { ent_breath_options }, run_unavailable,
  };
static const EntAnalysis lrc = {
  "lrc",
  N_("Locomotor-respiratory coupling"),
      N_("How closely breathing follows the stride"),
          { ent_step_options, ent_breath_options, ent_coupling_options }, run_unavailable,
  };

const EntAnalysis *const *
ent_analyses (void)
{
  static const EntAnalysis *const table[] = { &steps, &breaths, &lrc, NULL };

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

EntResult *
ent_analysis_run (const EntAnalysis *analysis, const EntJob *job, GError **error)
{
  g_autoptr (EntResult) result =
      ent_result_new (analysis->id, _(analysis->title), ent_workspace_recording (job->workspace));

  if (!analysis->run (job, result, error) ||
      g_cancellable_set_error_if_cancelled (job->cancellable, error))
    return NULL;
  return g_steal_pointer (&result);
}

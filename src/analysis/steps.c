/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/options.h"
#include "analysis/plots.h"
#include "analysis/strides.h"
#include "analysis/table.h"
#include "dsp/stats.h"

#define EXCERPT_S 8.0

static void
add_sensor (const EntGait *gait, const EntStepTrack *track, EntResult *result, EntItem *table)
{
  EntItem *row = ent_item_add_row (table);
  g_autofree char *channels =
      ent_inputs_list (result->recording, track->sensor->axes, track->sensor->n_axes);
  g_autoptr (GArray) starts = ent_numbers_new ();
  g_autoptr (GArray) durations = ent_numbers_new ();
  gsize count = 0;
  const double *contacts = ent_contacts_within (track->contacts, result->span, &count);

  ent_list_strides (track, result->span, starts, durations);
  ent_item_add_text (row, "label", _ ("Sensor"), track->sensor->label);
  ent_item_add_text (row, "channels", _ ("Channels"), channels)->show = ENT_SHOW_DATA;
  ent_item_add_text (row, "site", _ ("Site"), track->site == ENT_SITE_FOOT ? "foot" : "trunk");
  ent_item_add_flag (row, "counted", _ ("In the totals"),
                     track == gait->reference || track == gait->partner);
  ent_item_add_number (row, "contacts", _ ("Contacts"), NULL, 0, (double) count);
  ent_item_add_number (row, "stride_time_s", _ ("Stride time"), "s", 3,
                       ent_mean (ent_numbers (durations), durations->len));
  ent_item_add_number (row, "stride_time_sd_s", _ ("SD"), "s", 3,
                       ent_sample_sd (ent_numbers (durations), durations->len));
  ent_item_add_series (row, "contacts_s", contacts, count);
}

/* The difference between the two steps of a stride, in per cent of their mean. */
static double
step_asymmetry (const EntGait *gait, EntSpan span)
{
  const GArray *other = gait->partner->contacts;
  g_autoptr (GArray) starts = ent_numbers_new ();
  g_autoptr (GArray) durations = ent_numbers_new ();
  g_autoptr (GArray) shares = ent_numbers_new ();

  ent_list_strides (gait->reference, span, starts, durations);
  for (guint i = 0; i < starts->len; i++) {
    double start = ent_numbers (starts)[i];
    double duration = ent_numbers (durations)[i];
    gsize count = 0;
    const double *within =
        ent_contacts_within (other, (EntSpan){ start, start + duration }, &count);

    if (count == 1)
      ent_numbers_add (shares, (*within - start) / duration);
  }
  return 400 * fabs (ent_mean (ent_numbers (shares), shares->len) - 0.5);
}

static void
add_totals (const EntGait *gait, EntResult *result)
{
  EntItem *values = result->values;
  guint steps = ent_gait_steps (gait, result->span);
  double variation = NAN;
  double stride = ent_mean_stride_time (gait, result->span, &variation);
  double asymmetry = gait->partner ? step_asymmetry (gait, result->span) : NAN;

  ent_item_add_number (values, "steps", _ ("Steps"), NULL, 0, steps)->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "strides", _ ("Strides"), NULL, 0, floor (steps / 2.0));
  ent_item_add_number (values, "cadence_per_min", _ ("Cadence"), _ ("steps/min"), 1, 120 / stride)
      ->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "stride_time_s", _ ("Stride time"), "s", 3, stride)->show =
      ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "stride_time_cv_percent", _ ("Stride variation"), "%", 1, variation)
      ->show = ENT_SHOW_HEADLINE;
  if (!isnan (asymmetry))
    ent_item_add_number (values, "step_asymmetry_percent", _ ("Step time asymmetry"), "%", 1,
                         asymmetry);

  if (isnan (stride))
    ent_result_warn (result, _ ("Cadence and stride time cannot be determined: there is no "
                                "complete stride."));
  else if (isnan (variation))
    ent_result_warn (result, _ ("Stride variation cannot be determined from one stride."));

  if (steps == 0)
    result->finding = g_strdup (_ ("No steps were found."));
  else if (isnan (stride))
    result->finding = g_strdup (_ ("There are too few contacts to give a cadence."));
  else
    result->finding = g_strdup_printf (
        g_dngettext (GETTEXT_PACKAGE, "%u step at %.0f a minute, with a stride time of %.2f s.",
                     "%u steps at %.0f a minute, with a stride time of %.2f s.", steps),
        steps, 120 / stride, stride);
}

static void
add_charts (const EntGait *gait, EntResult *result)
{
  const EntStepTrack *tracks[] = { gait->reference, gait->partner };
  guint n_tracks = gait->partner ? 2 : 1;
  const EntTrace *trace = result->traces->pdata[gait->reference - gait->tracks];
  g_autoptr (GArray) starts = ent_numbers_new ();
  g_autoptr (GArray) durations = ent_numbers_new ();
  EntChart *course = NULL;

  ent_gait_plot (gait, result, ent_excerpt_span (result, trace, EXCERPT_S));

  for (guint t = 0; t < n_tracks; t++) {
    guint first = starts->len;

    ent_list_strides (tracks[t], result->span, starts, durations);
    if (starts->len == first)
      continue;
    if (!course)
      course = ent_plot_time_course (result, _ ("Stride time"), _ ("Stride time (s)"));
    ent_chart_add_series (course, ENT_SERIES_POINTS, tracks[t]->sensor->label,
                          ent_numbers (starts) + first, ent_numbers (durations) + first,
                          starts->len - first);
  }
  ent_plot_histogram (result, _ ("Spread of stride times"), _ ("Stride time (s)"), _ ("Strides"),
                      durations);
}

static gboolean
run (const EntJob *job, EntResult *result, GError **error)
{
  g_autoptr (EntGait) gait = ent_gait_find (job, result, error);

  if (!gait)
    return FALSE;
  ent_gait_describe (gait, job, result);
  add_totals (gait, result);

  EntItem *table = ent_item_add_table (result->values, "sensors", _ ("Sensors"));

  for (guint t = 0; t < gait->n_tracks; t++)
    add_sensor (gait, &gait->tracks[t], result, table);
  add_charts (gait, result);
  g_ptr_array_add (
      result->methods,
      g_strdup (_ ("Cadence comes from the mean stride time, and stride variation is its "
                   "coefficient of variation. Pauses, gaps and excluded spans are left out.")));
  return TRUE;
}

const EntAnalysis ent_steps_analysis = {
  .id = "steps",
  .title = N_ ("Steps"),
  .summary = N_ ("Foot contacts, cadence and stride times from accelerometers"),
  .options = { ent_step_options },
  .run = run,
  .suits = ent_has_acceleration,
};

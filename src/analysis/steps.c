/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/options.h"
#include "analysis/plots.h"
#include "analysis/stride-table.h"
#include "analysis/strides.h"
#include "analysis/symmetry.h"
#include "analysis/table.h"
#include "analysis/toe-off.h"
#include "dsp/stats.h"

#define EXCERPT_S 8.0
#define STEADY_PHASE 0.5   /* the length of the mean phase vector */
#define CONTACTS_FOUND 0.9 /* of the work */

/* The strides of every sensor in the span. */
typedef struct {
  const EntGait *gait;
  const EntStrides *reference;
  const EntStrides *partner; /* or NULL */
} Walk;

/* Where in the reference's stride a sensor lands, from 0 to 1. */
static double
landing_phase (const EntStrides *reference, const EntStepTrack *track)
{
  g_autoptr (GArray) phases = ent_numbers_new ();
  double phase = NAN;

  if (track == reference->track)
    return 0;
  for (guint i = 0; track->per_stride == 1 && i < reference->starts->len; i++) {
    double start = ent_numbers (reference->starts)[i];
    double duration = ent_numbers (reference->durations)[i];
    gsize count = 0;
    const double *within =
        ent_contacts_within (track->contacts, (EntSpan){ start, start + duration }, &count);

    if (count == 1)
      ent_numbers_add (phases, (*within - start) / duration);
  }
  return phases->len > 0 &&
                 ent_circular_mean (ent_numbers (phases), phases->len, &phase) > STEADY_PHASE
             ? phase
             : NAN;
}

static EntShow
shown_if (gboolean useful)
{
  return useful ? ENT_SHOW_NORMAL : ENT_SHOW_DATA;
}

static void
add_sensor (const Walk *walk, const EntStrides *strides, EntResult *result, EntItem *table)
{
  const EntStepTrack *track = strides->track;
  const GArray *durations = strides->durations;
  EntItem *row = ent_item_add_row (table);
  EntShow of_contacts = shown_if (ent_shows_toe_off (walk->gait->reference));
  g_autofree char *channels =
      ent_inputs_list (result->recording, track->sensor->axes, track->sensor->n_axes);
  gsize count = 0;
  const double *contacts = ent_contacts_within (track->contacts, result->span, &count);

  ent_item_add_text (row, "label", _ ("Sensor"), track->sensor->label);
  ent_item_add_text (row, "channels", _ ("Channels"), channels)->show = ENT_SHOW_DATA;
  ent_item_add_keyword (row, "site", _ ("Site"), track->site == ENT_SITE_FOOT ? "foot" : "trunk");
  ent_item_add_flag (row, "counted", _ ("Counted"), ent_gait_counts (walk->gait, track));
  ent_item_add_number (row, "contacts", _ ("Contacts"), NULL, 0, (double) count);
  ent_item_add_number (row, "stride_time_s", _ ("Stride"), "s", 3, ent_mean_of_known (durations));
  ent_item_add_number (row, "stride_time_sd_s", _ ("SD"), "s", 3,
                       ent_sample_sd (ent_numbers (durations), durations->len));
  ent_item_add_number (row, "step_time_s", _ ("Step"), "s", 3,
                       ent_mean_of_known (strides->step_times))
      ->show = shown_if (walk->partner != NULL);
  ent_item_add_number (row, "contact_time_s", _ ("Contact"), "s", 3,
                       ent_mean_of_known (strides->contact_times))
      ->show = of_contacts;
  ent_item_add_number (row, "duty_factor", _ ("Duty"), NULL, 2,
                       ent_mean_of_known (strides->duty_factors))
      ->show = of_contacts;
  ent_item_add_number (row, "stride_phase", _ ("Phase"), NULL, 2,
                       landing_phase (walk->reference, track))
      ->show = shown_if (walk->gait->quadruped);
  ent_item_add_series (row, "contacts_s", contacts, count);
}

static void
add_totals (const Walk *walk, EntResult *result)
{
  const EntGait *gait = walk->gait;
  EntItem *values = result->values;
  guint steps = ent_gait_steps (gait, result->span);
  double variation = NAN;
  double stride = ent_mean_stride_time (gait, result->span, &variation);

  ent_item_add_number (values, "steps", _ ("Steps"), NULL, 0, steps)->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "strides", _ ("Strides"), NULL, 0, floor (steps / 2.0));
  ent_item_add_number (values, "cadence_per_min", _ ("Cadence"), _ ("steps/min"), 1, 120 / stride)
      ->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "stride_time_s", _ ("Stride time"), "s", 3, stride)->show =
      ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "stride_time_cv_percent", _ ("Stride variation"), "%", 1, variation)
      ->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "stride_rate_per_min", _ ("Stride rate"), _ ("strides/min"), 1,
                       60 / stride)
      ->show = shown_if (gait->quadruped);
  ent_add_step_asymmetry (result, walk->reference);

  if (isnan (stride))
    ent_result_warn (result, _ ("Cadence and stride time cannot be determined: there is no "
                                "complete stride."));
  else if (isnan (variation))
    ent_result_warn (result, _ ("Stride variation cannot be determined from one stride."));

  if (steps == 0)
    result->finding = g_strdup (_ ("No steps were found."));
  else if (isnan (stride))
    result->finding = g_strdup (_ ("There are too few contacts to give a cadence."));
  else if (gait->quadruped)
    result->finding = g_strdup_printf (
        g_dngettext (GETTEXT_PACKAGE, "%u stride at %.0f a minute, with a stride time of %.2f s.",
                     "%u strides at %.0f a minute, with a stride time of %.2f s.", steps / 2),
        steps / 2, 60 / stride, stride);
  else
    result->finding = g_strdup_printf (
        g_dngettext (GETTEXT_PACKAGE, "%u step at %.0f a minute, with a stride time of %.2f s.",
                     "%u steps at %.0f a minute, with a stride time of %.2f s.", steps),
        steps, 120 / stride, stride);
}

static void
plot_strides (const Walk *walk, EntResult *result, const char *title, const char *y_label,
              glong field)
{
  const EntStrides *feet[] = { walk->reference, walk->partner };
  EntChart *course = NULL;

  for (gsize f = 0; f < G_N_ELEMENTS (feet) && feet[f]; f++) {
    const GArray *values = G_STRUCT_MEMBER (GArray *, feet[f], field);

    if (isnan (ent_mean_of_known (values)))
      continue;
    if (!course)
      course = ent_plot_time_course (result, title, y_label);
    ent_chart_add_series (course, ENT_SERIES_POINTS, feet[f]->track->sensor->label,
                          ent_numbers (feet[f]->starts), ent_numbers (values), values->len);
  }
}

static void
add_charts (const Walk *walk, EntResult *result)
{
  const EntGait *gait = walk->gait;
  const EntTrace *trace = result->traces->pdata[gait->reference - gait->tracks];
  g_autoptr (GArray) durations = g_array_copy (walk->reference->durations);

  if (walk->partner)
    g_array_append_vals (durations, walk->partner->durations->data, walk->partner->durations->len);
  ent_gait_plot (gait, result, ent_excerpt_span (result, trace, EXCERPT_S));
  plot_strides (walk, result, _ ("Stride time"), _ ("Stride time (s)"),
                G_STRUCT_OFFSET (EntStrides, durations));
  plot_strides (walk, result, _ ("Contact time"), _ ("Contact time (s)"),
                G_STRUCT_OFFSET (EntStrides, contact_times));
  ent_plot_histogram (result, _ ("Spread of stride times"), _ ("Stride time (s)"), _ ("Strides"),
                      durations);
}

static gboolean
run (const EntJob *job, EntResult *result, GError **error)
{
  EntJob finding = ent_job_part (job, 0, CONTACTS_FOUND);
  EntJob measuring = ent_job_part (job, CONTACTS_FOUND, 1);
  g_autoptr (EntGait) gait = ent_gait_find (&finding, result, error);
  g_autoptr (GArray) all =
      gait ? ent_measure_strides (&measuring, gait, result->span, error) : NULL;

  if (!all)
    return FALSE;

  const EntStrides *strides = (const EntStrides *) all->data;
  Walk walk = { gait, &strides[gait->reference - gait->tracks],
                gait->partner ? &strides[gait->partner - gait->tracks] : NULL };

  ent_gait_describe (gait, job, result);
  g_ptr_array_add (
      result->methods,
      g_strdup (_ ("Cadence comes from the mean stride time, and stride variation is its "
                   "coefficient of variation. Pauses, gaps and excluded spans are left out.")));
  add_totals (&walk, result);
  if (gait->reference->site == ENT_SITE_FOOT)
    ent_add_contact_times (result, walk.reference, walk.partner);

  EntItem *table = ent_item_add_table (result->values, "sensors", _ ("Sensors"));

  for (guint t = 0; t < gait->n_tracks; t++)
    add_sensor (&walk, &strides[t], result, table);
  ent_add_stride_table (result, walk.reference, walk.partner);
  add_charts (&walk, result);
  return TRUE;
}

const EntAnalysis ent_steps_analysis = {
  .id = "steps",
  .title = N_ ("Steps"),
  .summary = N_ ("Foot contacts, cadence, stride and contact times from accelerometers"),
  .options = { ent_step_options },
  .run = run,
  .suits = ent_has_acceleration,
};

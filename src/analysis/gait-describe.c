/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/gait.h"

#include <glib/gi18n-lib.h>

#include "analysis/plots.h"

static void
add_trace (const EntGait *gait, const EntStepTrack *track, EntResult *result)
{
  const EntAcceleration *acceleration = track->acceleration;
  EntTrace *trace = ent_result_add_trace (result, track->sensor->label, acceleration->stream);
  gsize count = 0;
  const double *contacts = ent_contacts_within (track->contacts, result->span, &count);

  trace->event_key = "step";
  trace->key = ent_sensor_trace_key (track->sensor);
  trace->event_label = _ ("Foot contact");
  trace->threshold = gait->manual ? gait->pair.threshold : NAN;
  ent_trace_add_events (trace, &acceleration->samples, acceleration->signal, contacts, count);
}

static void
warn_of_drop_outs (const EntStepTrack *track, EntResult *result)
{
  const GArray *drop_outs = track->acceleration->drop_outs;
  double total = 0;

  for (guint i = 0; i < drop_outs->len; i++) {
    EntSpan span = g_array_index (drop_outs, EntSpan, i);

    total += fmax (0, fmin (span.end, result->span.end) - fmax (span.start, result->span.start));
  }
  if (total > 0)
    ent_result_warn (
        result, _ ("“%s” sent exact zeros for %.2f s. That is taken as a drop-out, not as rest."),
        track->sensor->label, total);
}

static void
warn_of_track (const EntGait *gait, const EntStepTrack *track, EntResult *result)
{
  const EntAcceleration *acceleration = track->acceleration;
  const char *label = track->sensor->label;
  gsize count = 0;

  ent_contacts_within (track->contacts, result->span, &count);
  warn_of_drop_outs (track, result);
  ent_samples_warn_of_gaps (&acceleration->samples, label, result);
  if (!isnan (acceleration->one_g))
    ent_result_warn (result, _ ("“%s” has no known unit. Going by gravity, %.4g was taken as 1 g."),
                     label, acceleration->one_g);
  if (count > 0 && ent_step_track_is_coarse (track))
    ent_result_warn (
        result,
        _ ("“%s” is sampled at %.0f Hz, so landings fall between samples and the steps "
           "may be miscounted. Record a foot at 50 Hz or more."),
        label, acceleration->samples.rate);
  if (!acceleration->in_g)
    ent_result_warn (result,
                     _ ("“%s” has no known unit. Its values, and the threshold, are as written."),
                     label);

  if (ent_all_is_excluded (result))
    ent_result_warn (result, _ ("The whole span is excluded."));
  else if (count == 0)
    ent_result_warn (result,
                     gait->manual
                         ? _ ("No peak of “%s” reaches the threshold.")
                         : _ ("No steps were found in “%s”: it is still, or holds only noise."),
                     label);
  else if (gait->quadruped && track == gait->reference && track->site == ENT_SITE_TRUNK)
    ent_result_warn (
        result,
        _ ("“%s” is on the trunk, and each bounce was taken as one stride, as in a gallop. "
           "A walk or a trot has two bounces in a stride: for those set --gait biped, or "
           "put the sensor on a limb."),
        label);
  else if (!ent_gait_counts (gait, track))
    ent_result_warn (
        result, _ ("“%s” is left out of the totals, so that no step is counted twice."), label);
  else if (track->sensor->site != track->site)
    ent_result_warn (
        result,
        track->site == ENT_SITE_FOOT
            ? _ ("Going by its signal, “%s” is on a foot or ankle. If not, set --site.")
            : _ ("Going by its signal, “%s” is on the trunk. If not, set --site."),
        label);
}

static void
add_parameters (const EntGait *gait, const EntJob *job, EntResult *result)
{
  EntItem *parameters = result->parameters;
  const EntStepTrack *reference = gait->reference;
  const char *unit = reference->acceleration->in_g ? "g" : NULL;
  g_autofree char *counted = g_strjoin (", ", reference->sensor->label,
                                        gait->partner ? gait->partner->sensor->label : NULL, NULL);
  const char *source = reference->sensor->site != reference->site ? "signal"
                       : ent_settings_has (job->options, "site")  ? "option"
                                                                  : "name";

  ent_item_add_text (parameters, "counted_sensors", _ ("Sensors counted"), counted);
  ent_item_add_keyword (parameters, "gait", _ ("Gait"), gait->quadruped ? "quadruped" : "biped");
  ent_item_add_text (parameters, "reference", _ ("Reference sensor"), reference->sensor->label)
      ->show = gait->partner ? ENT_SHOW_NORMAL : ENT_SHOW_DATA;
  ent_item_add_keyword (parameters, "site", _ ("Sensor site"),
                        reference->site == ENT_SITE_FOOT ? "foot" : "trunk");
  ent_item_add_keyword (parameters, "site_source", _ ("Site taken from"), source);
  ent_item_add_keyword (parameters, "step_method", _ ("Step detection"),
                        gait->manual ? "manual" : "automatic");
  if (gait->manual) {
    ent_item_add_number (parameters, "threshold_g", _ ("Threshold"), unit, 2, gait->pair.threshold);
    ent_item_add_number (parameters, "radius_s", _ ("Radius"), "s", 3, gait->pair.radius);
  }
  if (ent_settings_has (job->options, "prominence"))
    ent_item_add_number (parameters, "prominence_g", _ ("Prominence"), unit, 2,
                         ent_settings_number (job->options, "prominence"));
  ent_item_add_number (parameters, "automatic_threshold_g", _ ("Suggested threshold"), unit, 2,
                       gait->fitted.threshold);
  ent_item_add_number (parameters, "automatic_radius_s", _ ("Suggested radius"), "s", 3,
                       gait->fitted.radius);
}

static const char *
detection_method (const EntGait *gait)
{
  if (gait->manual)
    return _ (
        "Contacts are the peaks of the unfiltered acceleration (its magnitude, for several "
        "axes) that reach the threshold. Of two peaks closer than the radius, the higher wins.");
  if (gait->reference->site == ENT_SITE_TRUNK)
    return _ ("The acceleration along gravity was smoothed to its own step rhythm. Each wave is a "
              "step, and the contact is the moment of its steepest rise.");
  return _ ("In each stride, the contact is the shock that has movement before it and rest after "
            "it. This tells the impact from the push-off, however the sensor is mounted.");
}

static const char *
counting_method (const EntGait *gait)
{
  if (gait->quadruped)
    return _ ("For a quadruped, a stride is one cycle of the reference sensor. Steps and cadence "
              "count one pair of limbs, so a stride is two steps and four footfalls.");
  if (gait->reference->site == ENT_SITE_TRUNK)
    return _ ("A sensor on the trunk sees every step, and a stride is two steps.");
  if (gait->partner)
    return _ ("The steps are the contacts of both feet, and a stride is two steps.");
  return _ ("One foot was recorded, so each contact is one stride and two steps.");
}

void
ent_gait_describe (const EntGait *gait, const EntJob *job, EntResult *result)
{
  for (guint t = 0; t < gait->n_tracks; t++) {
    add_trace (gait, &gait->tracks[t], result);
    warn_of_track (gait, &gait->tracks[t], result);
  }
  add_parameters (gait, job, result);
  g_ptr_array_add (result->methods,
                   g_strjoin (" ", detection_method (gait), counting_method (gait), NULL));
}

void
ent_gait_plot (const EntGait *gait, EntResult *result, EntSpan span)
{
  const EntTrace *traces[] = {
    result->traces->pdata[gait->reference - gait->tracks],
    gait->partner ? result->traces->pdata[gait->partner - gait->tracks] : NULL,
  };

  ent_plot_traces (result, _ ("Acceleration and contacts"), traces, gait->partner ? 2 : 1, span);
}

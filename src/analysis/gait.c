/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/gait.h"

#include "analysis/gait-roles.h"
#include "analysis/peak-fit.h"
#include "core/parallel.h"
#include "dsp/resample.h"
#include "dsp/stats.h"

/* At 20 Hz a running foot gets one contact in seven too many; at 30 Hz the count is right. */
#define LOWEST_FOOT_RATE_HZ 24.0

/* Another method may place the same step this far from where it was edited. */
#define FOOT_EDIT_REACH_S 0.15
#define TRUNK_EDIT_REACH_S 0.12

/* How far the work has got: the first two for one sensor, and the last for all. */
#define LOADED 0.2
#define SITE_KNOWN 0.4
#define DETECTED 0.85

void
ent_gait_free (EntGait *gait)
{
  for (guint t = 0; t < gait->n_tracks; t++)
    g_clear_pointer (&gait->tracks[t].contacts, g_array_unref);
  g_free (gait->tracks);
  g_clear_pointer (&gait->sensors, g_array_unref);
  g_free (gait);
}

const double *
ent_contacts_within (const GArray *contacts, EntSpan span, gsize *count)
{
  const double *times = ent_numbers (contacts);
  gsize first = ent_count_below (times, contacts->len, span.start);

  *count = ent_count_below (times, contacts->len, nextafter (span.end, INFINITY)) - first;
  return *count > 0 ? times + first : NULL;
}

static gboolean
start_track (const EntJob *job, const EntSensor *sensor, EntStepTrack *track, GError **error)
{
  const EntSite *site = &sensor->site;
  EntJob guessing = ent_job_part (job, LOADED, SITE_KNOWN);
  EntJob detecting = ent_job_part (job, SITE_KNOWN, 1);

  track->sensor = sensor;
  track->edits = job->edits;
  track->acceleration = ent_acceleration_fetch (job, sensor, error);
  if (!track->acceleration)
    return FALSE;
  if (*site != ENT_SITE_FOOT && *site != ENT_SITE_TRUNK)
    site = ent_acceleration_site (&guessing, track->acceleration, error);
  if (!site)
    return FALSE;
  track->site = *site;
  track->automatic = ent_acceleration_contacts (&detecting, track->acceleration, *site, error);
  return track->automatic && ent_job_advance (job, 1, error);
}

typedef struct {
  const EntJob *job;
  EntGait *gait;
} Search;

static gboolean
search_sensor (gsize t, guint worker, gpointer data, GError **error)
{
  const Search *search = data;
  EntGait *gait = search->gait;
  EntStepTrack *track = &gait->tracks[t];
  double share = DETECTED / gait->n_tracks;
  EntJob part = ent_job_part (search->job, share * (double) t, share * (double) (t + 1));

  if (!start_track (&part, &g_array_index (gait->sensors, EntSensor, t), track, error))
    return FALSE;
  track->per_stride = track->site == ENT_SITE_TRUNK && !gait->quadruped ? 2 : 1;
  return TRUE;
}

static gboolean
start_tracks (EntGait *gait, const EntJob *job, GError **error)
{
  gait->n_tracks = gait->sensors->len;
  gait->tracks = g_new0 (EntStepTrack, gait->n_tracks);
  return ent_parallel_for (gait->n_tracks, search_sensor, &(Search){ job, gait }, error);
}

static double
option_or (const EntJob *job, const char *key, double fallback)
{
  return ent_settings_has (job->options, key) ? ent_settings_number (job->options, key) : fallback;
}

static GArray *
obey_edits (const EntStepTrack *track, const GArray *detected)
{
  g_autofree char *key = ent_sensor_trace_key (track->sensor);
  GArray *contacts =
      ent_edits_correct (track->edits, key, detected,
                         track->site == ENT_SITE_FOOT ? FOOT_EDIT_REACH_S : TRUNK_EDIT_REACH_S);
  guint kept = 0;

  for (guint i = 0; i < contacts->len; i++) {
    double time = ent_numbers (contacts)[i];

    if (!ent_edits_touch_excluded (track->edits, (EntSpan){ time, time }))
      ent_numbers (contacts)[kept++] = time;
  }
  return g_array_set_size (contacts, kept);
}

static gboolean
find_contacts (EntGait *gait, const EntJob *job, GError **error)
{
  const EntPeakPair *fitted =
      ent_fit_peak_pair (job, gait, ent_gait_best_track (gait, job, ENT_SPAN_ALL)->site, error);
  double prominence = option_or (job, "prominence", NAN);

  if (!fitted)
    return FALSE;
  gait->fitted = *fitted;
  gait->pair = (EntPeakPair){ option_or (job, "threshold", fitted->threshold),
                              option_or (job, "radius", fitted->radius) };
  gait->manual = ent_settings_has (job->options, "threshold") ||
                 ent_settings_has (job->options, "radius") || !isnan (prominence);

  for (guint t = 0; t < gait->n_tracks; t++) {
    EntStepTrack *track = &gait->tracks[t];

    if (!ent_job_advance (job, DETECTED + (1 - DETECTED) * (t + 1) / gait->n_tracks, error))
      return FALSE;

    g_autoptr (GArray) detected =
        gait->manual
            ? ent_acceleration_peaks (track->acceleration, job->edits, gait->pair.threshold,
                                      gait->pair.radius, prominence, NULL)
            : g_array_ref ((GArray *) track->automatic);

    track->contacts = obey_edits (track, detected);
  }
  return TRUE;
}

static gboolean
narrow_span (const EntStepTrack *track, EntResult *result, GError **error)
{
  return !track || ent_samples_narrow_span (&track->acceleration->samples, track->sensor->label,
                                            result, error);
}

EntGait *
ent_gait_detect (const EntJob *job, GError **error)
{
  g_autoptr (EntGait) gait = g_new0 (EntGait, 1);

  gait->quadruped = g_strcmp0 (ent_settings_text (job->options, "gait"), "quadruped") == 0;
  gait->sensors = ent_choose_sensors (job, error);
  if (!gait->sensors || !start_tracks (gait, job, error) || !find_contacts (gait, job, error))
    return NULL;
  return g_steal_pointer (&gait);
}

gboolean
ent_gait_settle (EntGait *gait, const EntJob *job, EntResult *result, GError **error)
{
  return ent_gait_assign_roles (gait, job, result->span, error) &&
         narrow_span (gait->reference, result, error) && narrow_span (gait->partner, result, error);
}

EntGait *
ent_gait_find (const EntJob *job, EntResult *result, GError **error)
{
  g_autoptr (EntGait) gait = ent_gait_detect (job, error);

  return gait && ent_gait_settle (gait, job, result, error) ? g_steal_pointer (&gait) : NULL;
}

/* A contact stands for two steps wherever the other foot is not being recorded. */
static guint
steps_of_foot (const EntStepTrack *foot, const EntStepTrack *other, EntSpan span)
{
  gsize count = 0;
  const double *contacts = ent_contacts_within (foot->contacts, span, &count);
  guint steps = 0;

  for (gsize i = 0; i < count; i++)
    steps += other && ent_samples_stretch_at (&other->acceleration->samples, contacts[i]) ? 1 : 2;
  return steps;
}

guint
ent_gait_steps (const EntGait *gait, EntSpan span)
{
  gsize count = 0;

  ent_contacts_within (gait->reference->contacts, span, &count);
  if (gait->reference->per_stride == 2)
    return count;
  return steps_of_foot (gait->reference, gait->partner, span) +
         (gait->partner ? steps_of_foot (gait->partner, gait->reference, span) : 0);
}

gboolean
ent_step_track_is_coarse (const EntStepTrack *track)
{
  return track->site == ENT_SITE_FOOT && track->acceleration->samples.rate < LOWEST_FOOT_RATE_HZ;
}

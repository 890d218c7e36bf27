/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/gait.h"

#include "analysis/peak-fit.h"
#include "dsp/resample.h"
#include "dsp/stats.h"

/* At 20 Hz a running foot gets one contact in seven too many; at 30 Hz the count is right. */
#define LOWEST_FOOT_RATE_HZ 24.0
#define FULL_SHARE                                                                                 \
  0.8 /* of the usual count: a sensor with fewer contacts makes a poor reference                   \
       */
#define PACE_TOLERANCE 1.3
#define LEAST_OFFSET 0.2 /* strides: contacts closer than this are those of the same leg */
#define PLAIN_STRIDE_S 0.7

/* Another method may place the same step this far from where it was edited. */
#define FOOT_EDIT_REACH_S 0.15
#define TRUNK_EDIT_REACH_S 0.12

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

  track->sensor = sensor;
  track->edits = job->edits;
  track->acceleration = ent_acceleration_fetch (job, sensor, error);
  if (!track->acceleration)
    return FALSE;
  if (*site != ENT_SITE_FOOT && *site != ENT_SITE_TRUNK)
    site = ent_acceleration_site (job, track->acceleration, error);
  if (!site)
    return FALSE;
  track->site = *site;
  track->automatic = ent_acceleration_contacts (job, track->acceleration, *site, error);
  return track->automatic != NULL;
}

/* Roles follow the automatic contacts, so that they hold still while a slider moves. */
static const GArray *
role_contacts (const EntStepTrack *track)
{
  return track->automatic->len > 0 || !track->contacts ? track->automatic : track->contacts;
}

static gsize
count_within (const GArray *contacts, EntSpan span)
{
  gsize count = 0;

  ent_contacts_within (contacts, span, &count);
  return count;
}

/* Best is a sensor that sees steps, is at the site asked for, is known to be there, is on a foot.
 */
static int
rank (const EntStepTrack *track, const EntJob *job, EntSpan span)
{
  gboolean wants_trunk = g_strcmp0 (ent_settings_text (job->options, "site"), "trunk") == 0;

  return 16 * (count_within (role_contacts (track), span) > 0) +
         8 * (count_within (track->automatic, span) > 0) +
         4 * (track->sensor->site != ENT_SITE_ELSEWHERE) +
         2 * (track->sensor->site == track->site) +
         (track->site == (wants_trunk ? ENT_SITE_TRUNK : ENT_SITE_FOOT));
}

static const EntStepTrack *
choose_reference (const EntGait *gait, const EntJob *job, EntSpan span)
{
  g_autoptr (GArray) counts = ent_numbers_new ();
  int best = 0;

  for (guint t = 0; t < gait->n_tracks; t++)
    best = MAX (best, rank (&gait->tracks[t], job, span));
  for (guint t = 0; t < gait->n_tracks; t++)
    if (rank (&gait->tracks[t], job, span) == best)
      ent_numbers_add (counts, (double) count_within (role_contacts (&gait->tracks[t]), span));

  double enough = FULL_SHARE * ent_median (ent_numbers (counts), counts->len);

  for (guint t = 0; t < gait->n_tracks; t++)
    if (rank (&gait->tracks[t], job, span) == best &&
        (double) count_within (role_contacts (&gait->tracks[t]), span) >= enough)
      return &gait->tracks[t];
  return gait->tracks;
}

static double
usual_interval (const GArray *contacts)
{
  g_autoptr (GArray) intervals = ent_numbers_new ();

  for (guint i = 1; i < contacts->len; i++)
    ent_numbers_add (intervals, ent_numbers (contacts)[i] - ent_numbers (contacts)[i - 1]);
  return ent_median (ent_numbers (intervals), intervals->len);
}

/* How far, in strides, a sensor's contacts usually lie from the reference's: 0.5 for the other
 * foot, and 0 for the same leg or for another rhythm. */
static double
offset_from (const EntStepTrack *reference, const EntStepTrack *track)
{
  const GArray *clock = role_contacts (reference);
  const GArray *contacts = role_contacts (track);
  const double *ticks = ent_numbers (clock);
  double stride = usual_interval (clock);
  g_autoptr (GArray) distances = ent_numbers_new ();

  if (clock->len == 0 || fabs (log (usual_interval (contacts) / stride)) > log (PACE_TOLERANCE))
    return 0;
  if (isnan (stride))
    stride = PLAIN_STRIDE_S;
  for (guint i = 0; i < contacts->len; i++) {
    double time = ent_numbers (contacts)[i];
    gsize next = ent_count_below (ticks, clock->len, time);
    double distance = fmin (next > 0 ? time - ticks[next - 1] : INFINITY,
                            next < clock->len ? ticks[next] - time : INFINITY);

    if (distance < stride)
      ent_numbers_add (distances, distance / stride);
  }
  return ent_median (ent_numbers (distances), distances->len);
}

static const EntStepTrack *
choose_partner (const EntGait *gait)
{
  const EntStepTrack *partner = NULL;
  double best = 0;

  for (guint t = 0; gait->reference->site == ENT_SITE_FOOT && t < gait->n_tracks; t++) {
    const EntStepTrack *track = &gait->tracks[t];

    if (track == gait->reference || track->site != ENT_SITE_FOOT ||
        track->sensor->site == ENT_SITE_ELSEWHERE)
      continue;

    double offset = offset_from (gait->reference, track);
    double merit = offset + (track->sensor->site == ENT_SITE_FOOT);

    if (offset >= LEAST_OFFSET && merit > best) {
      best = merit;
      partner = track;
    }
  }
  return partner;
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
      ent_fit_peak_pair (job, gait, choose_reference (gait, job, ENT_SPAN_ALL)->site, error);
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

    if (g_cancellable_set_error_if_cancelled (job->cancellable, error))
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
ent_gait_find (const EntJob *job, EntResult *result, GError **error)
{
  g_autoptr (EntGait) gait = g_new0 (EntGait, 1);

  gait->sensors = ent_choose_sensors (job, error);
  if (!gait->sensors)
    return NULL;
  gait->n_tracks = gait->sensors->len;
  gait->tracks = g_new0 (EntStepTrack, gait->n_tracks);
  for (guint t = 0; t < gait->n_tracks; t++)
    if (!start_track (job, &g_array_index (gait->sensors, EntSensor, t), &gait->tracks[t], error))
      return NULL;
  if (!find_contacts (gait, job, error))
    return NULL;

  gait->reference = choose_reference (gait, job, result->span);
  gait->partner = choose_partner (gait);
  if (gait->partner && count_within (role_contacts (gait->partner), result->span) == 0 &&
      count_within (role_contacts (gait->reference), result->span) > 1)
    gait->partner = NULL;
  if (!narrow_span (gait->reference, result, error) || !narrow_span (gait->partner, result, error))
    return NULL;
  return g_steal_pointer (&gait);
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
  if (gait->reference->site == ENT_SITE_TRUNK)
    return count_within (gait->reference->contacts, span);
  return steps_of_foot (gait->reference, gait->partner, span) +
         (gait->partner ? steps_of_foot (gait->partner, gait->reference, span) : 0);
}

gboolean
ent_step_track_is_coarse (const EntStepTrack *track)
{
  return track->site == ENT_SITE_FOOT && track->acceleration->samples.rate < LOWEST_FOOT_RATE_HZ;
}

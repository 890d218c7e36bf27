/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/gait-roles.h"

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "dsp/resample.h"
#include "dsp/stats.h"

/* Of the usual count: a sensor with fewer contacts makes a poor reference. */
#define FULL_SHARE 0.8
#define PACE_TOLERANCE 1.3
#define LEAST_OFFSET 0.2 /* strides: contacts closer than this are those of the same leg */
#define PLAIN_STRIDE_S 0.7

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

const EntStepTrack *
ent_gait_best_track (const EntGait *gait, const EntJob *job, EntSpan span)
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

static const EntStepTrack *
find_track (const EntGait *gait, const char *label, GError **error)
{
  g_autoptr (GString) labels = g_string_new (NULL);

  for (guint t = 0; t < gait->n_tracks; t++) {
    if (g_ascii_strcasecmp (gait->tracks[t].sensor->label, label) == 0)
      return &gait->tracks[t];
    g_string_append_printf (labels, "%s%s", t > 0 ? ", " : "", gait->tracks[t].sensor->label);
  }
  ent_fail (error, ENT_ERROR_INPUT, _ ("No sensor is labelled “%s”. Give --reference one of: %s"),
            label, labels->str);
  return NULL;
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

gboolean
ent_gait_assign_roles (EntGait *gait, const EntJob *job, EntSpan span, GError **error)
{
  const char *label = ent_settings_text (job->options, "reference");

  gait->reference =
      label && *label ? find_track (gait, label, error) : ent_gait_best_track (gait, job, span);
  if (!gait->reference)
    return FALSE;
  gait->partner = gait->quadruped ? NULL : choose_partner (gait);
  if (gait->partner && count_within (role_contacts (gait->partner), span) == 0 &&
      count_within (role_contacts (gait->reference), span) > 1)
    gait->partner = NULL;
  return TRUE;
}

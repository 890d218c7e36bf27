/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/acceleration.h"

/* One sensor in one run. */
typedef struct {
  const EntSensor *sensor;
  const EntAcceleration *acceleration;
  EntSite site;            /* foot or trunk */
  guint per_stride;        /* contacts: 2 on a biped's trunk, and otherwise 1 */
  const GArray *automatic; /* of double, over the whole recording */
  GArray *contacts;        /* the same, by the method in force and after manual edits */
  const EntEdits *edits;   /* the job's, or NULL */
} EntStepTrack;

/* The settings of the manual method. */
typedef struct {
  double threshold;
  double radius;
} EntPeakPair;

/* The contacts of all sensors, and which of them the totals come from. */
typedef struct {
  GArray *sensors;
  EntStepTrack *tracks;
  guint n_tracks;
  const EntStepTrack *reference; /* its strides are the clock */
  const EntStepTrack *partner;   /* the other foot, or NULL */
  gboolean quadruped;            /* then there is no partner */
  gboolean manual;
  EntPeakPair pair;   /* in force if `manual` */
  EntPeakPair fitted; /* the pair that best reproduces the automatic contacts */
} EntGait;

/* Narrows the result's span to that of the sensors that count. */
EntGait *ent_gait_find (const EntJob *job, EntResult *result, GError **error);
void ent_gait_free (EntGait *gait);

/* Its two halves: the contacts, which need no result, and then which sensors count. */
EntGait *ent_gait_detect (const EntJob *job, GError **error);
gboolean ent_gait_settle (EntGait *gait, const EntJob *job, EntResult *result, GError **error);

/* Whether the totals come from it. */
static inline gboolean
ent_gait_counts (const EntGait *gait, const EntStepTrack *track)
{
  return track == gait->reference || track == gait->partner;
}

/* Whether it is on a foot, and sampled so slowly that landings fall between samples. */
gboolean ent_step_track_is_coarse (const EntStepTrack *track);

/* The contacts within a span. */
const double *ent_contacts_within (const GArray *contacts, EntSpan span, gsize *count);

/* Steps within the span, each counted once. For a quadruped they are those of one pair of limbs,
 * so that a stride is always two steps. */
guint ent_gait_steps (const EntGait *gait, EntSpan span);

/* Adds the traces, parameters, method and warnings that every analysis of steps has. */
void ent_gait_describe (const EntGait *gait, const EntJob *job, EntResult *result);

/* Charts the sensors that count. The traces above must be the result's first. */
void ent_gait_plot (const EntGait *gait, EntResult *result, EntSpan span);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntGait, ent_gait_free)

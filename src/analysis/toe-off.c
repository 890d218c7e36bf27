/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The leg drives the foot harder and harder until it leaves the ground, and then lets it fly. So
 * toe-off is the crest of the magnitude that has the deepest fall after it. A runner's ankle
 * shows two crests, of the push and of the heel whipping up, and toe-off is the lull between. */

#include "analysis/toe-off.h"

#include "analysis/contacts.h"
#include "analysis/workspace.h"
#include "dsp/filter.h"
#include "dsp/peaks.h"
#include "dsp/resample.h"
#include "dsp/stats.h"

#define PUSH_HZ 8.0
#define FALL_S 0.15
#define LEAST_FALL_G 0.1
#define LEAST_CREST_G 1.15 /* a foot at rest feels 1 g */

/* The shares of a stride in which toe-off is looked for. A walker's comes late. */
#define EARLIEST_RUNNING 0.15
#define EARLIEST_WALKING 0.4
#define LATEST 0.85
#define SHORTEST_SWING_S 0.18 /* later than this, a crest is the foot braking before it lands */
#define RUNNING_STRIDE_S 0.7
#define WALKING_STRIDE_S 1.0

/* A runner's two crests lie this many strides apart, and the lesser falls this share as far. */
#define NEAREST_TWIN 0.12
#define FARTHEST_TWIN 0.32
#define LEAST_TWIN_FALL 0.3
#define LONGEST_RUNNING_STRIDE_S 0.88

struct _EntPushes {
  GArray *times;
  GArray *falls;
  GArray *lulls; /* when each fall ends */
};

static void
pushes_free (gpointer data)
{
  EntPushes *pushes = data;

  g_array_unref (pushes->times);
  g_array_unref (pushes->falls);
  g_array_unref (pushes->lulls);
  g_free (pushes);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntPushes, pushes_free)

gboolean
ent_shows_toe_off (const EntStepTrack *track)
{
  return track->site == ENT_SITE_FOOT && track->sensor->site != ENT_SITE_ELSEWHERE &&
         track->sensor->n_axes == 3 && track->acceleration->in_g &&
         !ent_step_track_is_coarse (track);
}

static void
add_pushes (EntPushes *pushes, const EntAcceleration *acceleration, const EntStretch *stretch)
{
  gsize count = 0;
  double rate = 0;
  g_autofree double *even = ent_samples_resample (
      &acceleration->samples, stretch, acceleration->signal, ENT_MOTION_RATE, &count, &rate);
  g_autofree double *x = ent_band_pass (even, count, 2, 0, PUSH_HZ, rate);
  g_autoptr (GArray) crests = ent_find_peaks (x, count, &(EntPeakRules){ .height = LEAST_CREST_G });

  for (guint k = 0; k < crests->len; k++) {
    gsize crest = g_array_index (crests, gsize, k);
    gsize end = MIN (count, crest + 1 + (gsize) (FALL_S * rate));
    gsize lull = crest;

    for (gsize i = crest + 1; i < end && x[i] <= x[crest]; i++)
      lull = x[i] < x[lull] ? i : lull;
    if (x[crest] - x[lull] >= LEAST_FALL_G) {
      ent_numbers_add (pushes->times,
                       stretch->span.start + ent_refine_extreme (x, count, crest) / rate);
      ent_numbers_add (pushes->falls, x[crest] - x[lull]);
      ent_numbers_add (pushes->lulls,
                       stretch->span.start + ent_refine_extreme (x, count, lull) / rate);
    }
  }
}

static gpointer
find_pushes (const EntJob *job, gconstpointer input, GError **error)
{
  const EntAcceleration *acceleration = input;
  const GArray *stretches = acceleration->samples.stretches;
  g_autoptr (EntPushes) pushes = g_new (EntPushes, 1);

  *pushes = (EntPushes){ ent_numbers_new (), ent_numbers_new (), ent_numbers_new () };
  for (guint s = 0; s < stretches->len; s++) {
    const EntStretch *stretch = &g_array_index (stretches, EntStretch, s);

    if (g_cancellable_set_error_if_cancelled (job->cancellable, error))
      return NULL;
    if (stretch->span.end - stretch->span.start > FALL_S + SHORTEST_SWING_S)
      add_pushes (pushes, acceleration, stretch);
  }
  return g_steal_pointer (&pushes);
}

const EntPushes *
ent_pushes_fetch (const EntJob *job, const EntAcceleration *acceleration, GError **error)
{
  g_autofree char *key = g_strconcat (acceleration->key, " pushes", NULL);

  return ent_workspace_fetch (job, key, find_pushes, acceleration, pushes_free, error);
}

/* The second of a runner's crests among the pushes from `first` to before `end`, or else `best`. */
static gsize
find_twin (const EntPushes *pushes, gsize first, gsize end, gsize best, double duration)
{
  const double *times = ent_numbers (pushes->times);
  const double *falls = ent_numbers (pushes->falls);
  double least = LEAST_TWIN_FALL * falls[best];
  gsize twin = best;

  for (gsize i = first; duration < LONGEST_RUNNING_STRIDE_S && i < end; i++) {
    double apart = fabs (times[i] - times[best]) / duration;

    if (apart >= NEAREST_TWIN && apart <= FARTHEST_TWIN && falls[i] > least) {
      least = falls[i];
      twin = i;
    }
  }
  return twin;
}

double
ent_toe_off (const EntPushes *pushes, EntSpan stride)
{
  const double *times = ent_numbers (pushes->times);
  double duration = stride.end - stride.start;
  double walking = (duration - RUNNING_STRIDE_S) / (WALKING_STRIDE_S - RUNNING_STRIDE_S);
  double earliest =
      EARLIEST_RUNNING + (EARLIEST_WALKING - EARLIEST_RUNNING) * CLAMP (walking, 0, 1);
  double latest = fmin (stride.start + LATEST * duration, stride.end - SHORTEST_SWING_S);
  gsize first = ent_count_below (times, pushes->times->len, stride.start + earliest * duration);
  gsize end = ent_count_below (times, pushes->times->len, latest);

  if (first >= end)
    return NAN;

  gsize best = ent_highest (ent_numbers (pushes->falls), first, end - 1);
  gsize twin = find_twin (pushes, first, end, best, duration);

  return twin == best ? times[best] : ent_numbers (pushes->lulls)[MIN (best, twin)];
}

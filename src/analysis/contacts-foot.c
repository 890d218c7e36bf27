/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A stride is rest, push-off, swing and impact. Push-off can be as sharp as the impact, but it has
 * rest before it and movement after, and the impact has the opposite. Everything here is the length
 * of a vector, so the way the sensor is mounted does not matter. */

#include "analysis/contacts.h"

#include <math.h>

#include "dsp/filter.h"
#include "dsp/peaks.h"
#include "dsp/rhythm.h"
#include "dsp/stats.h"

#define SHORTEST_STRIDE_S 0.3
#define LONGEST_STRIDE_S 3.0
#define RHYTHM_WINDOW_S 6.0
#define RHYTHM_SHARE 0.6 /* low enough that an uneven walk is not taken at half its pace */
#define DRIFT_HZ 0.3
#define ENVELOPE_HZ 1.5
#define LIMB_HZ 6.0   /* the limb's own movement lies below this … */
#define SHOCK_HZ 20.0 /* … and every usable sample rate shows an impact up to here */

#define JERK_WEIGHT_S 0.04 /* turns g/s into g, so that jerk and magnitude count alike */

/* Activity below this much, plus a share of the mean around it, is all equally still. */
#define STILL_G 0.05
#define STILL_SHARE 0.2
#define STILL_REACH_S 1.5

/* Windows around an impact, in strides. */
#define SWING_START (-0.32)
#define SWING_END (-0.04)
#define REST_START 0.12
#define REST_END 0.32
#define LONGEST_SCALE_S 1.8 /* slow walkers stand for longer, but hardly swing for longer */

/* A running foot barely rests, so there the shock decides and the contrast counts for little. */
#define RUNNING_STRIDE_S 0.7
#define WALKING_STRIDE_S 0.95
#define RUNNING_CONTRAST 0.3
#define WALKING_CONTRAST 1.5
#define MOST_FAVOUR 1.8 /* a logarithm: no contrast makes a landing of a tremor */

#define RADIUS 0.62 /* strides */
#define LONGEST_RADIUS_S 1.3
#define SHORTEST_WALKING_STRIDE_S 0.6
#define SHORTEST_REST_S 0.1
#define REST_SHARE 0.25    /* of the activity in the swing */
#define CLEAR_CONTRAST 0.7 /* a logarithm: twice as much */

#define LANDING_S 0.13 /* the forefoot lands up to this long after the heel */
#define ARRIVED_SHARE 0.25

#define LEAST_LEAD_S 0.035  /* any sooner, and the landing began before the signal */
#define EDGE_SHOCK 0.5      /* of the next landing's */
#define EDGE_TOLERANCE 0.12 /* of a stride */

#define PAUSE 1.6 /* strides */
#define PUSH_OFF_CONTRAST (-0.3)

#define LEAST_SWING_G 0.12
#define LEAST_SWING_SHARE 0.12 /* of the neighbouring strides: steps in a turn are that soft */
#define NEIGHBOURS 6
#define LEAST_CONTRAST 1.6 /* of swing to rest, where there is no steady rhythm to go by */
#define LEAST_STEADY_CONTRAST 0.4
#define STEADY_RUNNING 0.3 /* correlations; a runner has only the rhythm to show */
#define STEADY_WALKING 0.55

typedef struct {
  const EntMotion *motion;
  EntRhythm rhythm;
  double *shock;
  double *activity_sums;
  double *log_activity_sums;
} Foot;

static void
filter_axes (const EntMotion *motion, double low, double high, double **filtered)
{
  ent_band_pass_each ((const double *const *) motion->axes, motion->n_axes, motion->count, 2, low,
                      high, motion->rate, filtered);
}

/* The length of the rate of change below `cutoff`, in g/s. */
static double *
jerk (const EntMotion *motion, double cutoff)
{
  double *length = g_new0 (double, motion->count);
  double *smooth[3];

  filter_axes (motion, 0, cutoff, smooth);
  for (guint a = 0; a < motion->n_axes; a++) {
    g_autofree double *x = smooth[a];

    for (gsize i = 1; i + 1 < motion->count; i++)
      length[i] += pow ((x[i + 1] - x[i - 1]) * motion->rate / 2, 2);
  }
  for (gsize i = 0; i < motion->count; i++)
    length[i] = sqrt (length[i]);
  return length;
}

/* How far the foot is from resting, in g. */
static double *
activity (const EntMotion *motion)
{
  double *level = jerk (motion, LIMB_HZ);
  double calm = ent_quantile (level, motion->count, 0.15);
  g_autofree double *magnitude = g_new0 (double, motion->count);
  g_autoptr (GArray) resting = ent_numbers_new ();

  for (gsize i = 0; i < motion->count; i++) {
    for (guint a = 0; a < motion->n_axes; a++)
      magnitude[i] += motion->axes[a][i] * motion->axes[a][i];
    magnitude[i] = motion->n_axes == 1 ? motion->axes[0][i] : sqrt (magnitude[i]);
    if (level[i] <= calm)
      ent_numbers_add (resting, magnitude[i]);
  }

  double rest = ent_median (ent_numbers (resting), resting->len);
  g_autofree double *smooth =
      ent_band_pass (magnitude, motion->count, 2, 0, 2 * LIMB_HZ, motion->rate);

  for (gsize i = 0; i < motion->count; i++)
    level[i] = JERK_WEIGHT_S * level[i] + fabs (smooth[i] - rest);
  return level;
}

/* The axes repeat sharply in a run. The envelope of activity still repeats in an uneven walk. */
static EntRhythm
track_strides (const EntMotion *motion, const double *level)
{
  EntRhythmRules rules = { SHORTEST_STRIDE_S * motion->rate, LONGEST_STRIDE_S * motion->rate,
                           RHYTHM_WINDOW_S * motion->rate, RHYTHM_SHARE };
  double *axes[4] = { NULL };

  filter_axes (motion, DRIFT_HZ, LIMB_HZ, axes);
  axes[motion->n_axes] =
      ent_band_pass (level, motion->count, 2, DRIFT_HZ, ENVELOPE_HZ, motion->rate);

  EntRhythm rhythm =
      ent_rhythm_track ((const double *const *) axes, motion->n_axes + 1, motion->count, &rules);

  for (guint a = 0; a <= motion->n_axes; a++)
    g_free (axes[a]);
  return rhythm;
}

static double
mean_around (const Foot *foot, const double *sums, gsize i, double from, double to)
{
  double stride = MIN (foot->rhythm.periods[i], LONGEST_SCALE_S * foot->motion->rate);

  return ent_window_mean (sums, foot->motion->count, (double) i + from * stride,
                          (double) i + to * stride);
}

/* The logarithm of the movement before a sample over that after it; 0 if either is out of sight.
 * Means of logarithms answer to lasting movement, and hardly to a spike. */
static double
log_contrast (const Foot *foot, gsize i)
{
  double contrast = mean_around (foot, foot->log_activity_sums, i, SWING_START, SWING_END) -
                    mean_around (foot, foot->log_activity_sums, i, REST_START, REST_END);

  return isnan (contrast) ? 0 : contrast;
}

/* From the value for running to that for walking, by the stride time at a sample. */
static double
by_pace (const Foot *foot, gsize i, double running, double walking)
{
  double stride = foot->rhythm.periods[i] / foot->motion->rate;
  double share = (stride - RUNNING_STRIDE_S) / (WALKING_STRIDE_S - RUNNING_STRIDE_S);

  return running + (walking - running) * CLAMP (share, 0, 1);
}

static gboolean
rests_between (const Foot *foot, gsize first, gsize last, double level)
{
  double width = SHORTEST_REST_S * foot->motion->rate;

  for (gsize i = first; (double) i + width < (double) last; i++)
    if (ent_window_mean (foot->activity_sums, foot->motion->count, (double) i, (double) i + width) <
        level)
      return TRUE;
  return FALSE;
}

/* An uneven walker takes strides far shorter than the rhythm allows. Those still show as a clear
 * landing that has a rest between it and the landings on both sides. */
static GArray *
add_short_strides (const Foot *foot, const GArray *impacts, const double *scores)
{
  double apart = SHORTEST_WALKING_STRIDE_S * foot->motion->rate;
  g_autoptr (GArray) candidates =
      ent_find_peaks (scores, foot->motion->count, &(EntPeakRules){ .distance = apart });
  GArray *all = g_array_new (FALSE, FALSE, sizeof (gsize));

  for (guint k = 0, c = 0; k < impacts->len; k++) {
    gsize next = g_array_index (impacts, gsize, k);

    for (; c < candidates->len && g_array_index (candidates, gsize, c) < next; c++) {
      gsize i = g_array_index (candidates, gsize, c);
      double level = REST_SHARE * mean_around (foot, foot->activity_sums, i, SWING_START, 0);

      if (all->len > 0 && (double) (next - i) >= apart && log_contrast (foot, i) > CLEAR_CONTRAST &&
          rests_between (foot, g_array_index (all, gsize, all->len - 1), i, level) &&
          rests_between (foot, i, next, level))
        g_array_append_val (all, i);
    }
    g_array_append_val (all, next);
  }
  return all;
}

static GArray *
find_impacts (const Foot *foot)
{
  const EntMotion *motion = foot->motion;
  g_autofree double *scores = g_new (double, motion->count);
  g_autofree double *radii = g_new (double, motion->count);

  for (gsize i = 0; i < motion->count; i++) {
    double favour = by_pace (foot, i, RUNNING_CONTRAST, WALKING_CONTRAST) * log_contrast (foot, i);

    scores[i] = foot->shock[i] * exp (CLAMP (favour, -MOST_FAVOUR, MOST_FAVOUR));
    radii[i] = MIN (RADIUS * foot->rhythm.periods[i], LONGEST_RADIUS_S * motion->rate);
  }

  g_autoptr (GArray) impacts =
      ent_find_peaks (scores, motion->count, &(EntPeakRules){ .distances = radii });

  return add_short_strides (foot, impacts, scores);
}

/* A landing is a cluster of shocks, heel and then forefoot. Which is highest changes from stride to
 * stride, but the moment by which a share of their energy has arrived is steady. */
static double
contact_position (const Foot *foot, gsize impact)
{
  gsize reach = (gsize) (LANDING_S * fmin (foot->motion->rate, foot->rhythm.periods[impact]));
  gsize first = impact > reach ? impact - reach : 0;
  gsize last = MIN (impact + reach, foot->motion->count - 1);
  double remaining = 0;

  for (gsize i = first; i <= last; i++)
    remaining += ARRIVED_SHARE * pow (foot->shock[i], 3);
  for (gsize i = first; i <= last; i++) {
    double energy = pow (foot->shock[i], 3);

    if (energy > remaining)
      return (double) i - 0.5 + remaining / energy;
    remaining -= energy;
  }
  return (double) impact;
}

static double
shock_near (const Foot *foot, gsize i)
{
  gsize reach = (gsize) (LANDING_S * foot->motion->rate);

  return foot->shock[ent_highest (foot->shock, i > reach ? i - reach : 0,
                                  MIN (i + reach, foot->motion->count - 1))];
}

/* At the ends of the signal the true impact may be out of sight, and a lesser shock win. */
static gboolean
is_cut_off (const Foot *foot, const GArray *impacts, guint k)
{
  gsize i = g_array_index (impacts, gsize, k);
  double stride = foot->rhythm.periods[i];
  double room = (double) MIN (i, foot->motion->count - 1 - i);
  gboolean at_start = 2 * i < foot->motion->count;

  if (contact_position (foot, i) < LEAST_LEAD_S * foot->motion->rate)
    return TRUE;
  if (impacts->len < 2 || room > RADIUS * stride || k != (at_start ? 0 : impacts->len - 1))
    return FALSE;

  gsize neighbour = g_array_index (impacts, gsize, at_start ? 1 : k - 1);

  if (room < REST_END * stride && shock_near (foot, i) < EDGE_SHOCK * shock_near (foot, neighbour))
    return TRUE;
  return log_contrast (foot, i) < CLEAR_CONTRAST &&
         fabs (fabs ((double) neighbour - (double) i) / stride - 1) > EDGE_TOLERANCE;
}

/* A foot that sets off from standing pushes off first, with no landing nearby to outdo that. Some
 * runners' landings have more movement after than before too, so the next one is the measure. */
static gboolean
sets_off (const Foot *foot, const GArray *contacts, const GArray *impacts, guint k)
{
  gsize i = g_array_index (impacts, gsize, k);
  double last = contacts->len > 0 ? ent_numbers (contacts)[contacts->len - 1] : -INFINITY;

  return k + 1 < impacts->len &&
         (double) i - last * foot->motion->rate > PAUSE * foot->rhythm.periods[i] &&
         log_contrast (foot, i) <
             PUSH_OFF_CONTRAST +
                 fmin (0, log_contrast (foot, g_array_index (impacts, gsize, k + 1)));
}

static GArray *
keep_strides (const Foot *foot, const GArray *impacts)
{
  GArray *contacts = ent_numbers_new ();
  g_autofree double *swings = g_new (double, impacts->len);

  for (guint k = 0; k < impacts->len; k++)
    swings[k] = mean_around (foot, foot->activity_sums, g_array_index (impacts, gsize, k),
                             SWING_START, REST_START);

  g_autofree double *usual = ent_moving_quantile (swings, impacts->len, NEIGHBOURS, 0.75);

  for (guint k = 0; k < impacts->len; k++) {
    gsize i = g_array_index (impacts, gsize, k);
    double rest = mean_around (foot, foot->activity_sums, i, REST_START, REST_END);
    gboolean steady =
        foot->rhythm.strengths[i] >= by_pace (foot, i, STEADY_RUNNING, STEADY_WALKING);
    gboolean lands = isnan (rest)
                         ? steady
                         : swings[k] >= (steady ? LEAST_STEADY_CONTRAST : LEAST_CONTRAST) * rest;

    if (lands && swings[k] >= fmax (LEAST_SWING_G, LEAST_SWING_SHARE * usual[k]) &&
        !is_cut_off (foot, impacts, k) && !sets_off (foot, contacts, impacts, k))
      ent_numbers_add (contacts, contact_position (foot, i) / foot->motion->rate);
  }
  return contacts;
}

GArray *
ent_find_foot_contacts (const EntMotion *motion)
{
  g_autofree double *shock = jerk (motion, SHOCK_HZ);
  g_autofree double *level = activity (motion);
  g_auto (EntRhythm) rhythm = track_strides (motion, level);
  g_autofree double *sums = ent_running_sums (level, motion->count);
  double reach = STILL_REACH_S * motion->rate;

  for (gsize i = 0; i < motion->count; i++) {
    double around = ent_window_mean (sums, motion->count, (double) i - reach, (double) i + reach);

    level[i] = log (level[i] + STILL_G + STILL_SHARE * around);
  }

  g_autofree double *log_sums = ent_running_sums (level, motion->count);
  Foot foot = { motion, rhythm, shock, sums, log_sums };
  g_autoptr (GArray) impacts = find_impacts (&foot);

  return keep_strides (&foot, impacts);
}

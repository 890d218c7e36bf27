/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/strides.h"

#include "dsp/resample.h"
#include "dsp/stats.h"

#define NEIGHBOURS 5
#define LONGEST_INTERVAL_S 4.0

/* In usual intervals. */
#define TOO_SOON 0.6
#define ONE_MISSED 1.65
#define PAUSE 3.4

/* For each contact, the usual time to the next. Pairs of intervals even out a limp. */
static double *
usual_intervals (const GArray *contacts)
{
  const double *times = ent_numbers (contacts);
  g_autofree double *intervals = g_new (double, contacts->len);

  for (guint i = 0; i < contacts->len; i++) {
    guint first = i > 0 ? i - 1 : 0;
    guint last = MIN (i + 1, contacts->len - 1);

    intervals[i] = (times[last] - times[first]) / MAX (last - first, 1);
  }
  return ent_moving_quantile (intervals, contacts->len, NEIGHBOURS, 0.5);
}

static gboolean
follows (const EntStepTrack *track, double time, double next, double longest)
{
  const EntSamples *samples = &track->acceleration->samples;
  const EntStretch *stretch = ent_samples_stretch_at (samples, time);

  return next - time < fmin (longest, LONGEST_INTERVAL_S) && stretch && next <= stretch->span.end &&
         !ent_edits_touch_excluded (track->edits, (EntSpan){ time, next });
}

void
ent_list_strides (const EntStepTrack *track, EntSpan span, GArray *starts, GArray *durations)
{
  const double *times = ent_numbers (track->contacts);
  g_autofree double *usual = usual_intervals (track->contacts);
  guint per_stride = track->per_stride;
  guint unbroken = 0;

  for (guint i = 1; i < track->contacts->len; i++) {
    unbroken = follows (track, times[i - 1], times[i], ONE_MISSED * usual[i]) ? unbroken + 1 : 0;
    if (unbroken >= per_stride && times[i - per_stride] >= span.start && times[i] <= span.end) {
      ent_numbers_add (starts, times[i - per_stride]);
      ent_numbers_add (durations, times[i] - times[i - per_stride]);
    }
  }
}

double
ent_mean_stride_time (const EntGait *gait, EntSpan span, double *variation)
{
  g_autoptr (GArray) starts = ent_numbers_new ();
  g_autoptr (GArray) durations = ent_numbers_new ();

  ent_list_strides (gait->reference, span, starts, durations);
  if (gait->partner)
    ent_list_strides (gait->partner, span, starts, durations);

  double mean = ent_mean (ent_numbers (durations), durations->len);

  if (variation)
    *variation = 100 * ent_sample_sd (ent_numbers (durations), durations->len) / mean;
  return mean;
}

static void
bout_clear (gpointer data)
{
  EntBout *bout = data;

  g_array_unref (bout->times);
  g_array_unref (bout->strides);
}

/* Follows the contacts from `first` until a pause or a gap. Returns the next contact after it. */
static guint
follow_bout (const EntStepTrack *track, const GArray *contacts, const double *usual, guint first,
             EntBout *bout)
{
  const double *times = ent_numbers (contacts);
  double last = times[first];
  double strides = 0;
  guint i = first + 1;

  ent_numbers_add (bout->times, last);
  ent_numbers_add (bout->strides, 0);
  for (; i < contacts->len && follows (track, last, times[i], PAUSE * usual[i]); i++) {
    double beats = (times[i] - last) / usual[i];
    double next_beats = i + 1 < contacts->len ? (times[i + 1] - last) / usual[i] : INFINITY;

    if (!(beats >= TOO_SOON) || fabs (next_beats - 1) < fabs (beats - 1))
      continue;
    strides += (beats < ONE_MISSED ? 1 : round (beats)) / track->per_stride;
    last = times[i];
    ent_numbers_add (bout->times, last);
    ent_numbers_add (bout->strides, strides);
  }
  return i;
}

GArray *
ent_find_bouts (const EntStepTrack *track, const GArray *contacts)
{
  GArray *bouts = g_array_new (FALSE, FALSE, sizeof (EntBout));
  g_autofree double *usual = usual_intervals (contacts);

  g_array_set_clear_func (bouts, bout_clear);
  for (guint i = 0; i < contacts->len;) {
    EntBout bout = { ent_numbers_new (), ent_numbers_new () };

    i = follow_bout (track, contacts, usual, i, &bout);
    if (bout.times->len >= 2)
      g_array_append_val (bouts, bout);
    else
      bout_clear (&bout);
  }
  return bouts;
}

static int
compare_time_with_bout (const void *key, const void *bout)
{
  double time = *(const double *) key;
  const double *times = ent_numbers (((const EntBout *) bout)->times);
  guint last = ((const EntBout *) bout)->times->len - 1;

  return (time > 2 * times[last] - times[last - 1]) - (time < 2 * times[0] - times[1]);
}

const EntBout *
ent_bout_at (const GArray *bouts, double time)
{
  if (bouts->len == 0)
    return NULL;
  return bsearch (&time, bouts->data, bouts->len, sizeof (EntBout), compare_time_with_bout);
}

double
ent_bout_strides_from (const EntBout *bout, double time, gsize *cursor)
{
  const double *times = ent_numbers (bout->times);
  const double *strides = ent_numbers (bout->strides);
  gsize next = *cursor > 0 ? *cursor : 1 + ent_count_below (times + 1, bout->times->len - 2, time);

  while (next + 1 < bout->times->len && times[next] < time)
    next++;
  *cursor = next;
  return strides[next - 1] + (strides[next] - strides[next - 1]) * (time - times[next - 1]) /
                                 (times[next] - times[next - 1]);
}

double
ent_bout_strides_at (const EntBout *bout, double time)
{
  return ent_bout_strides_from (bout, time, &(gsize){ 0 });
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/fatigue/muscle.h"
#include "dsp/resample.h"
#include "dsp/stats.h"

#define QUIET_QUANTILE 0.05
#define STRONG_QUANTILE 0.99
#define REST_SHARE 0.12 /* of the strong level */
/* Two levels that are closer than that are still told apart, if few slices lie between them. */
#define LEAST_CONTRAST 2.5
#define MOST_BETWEEN 0.1
#define MOST_LEVELS 4000 /* enough for a quantile */
#define SHORTEST_PAUSE_S 0.25
#define SHORTEST_BURST_S 0.15
/* Rhythmic work never fills a window, so a window is held against the fuller ones. */
#define FULL_QUANTILE 0.75
#define LEAST_FULLNESS 0.75

/* The RMS above which a slice is active. */
static double
find_threshold (const EntMuscleSlice *slices, guint count)
{
  g_autoptr (GArray) levels = ent_numbers_new ();

  /* The golden ratio picks slices that no rhythm of the work keeps step with. */
  for (guint i = 0; i < MIN (count, MOST_LEVELS); i++) {
    guint index = count <= MOST_LEVELS ? i : (guint) (count * fmod (i * 0.6180339887, 1));

    if (slices[index].rms > 0)
      ent_numbers_add (levels, slices[index].rms);
  }
  if (levels->len == 0)
    return NAN;
  ent_numbers_sort (levels);

  const double *sorted = ent_numbers (levels);
  double quiet = sorted[(guint) (QUIET_QUANTILE * levels->len)];
  double strong = sorted[(guint) (STRONG_QUANTILE * (levels->len - 1))];
  double third = cbrt (strong / quiet);
  gsize between = ent_count_below (sorted, levels->len, strong / third) -
                  ent_count_below (sorted, levels->len, quiet * third);
  gboolean apart =
      strong >= LEAST_CONTRAST * quiet && (double) between < MOST_BETWEEN * levels->len;

  return fmax (REST_SHARE * strong, apart ? sqrt (quiet * strong) : 0);
}

static void
end_burst (GArray *bursts, EntSpan *burst)
{
  if (burst->end - burst->start >= SHORTEST_BURST_S)
    g_array_append_val (bursts, *burst);
  *burst = (EntSpan){ NAN, NAN };
}

static void
find_bursts (const EntMuscleSlice *slices, guint count, double threshold, GArray *bursts)
{
  EntSpan burst = { NAN, NAN };

  for (guint i = 0; i < count; i++) {
    if (isnan (slices[i].rms) || slices[i].span.start - burst.end > SHORTEST_PAUSE_S)
      end_burst (bursts, &burst);
    if (slices[i].rms > threshold)
      burst = (EntSpan){ fmin (burst.start, slices[i].span.start), slices[i].span.end };
  }
  end_burst (bursts, &burst);
}

static double
active_share (const EntMuscleSlice *slices, guint count, double threshold)
{
  guint active = 0;

  for (guint i = 0; i < count; i++)
    active += slices[i].rms > threshold;
  return (double) active / count;
}

gboolean
ent_muscle_find_activity (EntMuscle *muscle, guint first, guint count, GArray *bursts)
{
  if (count == 0)
    return FALSE;

  guint each = muscle->n_slices;
  const EntMuscleSlice *slices = &g_array_index (muscle->slices, EntMuscleSlice, first * each);
  guint n_slices =
      first + count == muscle->windows->len ? muscle->slices->len - first * each : count * each;
  double threshold = find_threshold (slices, n_slices);
  g_autofree double *shares = g_new (double, count);
  g_autoptr (GArray) working = ent_numbers_new ();
  gboolean rests = FALSE;

  for (guint w = 0; w < count; w++) {
    shares[w] = active_share (slices + (gsize) w * each, each, threshold);
    if (ent_muscle_window (muscle, first + w)->state == ENT_WINDOW_SOUND && shares[w] > 0)
      ent_numbers_add (working, shares[w]);
  }

  double full = ent_quantile (ent_numbers (working), working->len, FULL_QUANTILE);
  for (guint w = 0; w < count; w++) {
    EntMuscleWindow *window = ent_muscle_window (muscle, first + w);
    gboolean sound = window->state == ENT_WINDOW_SOUND;

    window->active = sound && shares[w] >= LEAST_FULLNESS * full;
    window->resting = sound && shares[w] == 0;
    rests |= sound && shares[w] < 1;
  }
  if (bursts)
    find_bursts (slices, n_slices, threshold, bursts);
  return rests;
}

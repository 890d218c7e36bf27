/* SPDX-License-Identifier: GPL-3.0-or-later */

/* An event is a change of level that dwarfs the usual ones, up or down, in any unit. */

#include "analysis/onsets.h"

#include "dsp/stats.h"

#define LONGEST_WIDTH_S 0.1
#define USUAL_QUANTILE 0.75
#define CLEAR 8.0 /* usual changes: the largest of Gaussian noise is under 5 */
#define ABOVE_NOISE 5.0
#define LEAST_SHARE 0.25 /* of the largest change */
#define QUIET_S 0.1      /* between two events */
#define FLANK 0.15       /* of an event's size: its flank is the line through this and twice this */
#define BASELINE_WIDTHS 4

/* For each sample, how far the mean of `width` samples from it on lies from that of those before.
 */
static double *
measure_changes (const EntSamples *samples, gsize width)
{
  double *changes = g_new0 (double, samples->count);

  for (guint s = 0; s < samples->stretches->len; s++) {
    const EntStretch *stretch = &g_array_index (samples->stretches, EntStretch, s);
    const double *x = samples->columns[0] + stretch->first;
    double difference = 0;

    /* Summing differences keeps a level signal at exactly zero, whatever its offset. */
    for (gsize i = width; i < stretch->count; i++) {
      difference += x[i] - x[i - width];
      if (i >= 2 * width)
        difference -= x[i - width] - x[i - 2 * width];
      if (i + 1 >= 2 * width)
        changes[stretch->first + i + 1 - width] = fabs (difference) / (double) width;
    }
  }
  return changes;
}

/* The samples of one event and a margin, all in one stretch. */
typedef struct {
  const double *times;
  const double *x;
  gsize count;
  double baseline; /* the level before it */
  double size;
} Event;

static Event
cut_event (const EntSamples *samples, gsize first, gsize last, gsize width)
{
  const EntStretch *stretch = ent_samples_stretch_at (samples, samples->times[first]);
  gsize from = first - MIN (first - stretch->first, 2 * width);
  gsize before = MIN (from - stretch->first, BASELINE_WIDTHS * width);
  Event event = { samples->times + from, samples->columns[0] + from,
                  MIN (last + width, stretch->first + stretch->count) - from };

  event.baseline = ent_median (event.x - before, before + 1);
  for (gsize i = 0; i < event.count; i++)
    event.size = fmax (event.size, fabs (event.x[i] - event.baseline));
  return event;
}

static double
height (const Event *event, gsize i)
{
  return fabs (event->x[i] - event->baseline) / event->size;
}

/* When a share of the size is reached, between sample `i` and the one before. */
static double
crossing (const Event *event, gsize i, double share)
{
  double part = (share - height (event, i - 1)) / (height (event, i) - height (event, i - 1));

  return event->times[i - 1] + fmin (fmax (part, 0), 1) * (event->times[i] - event->times[i - 1]);
}

static EntOnset
time_event (const Event *event)
{
  gsize high = 1;

  while (high + 1 < event->count && height (event, high) < 2 * FLANK)
    high++;

  gsize low = high;

  while (low > 1 && height (event, low - 1) >= FLANK)
    low--;

  double period = event->times[low] - event->times[low - 1];
  double foot = crossing (event, low, FLANK);
  double rise = crossing (event, high, 2 * FLANK) - foot;

  /* A jump may have come at any moment between two samples. */
  if (height (event, high) - height (event, low - 1) > 4 * FLANK && low == high)
    return (EntOnset){ event->times[low] - period / 2, period };
  return (EntOnset){ foot - rise, period + rise };
}

/* 1 or -1 if the signal stays up or down after the event, and 0 if it comes back. */
static int
lasting_change (const Event *event)
{
  return (int) round ((event->x[event->count - 1] - event->baseline) / event->size);
}

static void
add_onsets (GArray *onsets, const EntSamples *samples, const double *changes, gsize width,
            double threshold)
{
  int held = 0;

  for (gsize first = 0; first < samples->count; first++) {
    gsize last = first;

    if (!(changes[first] > threshold))
      continue;
    for (gsize i = first; i < samples->count && samples->times[i] - samples->times[last] <=
                                                    fmax (QUIET_S, 1.5 / samples->rate);
         i++)
      last = changes[i] > threshold ? i : last;

    Event event = cut_event (samples, first, last, width);

    first = last;
    if (event.size == 0)
      continue;

    EntOnset onset = time_event (&event);
    gboolean ends_pulse = held != 0 && lasting_change (&event) == -held;

    held = ends_pulse ? 0 : lasting_change (&event);
    if (!ends_pulse)
      g_array_append_val (onsets, onset);
  }
}

GArray *
ent_find_onsets (const EntSamples *samples, GCancellable *cancellable, GError **error)
{
  g_autoptr (GArray) onsets = g_array_new (FALSE, FALSE, sizeof (EntOnset));

  /* A slow edge in a noisy signal only shows in means of several samples. */
  for (gsize width = 1; onsets->len == 0 && 2 * width < samples->count &&
                        (double) width <= fmax (1, LONGEST_WIDTH_S * samples->rate);
       width *= 2) {
    if (g_cancellable_set_error_if_cancelled (cancellable, error))
      return NULL;

    g_autofree double *changes = measure_changes (samples, width);
    double usual = ent_quantile (changes, samples->count, USUAL_QUANTILE);
    double largest = ent_quantile (changes, samples->count, 1);

    if (largest > CLEAR * usual)
      add_onsets (onsets, samples, changes, width,
                  fmax (LEAST_SHARE * largest, ABOVE_NOISE * usual));
  }
  return g_steal_pointer (&onsets);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A lobe is a run of inward flow. Ripple, noise and failed efforts make lobes too, but they move
 * little air. So the hysteresis here is one of volume. */

#include "analysis/cycles.h"

#include <math.h>

#include "dsp/filter.h"
#include "dsp/peaks.h"
#include "dsp/stats.h"

#define NOISE_HZ 10.0
#define EDGE                                                                                       \
  0.08 /* of the RMS flow: a lobe ends below this, even in a pause that is not at zero             \
        */
#define NEIGHBOURHOOD_S 15.0

#define LEAST_PEAK 0.15 /* of the usual peak flow: less is a leak, however long it lasts */

/* Shares of the usual inspired volume. */
#define LEAST_VOLUME 0.15
#define LEAST_EXPIRED                                                                              \
  0.08                     /* with less breathed out in between, two lobes are one inspiration … \
                            */
#define STACKED_VOLUME 0.6 /* … unless both are this large: a ventilator's double trigger */
#define APNOEA_VOLUME 0.2  /* the usual volume nearby is never taken as less than this overall */

/* The flank of a lobe is the line through these shares of its peak flow. */
#define FLANK_LOW 0.15
#define FLANK_HIGH 0.35

typedef struct {
  gsize first;
  gsize last;
  double volume;
  double peak;
  double usual; /* the volume and the peak flow of the breaths around it */
  double usual_peak;
} Lobe;

static GArray *
find_lobes (const double *flow, const double *sums, gsize count)
{
  GArray *lobes = g_array_new (FALSE, FALSE, sizeof (Lobe));
  double edge = EDGE * ent_sample_sd (flow, count);

  for (gsize i = 0; i < count; i++) {
    Lobe lobe = { .first = i };

    if (flow[i] <= edge)
      continue;
    while (i + 1 < count && flow[i + 1] > edge)
      i++;
    lobe.last = i;
    lobe.volume = sums[i + 1] - sums[lobe.first];
    lobe.peak = flow[ent_highest (flow, lobe.first, lobe.last)];
    g_array_append_val (lobes, lobe);
  }
  return lobes;
}

/* The median by volume: half the air moves in lobes up to this size, however many specks of noise
 * there are. */
static double
usual_volume (const Lobe *lobes, guint count)
{
  g_autoptr (GArray) volumes = ent_numbers_new ();
  double remaining = 0;

  for (guint i = 0; i < count; i++) {
    ent_numbers_add (volumes, lobes[i].volume);
    remaining += lobes[i].volume / 2;
  }
  ent_numbers_sort (volumes);
  for (guint i = 0; i < count; i++) {
    remaining -= ent_numbers (volumes)[i];
    if (remaining <= 0)
      return ent_numbers (volumes)[i];
  }
  return 0;
}

static double
highest_peak (const Lobe *lobes, guint count)
{
  double peak = 0;

  for (guint i = 0; i < count; i++)
    peak = fmax (peak, lobes[i].peak);
  return peak;
}

/* Takes the smaller of the volumes before and after each lobe, so that neither one sigh nor the
 * start of exercise hides the quiet breaths next to it. */
static void
set_usual_volumes (Lobe *lobes, guint count, double rate)
{
  double overall = usual_volume (lobes, count);
  gsize reach = (gsize) (NEIGHBOURHOOD_S * rate);

  for (guint i = 0, first = 0, end = 0; i < count; i++) {
    while (lobes[first].first + reach < lobes[i].first)
      first++;
    while (end < count && lobes[end].first <= lobes[i].first + reach)
      end++;

    double before = usual_volume (lobes + first, i + 1 - first);
    double after = usual_volume (lobes + i, end - i);
    gboolean inside = first > 0 && end < count;

    lobes[i].usual = fmax (inside ? fmin (before, after) : fmin (fmax (before, after), overall),
                           APNOEA_VOLUME * overall);
    lobes[i].usual_peak =
        fmin (highest_peak (lobes + first, i + 1 - first), highest_peak (lobes + i, end - i));
  }
}

static GArray *
join_lobes (const GArray *lobes, const double *sums, gsize count)
{
  GArray *joined = g_array_new (FALSE, FALSE, sizeof (Lobe));

  for (guint i = 0; i < lobes->len; i++) {
    Lobe lobe = g_array_index (lobes, Lobe, i);
    Lobe *previous = joined->len > 0 ? &g_array_index (joined, Lobe, joined->len - 1) : NULL;
    /* The end of the signal may cut an inspiration short. */
    double least = lobe.last + 1 == count ? LEAST_VOLUME / 4 : LEAST_VOLUME;

    if (lobe.volume < least * lobe.usual || lobe.peak < LEAST_PEAK * lobe.usual_peak)
      continue;
    if (previous && sums[previous->last + 1] - sums[lobe.first] < LEAST_EXPIRED * lobe.usual &&
        lobe.first - previous->last < previous->last - previous->first + lobe.last - lobe.first &&
        fmin (previous->volume, lobe.volume) < STACKED_VOLUME * lobe.usual) {
      previous->last = lobe.last;
      previous->volume += lobe.volume;
    } else {
      g_array_append_val (joined, lobe);
    }
  }
  return joined;
}

/* Going from `from` by `step`, where the flow first falls to `level`; NaN if not by `limit`. */
static double
crossing (const double *flow, gssize from, gssize limit, gssize step, double level)
{
  for (gssize i = from; i != limit; i += step)
    if (flow[i + step] <= level)
      return (double) i +
             (double) step * CLAMP ((flow[i] - level) / (flow[i] - flow[i + step] + DBL_MIN), 0, 1);
  return NAN;
}

/* Where the flow leaves zero. After a pause, or a patient's effort before a ventilator answers, the
 * last crossing is far from the rise, and the foot of the flank stands in for it. */
static double
onset (const double *flow, const Lobe *lobe, gsize limit)
{
  double peak = lobe->peak;
  gsize risen = lobe->first;

  while (flow[risen] < FLANK_HIGH * peak)
    risen++;

  double high = crossing (flow, (gssize) risen, (gssize) limit, -1, FLANK_HIGH * peak);
  double low = crossing (flow, (gssize) risen, (gssize) limit, -1, FLANK_LOW * peak);
  double zero = crossing (flow, (gssize) risen, (gssize) limit, -1, 0);
  double run = (high - low) * FLANK_LOW / (FLANK_HIGH - FLANK_LOW);

  if (isnan (low))
    return lobe->first > 0 ? (double) lobe->first : NAN;
  return zero >= low - 2 * run - 1 ? zero : fmax (low - run, (double) limit);
}

static GArray *
inspirations_at (const EntWave *smooth, const GArray *found)
{
  GArray *inspirations = g_array_new (FALSE, FALSE, sizeof (EntInspiration));
  const Lobe *lobes = (const Lobe *) found->data;
  double previous_peak = 0;

  for (guint k = 0; k < found->len; k++) {
    gsize last = lobes[k].last;
    gsize limit = k + 1 < found->len ? lobes[k + 1].first - 1 : smooth->count - 1;
    double start = onset (smooth->values, &lobes[k], (gsize) ceil (previous_peak));
    double peak = crossing (smooth->values, (gssize) last, (gssize) limit, 1, 0);

    /* With an offset or a leak, flow may never turn outward. */
    if (!(peak - (double) last < (double) (last - lobes[k].first)))
      peak = (double) last;
    previous_peak = peak;

    EntInspiration inspiration = { start / smooth->rate,
                                   last + 1 < smooth->count ? peak / smooth->rate : NAN };

    if (!isnan (start))
      g_array_append_val (inspirations, inspiration);
  }
  return inspirations;
}

GArray *
ent_find_flow_inspirations (const EntWave *wave)
{
  g_autofree double *flow = ent_band_pass (wave->values, wave->count, 2, 0, NOISE_HZ, wave->rate);
  g_autofree double *sums = ent_running_sums (flow, wave->count);
  g_autoptr (GArray) lobes = find_lobes (flow, sums, wave->count);

  set_usual_volumes ((Lobe *) lobes->data, lobes->len, wave->rate);

  g_autoptr (GArray) joined = join_lobes (lobes, sums, wave->count);

  return inspirations_at (&(EntWave){ flow, wave->count, wave->rate }, joined);
}

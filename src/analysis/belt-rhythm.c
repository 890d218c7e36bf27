/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/belt-rhythm.h"

#include "core/units.h"
#include "dsp/resample.h"
#include "dsp/stats.h"

/* A signal that stays within the width of the hysteresis for this long is still. */
#define STILL_S 5.0
/* Any change of level can win or lose an edge at the ends. */
#define CHANCE_FALLS 1

static GArray *
gather_values (const EntSamples *samples)
{
  GArray *values = ent_numbers_new ();

  for (guint s = 0; s < samples->stretches->len; s++) {
    const EntStretch *stretch = &g_array_index (samples->stretches, EntStretch, s);

    g_array_append_vals (values, samples->columns[0] + stretch->first, stretch->count);
  }
  return values;
}

static void
gather_moving (const EntSamples *samples, const EntStretch *stretch, double width, GArray *values)
{
  const double *x = samples->columns[0];
  gsize end = stretch->first + stretch->count;

  for (gsize first = stretch->first, next; first < end; first = next) {
    double low = x[first];
    double high = x[first];

    for (next = first + 1; next < end; next++) {
      low = fmin (low, x[next]);
      high = fmax (high, x[next]);
      if (high - low > width)
        break;
    }
    if (samples->times[next - 1] - samples->times[first] < STILL_S)
      g_array_append_vals (values, x + first, next - first);
  }
}

double
ent_belt_hysteresis (const EntSamples *samples, const char *unit, double mm)
{
  double factor = ent_unit_factor ("mm", unit);

  if (!isnan (factor))
    return mm * factor;

  g_autoptr (GArray) values = gather_values (samples);

  return ENT_BELT_HYSTERESIS_SHARE * (ent_quantile (ent_numbers (values), values->len, 0.95) -
                                      ent_quantile (ent_numbers (values), values->len, 0.05));
}

static void
add_span (GArray *spans, double start, double end)
{
  EntSpan span = { start, end };

  g_array_append_val (spans, span);
}

static void
square_stretch (EntBeltRhythm *rhythm, const EntSamples *samples, const EntStretch *stretch,
                double hysteresis)
{
  const double *times = samples->times;
  const double *x = samples->columns[0];
  double lull_start = stretch->span.start;
  double last_fall = NAN;
  int state = 0; /* until the signal first leaves the band */

  for (gsize i = stretch->first; i < stretch->first + stretch->count; i++) {
    int side = (x[i] > rhythm->level + hysteresis) - (x[i] < rhythm->level - hysteresis);

    if (side == 0 || side == state)
      continue;
    if (i > stretch->first) {
      double share = (rhythm->level + side * hysteresis - x[i - 1]) / (x[i] - x[i - 1]);
      double edge = times[i - 1] + share * (times[i] - times[i - 1]);

      add_span (rhythm->lulls, lull_start, edge);
      rhythm->last_edge = lull_start = edge;
    }
    if (state > 0) {
      if (!isnan (last_fall))
        add_span (rhythm->periods, last_fall, lull_start);
      last_fall = lull_start;
      ent_numbers_add (rhythm->falls, last_fall);
    }
    state = side;
  }
  add_span (rhythm->lulls, lull_start, stretch->span.end);
}

static void
square (EntBeltRhythm *rhythm, const EntSamples *samples, const GArray *values, double hysteresis)
{
  *rhythm = (EntBeltRhythm){
    .level = ent_median (ent_numbers (values), values->len),
    .falls = ent_numbers_new (),
    .periods = g_array_new (FALSE, FALSE, sizeof (EntSpan)),
    .lulls = g_array_new (FALSE, FALSE, sizeof (EntSpan)),
    .last_edge = NAN,
  };
  for (guint s = 0; s < samples->stretches->len; s++)
    square_stretch (rhythm, samples, &g_array_index (samples->stretches, EntStretch, s),
                    hysteresis);
}

/* A long pause draws the median to where the chest rests, and no breath swings past that. */
static gboolean
finds_more (const EntBeltRhythm *other, const EntBeltRhythm *plain)
{
  return other->falls->len > plain->falls->len + CHANCE_FALLS ||
         (plain->falls->len == 0 && other->lulls->len > plain->lulls->len);
}

void
ent_belt_rhythm_find (EntBeltRhythm *rhythm, const EntSamples *samples, double hysteresis)
{
  g_autoptr (GArray) all = gather_values (samples);
  g_autoptr (GArray) moving = ent_numbers_new ();
  EntBeltRhythm other;

  square (rhythm, samples, all, hysteresis);
  for (guint s = 0; s < samples->stretches->len; s++)
    gather_moving (samples, &g_array_index (samples->stretches, EntStretch, s), 2 * hysteresis,
                   moving);
  if (moving->len == 0 || moving->len == all->len)
    return;
  square (&other, samples, moving, hysteresis);
  if (finds_more (&other, rhythm)) {
    ent_belt_rhythm_clear (rhythm);
    *rhythm = other;
    rhythm->skips_stillness = TRUE;
  } else {
    ent_belt_rhythm_clear (&other);
  }
}

gboolean
ent_belt_breathes_within (const EntSamples *samples, EntSpan span, double hysteresis)
{
  gsize first = ent_count_below (samples->times, samples->count, span.start);
  gsize end = ent_count_below (samples->times, samples->count, span.end);
  g_autoptr (GArray) stretches = g_array_new (FALSE, FALSE, sizeof (EntStretch));
  g_auto (EntBeltRhythm) rhythm = { 0 };
  EntSamples part = *samples;

  if (end == first)
    return FALSE;
  part.stretches = g_array_append_vals (stretches, &(EntStretch){ first, end - first, span }, 1);
  ent_belt_rhythm_find (&rhythm, &part, hysteresis);
  for (guint i = 0; i < rhythm.lulls->len; i++)
    if (ent_belt_span_length (rhythm.lulls, i) > (span.end - span.start) / 2)
      return FALSE;
  return rhythm.periods->len > 0;
}

void
ent_belt_rhythm_clear (EntBeltRhythm *rhythm)
{
  g_clear_pointer (&rhythm->falls, g_array_unref);
  g_clear_pointer (&rhythm->periods, g_array_unref);
  g_clear_pointer (&rhythm->lulls, g_array_unref);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/trials.h"
#include "dsp/resample.h"
#include "dsp/stats.h"

#define POINTS 51
#define MOST_NAMED 8 /* beyond this, colours repeat and a legend is no help */

enum {
  MEAN_BREATH,
  BREATH_SHAPE,
  STRIDE_FLOW
};

static const struct {
  const char *key;
  const char *title;
  const char *x_label;
  const char *y_label;
  const char *caption;
} kinds[] = {
  { "mean_breath", N_ ("Mean breath"), N_ ("Breath (%)"), N_ ("Flow (L/min)"),
    N_ ("The whole breaths of the trials, from the start of inspiration.") },
  { "breath_shape", N_ ("Shape of the mean breath"), N_ ("Breath (%)"), N_ ("Share of the swing"),
    N_ ("The whole breaths of the trials, each scaled to its own swing.") },
  { "stride_flow", N_ ("Flow over the stride"), N_ ("Stride (%)"), N_ ("Flow (L/min)"),
    N_ ("From a contact of the reference sensor, over whole breaths. What does not repeat with "
        "every stride averages out.") },
};

typedef struct {
  double sums[POINTS];
  double counts[POINTS];
} Curve;

static double
share_at (guint point)
{
  return point / (POINTS - 1.0);
}

static double
signal_at (const EntBreathing *breathing, double time)
{
  const EntSamples *samples = &breathing->samples;

  return ent_interpolate (samples->times, samples->columns[0], samples->count, time);
}

static void
add_breath (Curve *curve, const EntBreathing *breathing, const EntBreath *breath)
{
  double values[POINTS];

  for (guint p = 0; p < POINTS; p++)
    values[p] = signal_at (breathing, breath->start + share_at (p) * (breath->end - breath->start));

  double low = breathing->has_volumes ? 0 : ent_quantile (values, POINTS, 0);
  double swing = breathing->has_volumes ? 1 : ent_quantile (values, POINTS, 1) - low;

  for (guint p = 0; p < POINTS && swing > 0; p++) {
    curve->sums[p] += (values[p] - low) / swing;
    curve->counts[p]++;
  }
}

static void
add_strides (Curve *curve, const EntTrialSignals *signals, const EntBreath *breath)
{
  const EntBout *bout = ent_bout_at (signals->stride_bouts, breath->peak);

  if (!bout || breath->start < ent_numbers (bout->times)[0] ||
      breath->end > ent_numbers (bout->times)[bout->times->len - 1])
    return;

  double first = ent_bout_strides_at (bout, breath->start);
  double last = ent_bout_strides_at (bout, breath->end);

  for (guint p = 0; p < POINTS; p++) {
    for (int stride = (int) ceil (first - share_at (p)); stride + share_at (p) < last; stride++) {
      double time = ent_interpolate (ent_numbers (bout->strides), ent_numbers (bout->times),
                                     bout->times->len, stride + share_at (p));

      curve->sums[p] += signal_at (signals->breathing, time);
      curve->counts[p]++;
    }
  }
}

/* Returns the mean number of cycles behind each point. */
static double
take_means (const Curve *curve, double *means)
{
  for (guint p = 0; p < POINTS; p++)
    means[p] = curve->counts[p] > 0 ? curve->sums[p] / curve->counts[p] : NAN;
  return ent_mean (curve->counts, POINTS);
}

static void
store (EntItem *curves, guint kind, const Curve *curve)
{
  double means[POINTS];
  double cycles = take_means (curve, means);

  if (cycles < 1)
    return;

  EntItem *group = ent_item_add_group (curves, kinds[kind].key, _ (kinds[kind].title));
  ent_item_add_number (group, "cycles", _ ("Cycles"), NULL, 0, cycles);
  ent_item_add_series (group, "mean", means, POINTS);
}

void
ent_trials_add_curves (const EntTrialSignals *signals, EntResult *result)
{
  const EntBreathing *breathing = signals->breathing;
  EntItem *curves = ent_item_add_group (result->values, "curves", _ ("Curves"));
  Curve over_breath = { { 0 } };
  Curve over_stride = { { 0 } };

  curves->show = ENT_SHOW_DATA;
  if (!breathing)
    return;
  for (guint i = 0; i < breathing->breaths->len; i++) {
    const EntBreath *breath = &g_array_index (breathing->breaths, EntBreath, i);

    if (!ent_trials_hold (signals, (EntSpan){ breath->start, breath->end }))
      continue;
    add_breath (&over_breath, breathing, breath);
    if (breathing->has_volumes)
      add_strides (&over_stride, signals, breath);
  }
  store (curves, breathing->has_volumes ? MEAN_BREATH : BREATH_SHAPE, &over_breath);
  store (curves, STRIDE_FLOW, &over_stride);
}

static gboolean
pool_curve (const EntParticipant *subject, guint kind, double *means)
{
  Curve curve = { { 0 } };

  for (guint m = 0; m < subject->members->len; m++) {
    const EntMember *member = subject->members->pdata[m];
    const EntItem *group =
        ent_item_find (ent_item_find (member->result->values, "curves"), kinds[kind].key);

    for (guint p = 0; group && p < POINTS; p++) {
      double cycles = ent_item_find (group, "cycles")->number;

      curve.sums[p] += cycles * ent_numbers (ent_item_find (group, "mean")->series)[p];
      curve.counts[p] += cycles;
    }
  }
  return take_means (&curve, means) > 0;
}

void
ent_trials_plot_curves (const GPtrArray *subjects, EntResult *result)
{
  double percents[POINTS];
  double means[POINTS];

  for (guint p = 0; p < POINTS; p++)
    percents[p] = 100 * share_at (p);
  for (guint kind = 0; kind < G_N_ELEMENTS (kinds); kind++) {
    EntChart *chart = NULL;

    for (guint s = 0; s < subjects->len; s++) {
      const EntParticipant *subject = subjects->pdata[s];

      if (!pool_curve (subject, kind, means))
        continue;
      if (!chart) {
        chart = ent_result_add_chart (result, ENT_CHART_XY, _ (kinds[kind].title));
        ent_chart_label_axes (chart, _ (kinds[kind].x_label), _ (kinds[kind].y_label));
        chart->caption = g_strdup (_ (kinds[kind].caption));
        chart->x.min = 0;
        chart->x.max = 100;
      }
      ent_chart_add_series (chart, ENT_SERIES_LINE,
                            subjects->len <= MOST_NAMED ? subject->name : NULL, percents, means,
                            POINTS);
    }
  }
}

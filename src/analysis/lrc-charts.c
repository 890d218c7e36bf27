/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/lrc-charts.h"

#include <glib/gi18n-lib.h>

#include "analysis/plots.h"
#include "dsp/stats.h"

#define PHASE_BINS 20

static double
phase_at (const EntPacedBreath *breath, double time, int cycles_per_stride)
{
  double cycles = cycles_per_stride * ent_bout_strides_at (breath->bout, time);

  return cycles - floor (cycles);
}

static void
plot_ratios (EntResult *result, guint n_breaths, const EntCoupling *coupling)
{
  EntChart *chart = ent_result_add_chart (result, ENT_CHART_XY, _ ("Breaths at each ratio"));
  double places[ENT_N_RATIOS + 1];
  double shares[ENT_N_RATIOS + 1];

  chart->x.categories = g_new0 (char *, ENT_N_RATIOS + 2);
  for (guint r = 0; r <= ENT_N_RATIOS; r++) {
    chart->x.categories[r] = g_strdup (r < ENT_N_RATIOS ? ent_ratios[r].name : _ ("other"));
    places[r] = r;
    shares[r] = 100.0 * coupling->counts[r] / n_breaths;
  }
  chart->caption = g_strdup (_ ("Each breath counts towards the simple ratio that is nearest."));
  ent_chart_label_axes (chart, _ ("Strides : breaths"), _ ("Breaths (%)"));
  ent_chart_add_series (chart, ENT_SERIES_BARS, NULL, places, shares, ENT_N_RATIOS + 1);
}

static void
plot_phases (EntResult *result, const GArray *breaths, const EntCoupling *coupling,
             const EntStepTrack *reference)
{
  gboolean in_stride = coupling->cycles_per_stride == 1;
  EntChart *chart = ent_result_add_chart (result, ENT_CHART_POLAR,
                                          in_stride ? _ ("Start of inspiration in the stride")
                                                    : _ ("Start of inspiration in the step"));
  double centres[PHASE_BINS];
  double counts[PHASE_BINS] = { 0 };
  double highest = 0;

  for (guint i = 0; i < breaths->len; i++) {
    const EntPacedBreath *breath = &g_array_index (breaths, EntPacedBreath, i);

    counts[(guint) (PHASE_BINS * phase_at (breath, breath->start, coupling->cycles_per_stride)) %
           PHASE_BINS]++;
  }
  for (guint b = 0; b < PHASE_BINS; b++) {
    centres[b] = (b + 0.5) / PHASE_BINS;
    highest = fmax (highest, counts[b]);
  }
  chart->caption = g_strdup_printf (
      _ ("The top is a contact of “%s”. The arrow is the mean phase, and is as long as the longest "
         "bar when locking is complete."),
      reference->sensor->label);
  ent_chart_label_axes (chart, _ ("Phase"), _ ("Breaths"));
  ent_chart_add_series (chart, ENT_SERIES_BARS, NULL, centres, counts, PHASE_BINS);
  ent_chart_add_series (chart, ENT_SERIES_LEVEL, NULL, &coupling->phase,
                        &(double){ coupling->locking * highest }, 1);
}

static void
plot_ratio_course (EntResult *result, const GArray *breaths, const EntCoupling *coupling)
{
  EntChart *chart = ent_plot_time_course (result, _ ("Ratio over time"), _ ("Strides per breath"));
  g_autofree double *times = g_new (double, breaths->len);
  g_autofree double *strides = g_new (double, breaths->len);

  for (guint i = 0; i < breaths->len; i++) {
    const EntPacedBreath *breath = &g_array_index (breaths, EntPacedBreath, i);

    times[i] = breath->start;
    strides[i] = ent_bout_strides_at (breath->bout, breath->end) -
                 ent_bout_strides_at (breath->bout, breath->start);
  }
  /* Wide enough to hold the neighbouring ratios, or steady breathing would look scattered. */
  chart->y.min = fmax (0, floor (2 * ent_quantile (strides, breaths->len, 0) - 0.5) / 2);
  chart->y.max = ceil (2 * ent_quantile (strides, breaths->len, 1) + 0.5) / 2;
  ent_chart_add_series (chart, ENT_SERIES_POINTS, _ ("Breath"), times, strides, breaths->len);
  if (coupling->dominant < ENT_N_RATIOS) {
    const EntRatio *ratio = &ent_ratios[coupling->dominant];

    ent_chart_add_series (chart, ENT_SERIES_LEVEL, ratio->name, times,
                          &(double){ (double) ratio->strides / ratio->breaths }, 1);
  }
}

static void
plot_synchrogram (EntResult *result, const GArray *breaths, const EntStepTrack *reference)
{
  int cycles = reference->site == ENT_SITE_TRUNK ? 2 : 1;
  EntChart *chart = ent_plot_time_course (
      result, _ ("Synchrogram"), cycles == 1 ? _ ("Phase in the stride") : _ ("Phase in the step"));
  g_autofree double *times = g_new (double, breaths->len);
  g_autofree double *phases = g_new (double, breaths->len);

  for (guint expiration = 0; expiration < 2; expiration++) {
    for (guint i = 0; i < breaths->len; i++) {
      const EntPacedBreath *breath = &g_array_index (breaths, EntPacedBreath, i);

      times[i] = expiration ? breath->peak : breath->start;
      phases[i] = phase_at (breath, times[i], cycles);
    }
    ent_chart_add_series (chart, ENT_SERIES_POINTS,
                          expiration ? _ ("Start of expiration") : _ ("Start of inspiration"),
                          times, phases, breaths->len);
  }
  chart->y.min = 0;
  chart->y.max = 1;
  chart->caption = g_strdup (_ ("Level rows of points mean locking. Slopes and scatter mean that "
                                "breathing drifts against the steps."));
}

void
ent_plot_coupling (EntResult *result, const GArray *breaths, const EntCoupling *coupling,
                   const EntStepTrack *reference)
{
  plot_ratios (result, breaths->len, coupling);
  plot_phases (result, breaths, coupling, reference);
  plot_ratio_course (result, breaths, coupling);
  plot_synchrogram (result, breaths, reference);
}

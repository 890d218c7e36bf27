/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/fatigue/trend.h"

#include <glib/gi18n-lib.h>

#include "dsp/resample.h"
#include "dsp/stats.h"

#define FEWEST_POINTS 3
/* A window may overhang a span by this share of its length, as marks fall between samples. */
#define OVERHANG 0.01

const EntMeasureName ent_muscle_measures[ENT_N_MUSCLE_MEASURES] = {
  [ENT_MUSCLE_ARV] = { "arv", N_ ("ARV") },
  [ENT_MUSCLE_RMS] = { "rms", N_ ("RMS") },
  [ENT_MUSCLE_MEAN_HZ] = { "mean_hz", N_ ("Mean frequency"), TRUE },
  [ENT_MUSCLE_MEDIAN_HZ] = { "median_hz", N_ ("Median frequency"), TRUE },
};

static const char *const phase_labels[ENT_N_FATIGUE_PHASES] = { "Before", "Loaded", "After" };

const char *
ent_fatigue_phase_label (EntFatiguePhase phase)
{
  return phase_labels[phase];
}

EntFatiguePhase
ent_fatigue_phase_of (const char *label)
{
  EntFatiguePhase phase = 0;

  while (phase < ENT_N_FATIGUE_PHASES && g_ascii_strcasecmp (label, phase_labels[phase]) != 0)
    phase++;
  return phase;
}

guint
ent_muscle_windows_within (const EntMuscle *muscle, EntSpan span, guint *first)
{
  double slack = OVERHANG * muscle->method.window;
  guint end = 0;

  *first = 0;
  while (*first < muscle->windows->len &&
         !(ent_muscle_window (muscle, *first)->span.start >= span.start - slack))
    ++*first;
  end = *first;
  while (end < muscle->windows->len &&
         ent_muscle_window (muscle, end)->span.end <= span.end + slack)
    end++;
  return end - *first;
}

EntTrend
ent_muscle_trend (const EntMuscle *muscle, EntMuscleMeasure measure, EntSpan span)
{
  EntTrend trend = { ent_numbers_new (), ent_numbers_new (), NAN };
  guint first = 0;
  guint count = ent_muscle_windows_within (muscle, span, &first);

  for (guint w = first; w < first + count; w++) {
    const EntMuscleWindow *window = ent_muscle_window (muscle, w);

    if (!window->active)
      continue;
    if (trend.values->len == 0)
      trend.first = window->of[measure];
    ent_numbers_add (trend.times, ent_window_time (window));
    ent_numbers_add (trend.values, window->of[measure]);
    ent_line_add (&trend.line, ent_window_time (window), window->of[measure]);
  }
  return trend;
}

void
ent_trend_clear (EntTrend *trend)
{
  g_clear_pointer (&trend->times, g_array_unref);
  g_clear_pointer (&trend->values, g_array_unref);
}

double
ent_trend_slope (const EntTrend *trend)
{
  return trend->line.count < FEWEST_POINTS ? NAN : ent_line_slope (&trend->line) / trend->first;
}

double
ent_line_correlation (const EntLine *line)
{
  return line->count < FEWEST_POINTS ? NAN : line->xy / sqrt (line->xx * line->yy);
}

double
ent_trend_r2 (const EntTrend *trend)
{
  return pow (ent_line_correlation (&trend->line), 2);
}

void
ent_trend_curve (const EntTrend *trend, double curve[ENT_CURVE_POINTS])
{
  const double *times = ent_numbers (trend->times);
  guint count = trend->times->len;

  for (guint p = 0; p < ENT_CURVE_POINTS; p++) {
    double at =
        count < 2 ? NAN : times[0] + (times[count - 1] - times[0]) * p / (ENT_CURVE_POINTS - 1);

    curve[p] = count < 2 ? NAN
                         : 100 * ent_interpolate (times, ent_numbers (trend->values), count, at) /
                               trend->first;
  }
}

EntLine
ent_muscles_pair (const EntMuscle *a, const EntMuscle *b, EntMuscleMeasure measure, EntSpan span)
{
  EntLine line = { 0 };
  guint first = 0;
  guint count = ent_muscle_windows_within (a, span, &first);

  for (guint w = first, other = 0; w < first + count; w++) {
    const EntMuscleWindow *window = ent_muscle_window (a, w);
    double time = ent_window_time (window);

    while (other < b->windows->len && ent_muscle_window (b, other)->span.end <= time)
      other++;
    if (other == b->windows->len)
      break;

    const EntMuscleWindow *partner = ent_muscle_window (b, other);
    if (window->active && partner->active && partner->span.start <= time)
      ent_line_add (&line, window->of[measure], partner->of[measure]);
  }
  return line;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/fatigue/parts.h"

#define AMPLITUDE_DIGITS 4
#define MOST_DECIMALS 9

static const struct {
  const char *key;
  const char *warning; /* the muscle, the windows left out, all windows, the first one's time */
} faults[ENT_WINDOW_SOUND] = {
  [ENT_WINDOW_GAP] = { "gap", N_ ("“%s” has a gap in %u of its %u windows, first at %.1f s. They "
                                  "are left out.") },
  [ENT_WINDOW_EXCLUDED] = { "excluded", N_ ("“%s” touches an excluded span in %u of its %u "
                                            "windows, first at %.1f s. They are left out.") },
  [ENT_WINDOW_DROP_OUT] = { "drop_out", N_ ("“%s” has a drop-out (exact zeros, or a flat line) in "
                                            "%u of its %u windows, first at %.1f s. They are left "
                                            "out.") },
  [ENT_WINDOW_CLIPPED] = { "clipped", N_ ("“%s” is clipped in %u of its %u windows, first at %.1f "
                                          "s. They are left out. Lower the sensor’s gain.") },
};

const char *
ent_measure_unit (const EntMuscle *muscle, EntMuscleMeasure measure)
{
  const char *unit = ent_input_channel (muscle->input)->unit;

  return ent_muscle_measures[measure].is_frequency ? "Hz" : *unit ? g_intern_string (unit) : NULL;
}

int
ent_measure_decimals (EntMuscleMeasure measure, double typical)
{
  if (ent_muscle_measures[measure].is_frequency || !(typical > 0))
    return 1;
  return (int) CLAMP (AMPLITUDE_DIGITS - 1 - floor (log10 (typical)), 1, MOST_DECIMALS);
}

void
ent_add_measure_columns (EntItem *row, const EntMuscle *muscle, EntMuscleMeasure measure)
{
  const char *title = _ (ent_muscle_measures[measure].title);
  const char *unit = ent_measure_unit (muscle, measure);
  g_autofree char *label = unit ? g_strdup_printf ("%s (%s)", title, unit) : g_strdup (title);

  ent_item_add_text (row, "channel", _ ("Muscle"), muscle->title);
  ent_item_add_text (row, "measure", NULL, ent_muscle_measures[measure].key)->show = ENT_SHOW_DATA;
  ent_item_add_text (row, "measure_label", _ ("Measure"), label);
}

static void
add_windows (const EntMuscle *muscle, EntItem *channel)
{
  EntItem *table = ent_item_add_table (channel, "windows", _ ("Windows"));
  g_auto (EntTrend) rms = ent_muscle_trend (muscle, ENT_MUSCLE_RMS, ENT_SPAN_ALL);

  for (guint w = 0; w < muscle->windows->len; w++) {
    const EntMuscleWindow *window = ent_muscle_window (muscle, w);

    if (!window->active)
      continue;

    EntItem *row = ent_item_add_row (table);
    ent_item_add_number (row, "time_s", _ ("Middle"), "s", 1, ent_window_time (window));
    for (EntMuscleMeasure m = 0; m < ENT_N_MUSCLE_MEASURES; m++)
      ent_item_add_number (row, ent_muscle_measures[m].key, _ (ent_muscle_measures[m].title),
                           ent_measure_unit (muscle, m), ent_measure_decimals (m, rms.line.mean_y),
                           window->of[m]);
  }
  ent_item_add_number (channel, "counted_windows", _ ("Windows that count"), NULL, 0,
                       table->children->len);
}

static void
add_left_out (const EntMuscle *muscle, EntItem *channel, EntResult *result)
{
  EntItem *group = ent_item_add_group (channel, "left_out", NULL);
  guint counts[ENT_WINDOW_SOUND + 1] = { 0 };
  double first_at[ENT_WINDOW_SOUND + 1] = { 0 };
  guint inactive = 0;
  guint clipping = 0;

  for (guint w = muscle->windows->len; w-- > 0;) {
    const EntMuscleWindow *window = ent_muscle_window (muscle, w);

    counts[window->state]++;
    first_at[window->state] = window->span.start;
    inactive += window->state == ENT_WINDOW_SOUND && !window->active;
    clipping += window->active && window->clips;
  }
  if (clipping > 0)
    ent_result_warn (result,
                     _ ("“%s” touches its limits in %u of the windows that count. At most 2 %% of "
                        "their samples are clipped, so they are kept."),
                     muscle->title, clipping);
  group->show = ENT_SHOW_DATA;
  ent_item_add_number (group, "rest", NULL, NULL, 0, inactive);
  for (EntWindowState state = 0; state < ENT_WINDOW_SOUND; state++) {
    ent_item_add_number (group, faults[state].key, NULL, NULL, 0, counts[state]);
    if (counts[state] > 0)
      ent_result_warn (result, _ (faults[state].warning), muscle->title, counts[state],
                       muscle->windows->len, first_at[state]);
  }
  ent_item_add_number (channel, "all_windows", _ ("Of"), NULL, 0, muscle->windows->len);
}

static void
explain_trend (const EntFatigue *fatigue, const EntMuscle *muscle, const EntTrend *trend)
{
  if (muscle->windows->len == 0)
    ent_result_warn (fatigue->result, _ ("“%s” is shorter than one window of %g s."), muscle->title,
                     muscle->method.window);
  else if (isnan (ent_trend_slope (trend)))
    ent_result_warn (fatigue->result,
                     _ ("“%s” has no trend: that takes 3 windows that count, and it has %u."),
                     muscle->title, trend->values->len);
  else if (isnan (ent_trend_r2 (trend)))
    ent_result_warn (fatigue->result, _ ("“%s” does not vary at all, so it has no R²."),
                     muscle->title);
}

static void
add_trends (const EntFatigue *fatigue, const EntMuscle *muscle, EntItem *channel)
{
  EntItem *trends = ent_item_add_group (channel, "trends", NULL);

  trends->show = ENT_SHOW_DATA;
  for (EntMuscleMeasure m = 0; m < ENT_N_MUSCLE_MEASURES; m++) {
    g_auto (EntTrend) trend = ent_muscle_trend (muscle, m, fatigue->contraction);
    EntItem *group = ent_item_add_group (trends, ent_muscle_measures[m].key, NULL);
    double curve[ENT_CURVE_POINTS];

    ent_trend_curve (&trend, curve);
    ent_item_add_number (group, "slope_per_s", NULL, NULL, 6, ent_trend_slope (&trend));
    ent_item_add_number (group, "r2", NULL, NULL, 2, ent_trend_r2 (&trend));
    ent_item_add_number (group, "first", NULL, NULL, 4, trend.first);
    ent_item_add_number (group, "absolute_slope_per_s", NULL, NULL, 6,
                         ent_trend_slope (&trend) * trend.first);
    ent_item_add_series (group, "curve_percent", curve, ENT_CURVE_POINTS);
    explain_trend (fatigue, muscle, &trend);
  }
}

static void
add_bursts (const EntMuscle *muscle, EntItem *channel)
{
  EntItem *table = ent_item_add_table (channel, "bursts", _ ("Bursts"));

  table->show = ENT_SHOW_DATA;
  for (guint b = 0; b < muscle->bursts->len; b++) {
    EntSpan burst = g_array_index (muscle->bursts, EntSpan, b);
    EntItem *row = ent_item_add_row (table);

    ent_item_add_number (row, "start_s", _ ("Start"), "s", 2, burst.start);
    ent_item_add_number (row, "end_s", _ ("End"), "s", 2, burst.end);
  }
  ent_item_add_number (channel, "burst_count", _ ("Bursts"), NULL, 0, muscle->bursts->len);
}

void
ent_fatigue_describe (const EntFatigue *fatigue)
{
  EntItem *channels = ent_item_add_table (fatigue->result->values, "channels", _ ("Channels"));

  for (guint m = 0; m < fatigue->muscles->len; m++) {
    const EntMuscle *muscle = fatigue->muscles->pdata[m];
    EntItem *channel = ent_item_add_row (channels);

    ent_item_add_text (channel, "name", NULL, muscle->name)->show = ENT_SHOW_DATA;
    ent_item_add_text (channel, "title", _ ("Muscle"), muscle->title);
    ent_item_add_text (channel, "sensor", _ ("Sensor"),
                       muscle->method.sensor == ENT_MUSCLE_EMG ? "emg" : "mmg");
    ent_item_add_text (channel, "unit", NULL, ent_input_channel (muscle->input)->unit)->show =
        ENT_SHOW_DATA;
    ent_item_add_number (channel, "rate_hz", C_ ("of sampling", "Rate"), "Hz", 1,
                         ent_stream_rate (muscle->input.stream));
    ent_item_add_number (channel, "low_hz", _ ("Band from"), "Hz", 1, muscle->method.low);
    ent_item_add_number (channel, "high_hz", _ ("To"), "Hz", 1, muscle->method.high);
    add_windows (muscle, channel);
    add_left_out (muscle, channel, fatigue->result);
    add_trends (fatigue, muscle, channel);
    add_bursts (muscle, channel);
  }
}

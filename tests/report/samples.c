/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "samples.h"

#define N_SAMPLES 1000
#define RATE 100.0

static EntStream *
make_stream (const char *name)
{
  GPtrArray *channels = ent_channel_array_new ();
  double *times = g_new (double, N_SAMPLES);
  EntSpan gap = { 5, 5.25 };

  g_ptr_array_add (channels, ent_channel_new ("flow", "L/min", ""));
  EntStream *stream = ent_stream_new (name, "sample", channels);
  for (int i = 0; i < N_SAMPLES; i++)
    times[i] = i / RATE + (i / RATE >= gap.start ? gap.end - gap.start : 0);
  ent_stream_take_samples (stream, N_SAMPLES, times, g_new0 (double, N_SAMPLES));
  g_array_append_val (stream->gaps, gap);
  return stream;
}

EntResult *
sample_blank (const char *path)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();

  recording->path = g_strdup (path);
  ent_recording_add_stream (recording, make_stream ("mask.flow"));
  return ent_result_new ("sample", "Sample analysis", recording);
}

void
sample_add_series (EntChart *chart, EntSeriesStyle style, const char *label, gsize count,
                   double (*shape) (double))
{
  g_autofree double *x = g_new (double, count + 1);
  g_autofree double *y = g_new (double, count + 1);

  for (gsize i = 0; i < count; i++) {
    x[i] = i;
    y[i] = shape (i);
  }
  ent_chart_add_series (chart, style, label, x, y, count);
}

static double
slow_wave (double x)
{
  return x > 50000 && x < 53000 ? NAN : sin (x / 900) * (1 + x / 1e5) + 0.1 * sin (x);
}

static void
add_charts (EntResult *result)
{
  static const char *const ratios[] = { "1:1", "3:2", "2:1", "5:2", "3:1", "4:1", NULL };
  static const double phases[] = { 0.05, 0.15, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75, 0.85, 0.95 };
  static const double counts[] = { 4, 12, 30, 18, 5, 1, 0, 2, 1, 3 };
  EntChart *chart = ent_result_add_chart (result, ENT_CHART_XY, "Flow");

  chart->wide = TRUE;
  chart->caption = g_strdup ("Inspiration is upwards. The line breaks where samples were lost.");
  ent_chart_label_axes (chart, "Time (ms)", "Flow (L/s)");
  sample_add_series (chart, ENT_SERIES_LINE, "Signal", 100000, slow_wave);
  sample_add_series (chart, ENT_SERIES_LEVEL, "Threshold", 1, cos);

  chart = ent_result_add_chart (result, ENT_CHART_POLAR, "Phase of inspiration");
  ent_chart_label_axes (chart, "Phase in the stride", "Breaths");
  ent_chart_add_series (chart, ENT_SERIES_BARS, "Breaths", phases, counts, G_N_ELEMENTS (phases));
  ent_chart_add_series (chart, ENT_SERIES_LEVEL, "Mean", &(double){ 0.27 }, &(double){ 24 }, 1);

  chart = ent_result_add_chart (result, ENT_CHART_XY, "Ratios");
  chart->x.categories = g_strdupv ((GStrv) ratios);
  ent_chart_label_axes (chart, "Strides:breaths", "Share (%)");
  sample_add_series (chart, ENT_SERIES_BARS, NULL, G_N_ELEMENTS (ratios) - 1, exp2);

  chart = ent_result_add_chart (result, ENT_CHART_XY, "Stride time");
  ent_chart_label_axes (chart, "Stride", "Change (ms)");
  sample_add_series (chart, ENT_SERIES_POINTS, "Left", 40, sin);
  sample_add_series (chart, ENT_SERIES_POINTS, "Right", 40, cbrt);
}

static void
add_values (EntItem *values, guint n_rows)
{
  ent_item_add_text (values, "ratio", "Ratio", "5:2")->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "cadence", "Cadence", "steps/min", 1, 161.27)->show =
      ENT_SHOW_HEADLINE;
  ent_item_add_flag (values, "coupled", "Coupled", 1)->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "steps", "Steps", NULL, 0, 4321);
  ent_item_add_number (values, "volume", "Tidal volume", "L", 2, NAN);
  ent_item_add_number (values, "hidden", "For programs", NULL, 0, 7)->show = ENT_SHOW_DATA;

  EntItem *table = ent_item_add_table (values, "breaths", "Breaths");
  for (guint i = 0; i < n_rows; i++) {
    EntItem *row = ent_item_add_row (table);

    ent_item_add_number (row, "start_s", "Start", "s", 2, 1000.25 + i);
    ent_item_add_number (row, "inspired_l", "Inspired", "L", 2, 1.5 + sin (i) / 4);
    ent_item_add_flag (row, "regular", "Regular", i % 3);
  }
}

EntResult *
sample_typical (guint n_rows)
{
  EntResult *result = sample_blank ("runs/treadmill.h5");
  EntRecording *recording = result->recording;
  GVariantDict *attributes = ent_recording_stream (recording, 0)->attributes;

  result->simulated = recording->simulated = recording->recovered = TRUE;
  recording->start_time = g_strdup ("2024-03-05T14:30:00.250+01:00");
  g_variant_dict_insert (recording->subject, "code", "s", "S07");
  g_variant_dict_insert (recording->subject, "mass_kg", "d", 68.5);
  g_variant_dict_insert (attributes, "drift_ppm", "d", -87.3);
  g_variant_dict_insert (attributes, "calibration_gain", "d", 1.0312);

  result->finding = g_strdup ("Breathing was locked to the stride at 5:2.");
  add_values (result->values, n_rows);
  add_charts (result);
  ent_item_add_number (result->parameters, "radius_s", "Radius", "s", 2, 0.3);
  g_ptr_array_add (result->methods, g_strdup ("Contacts are the peaks of the acceleration."));
  ent_result_warn (result, "The tidal volume is unknown: the sensor is not calibrated.");
  return result;
}

static void
add_awkward_row (EntItem *table, const char *name)
{
  EntItem *row = ent_item_add_row (table);

  ent_item_add_text (row, "name", "Name", name);
  for (int i = 0; i < 30; i++) {
    g_autofree char *key = g_strdup_printf ("column%02d", i);

    ent_item_add_number (row, g_intern_string (key), g_intern_string (key), "mV", 1, 700 + i);
  }
  ent_item_add_number (ent_item_add_group (row, "trend", "Trend"), "r2", "Fit", NULL, 2, 0.93);
  ent_item_add_number (ent_item_add_row (ent_item_add_table (row, "windows", "Windows")), "rms",
                       "RMS", "mV", 3, 0.125);
}

EntResult *
sample_awkward (void)
{
  g_autofree char *word = g_strnfill (3000, 'w');
  g_autofree char *essay = g_strnfill (12000, 'e');
  EntResult *result = sample_blank ("\xff\"\\\n\x1b[31m<i>.csv");
  EntItem *table = ent_item_add_table (result->values, "channels", "Channels");
  EntChart *chart = ent_result_add_chart (result, ENT_CHART_XY, word);

  result->finding = g_strdup (SAMPLE_MARKUP " " SAMPLE_NON_LATIN " שלום");
  g_variant_dict_insert (result->recording->subject, "code", "s", word);
  ent_item_add_text (result->values, "long", "Long", word)->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (result->values, "huge", "Huge", NULL, 1, 1e300);
  add_awkward_row (table, SAMPLE_MARKUP);
  add_awkward_row (table, word);
  chart->caption = g_strdup (word);
  ent_chart_label_axes (chart, word, word);
  for (int i = 0; i < 20; i++)
    sample_add_series (chart, ENT_SERIES_POINTS, i == 3 ? word : SAMPLE_MARKUP, 3 + i, sqrt);
  ent_result_add_chart (result, ENT_CHART_POLAR, "Empty");
  ent_result_warn (result, "%s the end of the essay", essay);
  return result;
}

static void
fill_exercise_chart (EntChart *chart)
{
  ent_chart_label_axes (chart, "Time (min)", "Uptake (L/min)");
  chart->y2.label = g_strdup ("Heart rate (1/min)");
  sample_add_series (chart, ENT_SERIES_LINE, "Uptake", 20, sqrt);
  ent_chart_add_series (chart, ENT_SERIES_POINTS, "Heart rate", (double[]){ 1, 6, 11, 17 },
                        (double[]){ 70, 110, 150, 185 }, 4)
      ->right = TRUE;
  ent_chart_add_rule (chart, 9, "VT1", "vt1");
  ent_chart_add_rule (chart, 13, "VT2", "vt2");
  ent_chart_add_shade (chart, 0, 2, "Rest");
  ent_chart_add_shade (chart, 2, 6, "Warm-up");
}

static void
add_spectrogram (EntResult *result)
{
  EntChart *chart = ent_result_add_chart (result, ENT_CHART_XY, "Spectrogram");
  g_autofree double *values = g_new (double, 120 * 50);

  for (int time = 0; time < 120; time++)
    for (int bin = 0; bin < 50; bin++)
      values[time * 50 + bin] = time / 4 == 20 ? NAN : -fabs (bin - 20 + time / 12.0) + sin (time);
  chart->wide = TRUE;
  ent_chart_label_axes (chart, "Time (s)", "Frequency (Hz)");
  ent_chart_set_heat_map (chart, &(EntHeatMap){ 0, 60, 0, 250, 120, 50, values }, "Power (dB)");
  ent_chart_add_series (chart, ENT_SERIES_LINE, "Median", (double[]){ 0, 60 },
                        (double[]){ 102, 52 }, 2);
}

EntResult *
sample_advanced (void)
{
  EntResult *result = ent_result_new ("study", "Sample study", NULL);
  EntChart *chart = ent_result_add_chart (result, ENT_CHART_XY, "Exercise");

  chart->wide = TRUE;
  fill_exercise_chart (chart);
  add_spectrogram (result);

  chart = ent_result_add_chart (result, ENT_CHART_XY, "Spectrum");
  chart->x.logarithmic = chart->y.logarithmic = TRUE;
  ent_chart_label_axes (chart, "Frequency (Hz)", "Power");
  sample_add_series (chart, ENT_SERIES_LINE, NULL, 12, exp);

  chart = ent_result_add_chart (result, ENT_CHART_XY, "Average");
  ent_chart_add_band (chart, "Mean ± SD", (double[]){ 0, 1, 2 }, (double[]){ 1, 3, 2 },
                      (double[]){ 0.5, 1, 0.2 }, 3);

  chart = ent_result_add_chart (result, ENT_CHART_GRID, "Nine panels");
  for (int i = 0; i < 9; i++)
    fill_exercise_chart (ent_chart_add_panel (chart, ENT_CHART_XY, "Panel"));
  return result;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/calibrate.h"
#include "dsp/stats.h"

/* Two points always lie on a line, so they cannot show that the sensor is linear. */
#define FEWEST_POINTS 3
/* mmHg. Over less than this, the noise of the readings would decide the gain. */
#define LEAST_RANGE 10.0
#define ABSURD_GAIN 2.0
/* mmHg: the SD of a pressure that is being held. */
#define STEADY 1.0
#define FEWEST_READINGS 5

const EntSettingSpec ent_manometer_options[] = {
  { "tolerance", ENT_SETTING_NUMBER, N_ ("Tolerance"),
    N_ ("How far any point may be from the manometer."), "mmHg", "3", 0.01, 100 },
  { NULL },
};

typedef struct {
  double gain;
  double offset;
  double r2;
} Correction;

/* The manometer is the exact one, so the sensor is regressed on it and the line is then inverted.
 * Subtracting the reading at zero first would shift that line and give the same correction. */
static Correction
fit (const EntPressurePoint *points, gsize count)
{
  EntPressurePoint mean = { 0, 0 };
  double xx = 0;
  double xy = 0;
  double yy = 0;

  for (gsize i = 0; i < count; i++) {
    mean.manometer += points[i].manometer / (double) count;
    mean.sensor += points[i].sensor / (double) count;
  }
  for (gsize i = 0; i < count; i++) {
    double x = points[i].manometer - mean.manometer;
    double y = points[i].sensor - mean.sensor;

    xx += x * x;
    xy += x * y;
    yy += y * y;
  }
  return (Correction){ xx / xy, mean.manometer - xx / xy * mean.sensor, xy * xy / (xx * yy) };
}

static double
largest_error (const EntPressurePoint *points, gsize count, Correction correction)
{
  double largest = NAN;

  for (gsize i = 0; i < count; i++)
    largest = fmax (largest, fabs (correction.gain * points[i].sensor + correction.offset -
                                   points[i].manometer));
  return largest;
}

static Correction
find_correction (const EntPressurePoint *points, gsize count, EntResult *result)
{
  Correction correction = fit (points, count);
  double lowest = INFINITY;
  double highest = -INFINITY;

  for (gsize i = 0; i < count; i++) {
    lowest = fmin (lowest, points[i].manometer);
    highest = fmax (highest, points[i].manometer);
  }
  if (count < FEWEST_POINTS || highest - lowest < LEAST_RANGE)
    ent_result_warn (
        result,
        _ ("The gain cannot be determined yet: it takes %d points that span at least %.0f mmHg."),
        FEWEST_POINTS, LEAST_RANGE);
  else if (!(correction.gain > 1 / ABSURD_GAIN && correction.gain < ABSURD_GAIN))
    ent_result_warn (result, _ ("No gain is offered, as the sensor does not follow the manometer. "
                                "Check the tubing, and that both read mmHg."));
  else
    return correction;
  return (Correction){ NAN, NAN, NAN };
}

static void
show_points (const EntPressurePoint *points, gsize count, Correction correction, double tolerance,
             EntResult *result)
{
  EntItem *table = ent_item_add_table (result->values, "points", _ ("Points"));
  g_autofree double *columns = g_new (double, 5 * count + 1);
  double *manometer = columns;
  double *sensor = manometer + count;
  double *line = sensor + count;
  double *before = line + count;
  double *after = before + count;

  for (gsize i = 0; i < count; i++) {
    EntItem *row = ent_item_add_row (table);

    manometer[i] = points[i].manometer;
    sensor[i] = points[i].sensor;
    line[i] = (manometer[i] - correction.offset) / correction.gain;
    before[i] = sensor[i] - manometer[i];
    after[i] = correction.gain * sensor[i] + correction.offset - manometer[i];
    ent_item_add_number (row, "manometer_mmhg", _ ("Manometer"), "mmHg", 2, manometer[i]);
    ent_item_add_number (row, "sensor_mmhg", _ ("Sensor"), "mmHg", 2, sensor[i]);
    ent_item_add_number (row, "corrected_mmhg", _ ("Corrected"), "mmHg", 2,
                         manometer[i] + after[i]);
  }

  EntChart *curve = ent_result_add_chart (result, ENT_CHART_XY, _ ("Calibration curve"));
  ent_chart_label_axes (curve, _ ("Manometer (mmHg)"), _ ("Sensor (mmHg)"));
  ent_chart_add_series (curve, ENT_SERIES_POINTS, _ ("Readings"), manometer, sensor, count);
  ent_chart_add_series (curve, ENT_SERIES_LINE, _ ("Fitted line"), manometer, line, count);

  const double limits[] = { -tolerance, tolerance };
  EntChart *errors = ent_result_add_chart (result, ENT_CHART_XY, _ ("Error"));
  ent_chart_label_axes (errors, _ ("Manometer (mmHg)"), _ ("Error (mmHg)"));
  ent_chart_add_series (errors, ENT_SERIES_POINTS, _ ("As read"), manometer, before, count);
  ent_chart_add_series (errors, ENT_SERIES_POINTS, _ ("Corrected"), manometer, after, count);
  ent_chart_add_series (errors, ENT_SERIES_LEVEL, _ ("Tolerance"), limits, limits, 2);
}

static char *
finding (double before, double after, double tolerance)
{
  if (isnan (after))
    return g_strdup (_ ("The check is not complete."));
  if (before <= tolerance)
    return g_strdup_printf (_ ("Passed: the sensor is within %.2f mmHg of the manometer."), before);
  return g_strdup_printf (_ ("Failed: the sensor is up to %.2f mmHg out. With the new gain and "
                             "offset it is within %.2f mmHg."),
                          before, after);
}

EntResult *
ent_calibrate_pressure (const EntPressurePoint *points, gsize count, const EntStream *source,
                        const EntSettings *options)
{
  g_autoptr (EntRecording) nothing = ent_recording_new ();
  EntResult *result = ent_result_new ("manometer", _ ("Manometer calibration"), nothing);
  double tolerance = ent_settings_number (options, "tolerance");
  Correction correction = find_correction (points, count, result);
  double before = largest_error (points, count, (Correction){ 1, 0 });
  double after = largest_error (points, count, correction);
  EntItem *values = result->values;

  ent_item_add_flag (values, "passed", _ ("Passed"), isnan (after) ? NAN : before <= tolerance)
      ->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "error_mmhg", _ ("Largest error"), "mmHg", 2, before)->show =
      ENT_SHOW_HEADLINE;
  ent_result_add_correction (result, source, correction.gain, correction.offset);
  ent_item_add_number (values, "residual_mmhg", _ ("Largest error after correction"), "mmHg", 2,
                       after);
  ent_item_add_number (values, "r2", _ ("R²"), NULL, 4, correction.r2);
  show_points (points, count, correction, tolerance, result);
  if (after > tolerance)
    ent_result_warn (result, _ ("Even after correction a point lies outside the tolerance. Take "
                                "that point again, or have the sensor checked."));

  result->finding = finding (before, after, tolerance);
  ent_item_add_number (result->parameters, "tolerance_mmhg", _ ("Tolerance"), "mmHg", 2, tolerance);
  g_ptr_array_add (
      result->methods,
      g_strdup (
          _ ("The sensor's readings were regressed on the manometer's, and the line was inverted: "
             "pressure = gain × reading + offset. The sensor passes if every reading was already "
             "within the tolerance.")));
  return result;
}

gboolean
ent_read_steady_pressure (const EntStream *stream, double *mean, GError **error)
{
  g_autofree double *values = g_new (double, stream->n_samples + 1);

  if (!ent_stream_read_channel (stream, 0, 0, stream->n_samples, values, error))
    return FALSE;

  /* A reading that the radio lost does not spoil the others. */
  gsize count = 0;
  for (gsize i = 0; i < stream->n_samples; i++)
    if (!isnan (values[i]))
      values[count++] = values[i];

  double scatter = ent_sample_sd (values, count);
  if (count < FEWEST_READINGS)
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("The sensor is not delivering steadily. Check its connection."));
  if (scatter > STEADY)
    return ent_fail (
        error, ENT_ERROR_INPUT,
        _ ("The pressure is still moving (SD %.1f mmHg). Hold it, then take the point again."),
        scatter);
  *mean = ent_mean (values, count);
  return TRUE;
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/calibration.h"
#include "acquire/live.h"
#include "analysis/analysis.h"

/* Checks of a sensor against a reference. Each judges the sensor as it is calibrated now. Its
 * result has `passed`, and the `gain` and `offset` to use from now on, which are null if the check
 * cannot support any. */

/* A flow sensor against full strokes of a syringe, in a recording of them. */
extern const EntAnalysis ent_syringe_analysis;

/* The same from a live stream, since `start` by ent_now(). Fails while it has no samples. */
EntResult *ent_calibrate_live_strokes (EntLive *live, double start, gboolean simulated,
                                       const EntSettings *options, GError **error);

/* The same from volumes that were measured elsewhere, in litres. `chosen` are the analysis's
 * options. */
EntResult *ent_calibrate_volumes (const double *volumes, gsize count, const EntSettings *chosen,
                                  GError **error);

typedef struct {
  double manometer;
  double sensor;
} EntPressurePoint;

extern const EntSettingSpec ent_manometer_options[];

/* A pressure sensor against a manometer. `source` is the stream that the readings came from, or
 * NULL. */
EntResult *ent_calibrate_pressure (const EntPressurePoint *points, gsize count,
                                   const EntStream *source, const EntSettings *options);

/* Readings begin this long after the operator says so, so that none is from before. */
#define ENT_CALIBRATION_SETTLING_TIME 0.3

/* How long a steady pressure is averaged, in seconds. */
#define ENT_PRESSURE_READING_TIME 2.0

/* The mean of a stream's first channel. Fails if it is too short or does not hold still. */
gboolean ent_read_steady_pressure (const EntStream *stream, double *mean, GError **error);

/* What a result says to store, or NULL. */
EntCalibration *ent_calibration_from_result (const EntResult *result);

/* Adds `gain` and `offset`: the correction that was found, on top of the one that is in `source`.
 */
void ent_result_add_correction (EntResult *result, const EntStream *source, double gain,
                                double offset);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/device-config.h"
#include "core/stream.h"

/* What a lab found when it last checked a device against a reference. It is kept in the user's data
 * folder under the device's module and name, and applied to every stream of its kind. A simulator's
 * is kept apart from the real device's. */
typedef struct {
  char *kind;   /* of the channels that it applies to */
  char *method; /* "syringe" or "manometer" */
  char *date;   /* ISO 8601 */
  double gain;  /* calibrated = gain × the driver's value + offset */
  double offset;
} EntCalibration;

/* Dated now. */
EntCalibration *ent_calibration_new (const char *kind, const char *method, double gain,
                                     double offset);
void ent_calibration_free (EntCalibration *calibration);

/* `calibration` becomes NULL if the device has none, which is no failure. */
gboolean ent_calibration_load (const EntDeviceConfig *device, gboolean simulated,
                               EntCalibration **calibration, GError **error);

/* Takes effect when the device next connects. */
gboolean ent_calibration_save (const EntDeviceConfig *device, gboolean simulated,
                               const EntCalibration *calibration, GError **error);
gboolean ent_calibration_forget (const EntDeviceConfig *device, gboolean simulated, GError **error);

/* "Calibrated on 2026-03-01: gain 1.0453" */
char *ent_calibration_describe (const EntCalibration *calibration);

static inline float
ent_calibration_apply (const EntCalibration *calibration, double value)
{
  return (float) (calibration->gain * value + calibration->offset);
}

/* If it suits the stream's channels, moves their clipping limits, notes it in the stream's
 * attributes, and returns TRUE. */
gboolean ent_calibration_attach (const EntCalibration *calibration, EntStream *description);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntCalibration, ent_calibration_free)

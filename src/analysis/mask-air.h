/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/exchange.h"
#include "analysis/gas.h"

#define ENT_ASSUMED_RER 0.85

/* What it takes to turn a flow sensor's litres and the expired gases into gas exchange. */
typedef struct {
  double pressure;    /* of the room, mmHg */
  double temperature; /* of the expired gas at the sensor, where it is saturated; °C */
  /* A sensor of mass flow states its litres for these. NaN for one that measures volume. */
  double litre_pressure;
  double litre_temperature;
  EntGases inspired; /* fractions */
  double rer;        /* assumed where a gas has no sensor */
  gboolean has_o2;
  gboolean has_co2;
} EntMaskAir;

/* Room air and both sensors. A condition that is NaN is taken as 20 °C or 1013.25 hPa. */
EntMaskAir ent_mask_air (double temperature_c, double pressure_hpa);

/* Fills in the rest of a breath that has its `rate`, `feo2` and `feco2`. `expired` is in the
 * sensor's litres. */
void ent_mask_air_exchange (const EntMaskAir *air, double expired, EntGasBreath *breath);

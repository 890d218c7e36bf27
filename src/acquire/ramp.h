/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* An incremental exercise test, free of noise: a warm-up, a ramp that ends on a plateau of VO2, and
 * a recovery. */
typedef struct {
  double length;   /* of the ramp, in s; 0 for no test */
  double start;    /* of the warm-up, by ent_now(); 0 for no test */
  double peak_vo2; /* L/min */
  double vt1;      /* shares of the peak */
  double vt2;
} EntRamp;

/* In L/min. The gases are STPD, and ventilation is saturated at 20 °C and 1013.25 hPa. */
typedef struct {
  double vo2;
  double vco2;
  double ventilation;
} EntMetabolism;

typedef struct {
  double count; /* since the start */
  double per_s;
} EntCycles;

EntMetabolism ent_ramp_metabolism (const EntRamp *ramp, double time);
EntCycles ent_ramp_breaths (const EntRamp *ramp, double time);
EntCycles ent_ramp_beats (const EntRamp *ramp, double time);

/* Per cent of the dry, mixed expired gas, when room air is breathed. */
double ent_expired_o2 (EntMetabolism metabolism);
double ent_expired_co2 (EntMetabolism metabolism);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* The arithmetic of respiratory gases. Pressures are in mmHg, temperatures in °C, and fractions and
 * humidity from 0 to 1. NaN goes through. */

#define ENT_ROOM_O2 0.2093
#define ENT_ROOM_CO2 0.0004
#define ENT_MMHG_PER_HPA 0.750062

double ent_vapour_pressure (double temperature);

/* What to multiply a volume by. */
double ent_ambient_to_btps (double pressure, double temperature, double humidity);
double ent_btps_to_stpd (double pressure);

typedef struct {
  double o2;
  double co2;
} EntGases;

/* VO2 and VCO2 in the unit of `expired`, which is STPD. */
EntGases ent_haldane (double expired, EntGases inspired_fractions, EntGases expired_fractions);

/* kcal/min, from L/min. */
double ent_energy_lusk (double vo2, double vco2);
double ent_energy_weir (double vo2, double vco2);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* The arithmetic of respiratory gases. Pressures are in mmHg, temperatures in °C, and fractions and
 * humidity from 0 to 1. NaN goes through. */

#define ENT_ROOM_O2 0.2093
#define ENT_ROOM_CO2 0.0004
#define ENT_MMHG_PER_HPA 0.750062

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

/* g/min. */
typedef struct {
  double carbohydrate;
  double fat;
} EntFuels;

/* The grams of each fuel for a litre of each gas. Protein is ignored. */
typedef struct {
  const char *id;
  const char *source;
  EntGases carbohydrate;
  EntGases fat;
} EntFuelFormula;

/* "frayn", "peronnet", "jeukendrup-low" or "jeukendrup-high"; NULL for any other. */
const EntFuelFormula *ent_fuel_formula (const char *id);

/* From L/min. Never below 0. */
EntFuels ent_fuels (const EntFuelFormula *formula, double vo2, double vco2);

/* A saturated sensor piles its readings up on one highest value. NaN if it does not. */
double ent_gas_ceiling (const double *values, gsize count);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/gas.h"

#include <math.h>

/* Rounded as metabolic carts round them, so that the results can be compared. */
#define FREEZING_K 273.0
#define BODY_K 310.0
#define BODY_VAPOUR_MMHG 47.0
#define STANDARD_MMHG 760.0

#define FEWEST_CLIPPED 5
#define PILE_UP 3

/* Buck's equation. */
static double
vapour_pressure (double temperature)
{
  return ENT_MMHG_PER_HPA * 6.1121 *
         exp ((18.678 - temperature / 234.5) * temperature / (257.14 + temperature));
}

double
ent_ambient_to_btps (double pressure, double temperature, double humidity)
{
  return BODY_K / (FREEZING_K + temperature) *
         (pressure - humidity * vapour_pressure (temperature)) / (pressure - BODY_VAPOUR_MMHG);
}

double
ent_btps_to_stpd (double pressure)
{
  return (pressure - BODY_VAPOUR_MMHG) / STANDARD_MMHG * FREEZING_K / BODY_K;
}

/* As much nitrogen goes in as comes out, which gives the inspired volume. */
EntGases
ent_haldane (double expired, EntGases inspired_fractions, EntGases expired_fractions)
{
  double inspired = expired * (1 - expired_fractions.o2 - expired_fractions.co2) /
                    (1 - inspired_fractions.o2 - inspired_fractions.co2);

  return (EntGases){ inspired * inspired_fractions.o2 - expired * expired_fractions.o2,
                     expired * expired_fractions.co2 - inspired * inspired_fractions.co2 };
}

double
ent_energy_lusk (double vo2, double vco2)
{
  return 3.815 * vo2 + 1.232 * vco2;
}

double
ent_energy_weir (double vo2, double vco2)
{
  return 3.941 * vo2 + 1.106 * vco2;
}

const EntFuelFormula *
ent_fuel_formula (const char *id)
{
  static const EntFuelFormula formulas[] = {
    { "frayn", "Frayn (1983)", { -3.21, 4.55 }, { 1.67, -1.67 } },
    { "peronnet", "Péronnet & Massicotte (1991)", { -3.226, 4.585 }, { 1.695, -1.701 } },
    { "jeukendrup-low",
      "Jeukendrup & Wallis (2005, 40–50 % VO₂max)",
      { -3.061, 4.344 },
      { 1.695, -1.701 } },
    { "jeukendrup-high",
      "Jeukendrup & Wallis (2005, 50–75 % VO₂max)",
      { -2.962, 4.210 },
      { 1.695, -1.701 } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (formulas); i++)
    if (g_str_equal (formulas[i].id, id))
      return &formulas[i];
  return NULL;
}

static double
grams (EntGases per_litre, double vo2, double vco2)
{
  double sum = per_litre.o2 * vo2 + per_litre.co2 * vco2;

  return sum < 0 ? 0 : sum;
}

EntFuels
ent_fuels (const EntFuelFormula *formula, double vo2, double vco2)
{
  return (EntFuels){ grams (formula->carbohydrate, vo2, vco2), grams (formula->fat, vo2, vco2) };
}

double
ent_gas_ceiling (const double *values, gsize count)
{
  double top = -INFINITY;
  double next = -INFINITY;
  guint n_top = 0;
  guint n_next = 0;

  for (gsize i = 0; i < count; i++)
    top = fmax (top, values[i]);
  for (gsize i = 0; i < count; i++)
    next = values[i] < top ? fmax (next, values[i]) : next;
  for (gsize i = 0; i < count; i++) {
    n_top += values[i] == top;
    n_next += values[i] == next;
  }
  return n_top >= FEWEST_CLIPPED && n_next > 0 && n_top > PILE_UP * n_next ? top : NAN;
}

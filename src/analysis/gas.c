/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/gas.h"

#include <math.h>

/* Rounded as metabolic carts round them, so that the results can be compared. */
#define FREEZING_K 273.0
#define BODY_K 310.0
#define BODY_VAPOUR_MMHG 47.0
#define STANDARD_MMHG 760.0

/* Buck's equation. */
double
ent_vapour_pressure (double temperature)
{
  return ENT_MMHG_PER_HPA * 6.1121 *
         exp ((18.678 - temperature / 234.5) * temperature / (257.14 + temperature));
}

double
ent_ambient_to_btps (double pressure, double temperature, double humidity)
{
  return BODY_K / (FREEZING_K + temperature) *
         (pressure - humidity * ent_vapour_pressure (temperature)) / (pressure - BODY_VAPOUR_MMHG);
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

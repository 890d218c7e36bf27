/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/mask-air.h"

#include <math.h>

#define USUAL_ROOM_C 20.0
#define SEA_LEVEL_HPA 1013.25

EntMaskAir
ent_mask_air (double temperature_c, double pressure_hpa)
{
  return (EntMaskAir){
    .pressure = ENT_MMHG_PER_HPA * (isnan (pressure_hpa) ? SEA_LEVEL_HPA : pressure_hpa),
    .temperature = isnan (temperature_c) ? USUAL_ROOM_C : temperature_c,
    .litre_pressure = NAN,
    .litre_temperature = NAN,
    .inspired = { ENT_ROOM_O2, ENT_ROOM_CO2 },
    .rer = ENT_ASSUMED_RER,
    .has_o2 = TRUE,
    .has_co2 = TRUE,
  };
}

static double
to_btps (const EntMaskAir *air)
{
  double factor = ent_ambient_to_btps (air->pressure, air->temperature, 1);

  if (isnan (air->litre_pressure))
    return factor;
  /* The ratio of two dry factors takes a litre from one temperature to the other. */
  return factor * air->litre_pressure / air->pressure *
         ent_ambient_to_btps (air->pressure, air->litre_temperature, 0) /
         ent_ambient_to_btps (air->pressure, air->temperature, 0);
}

/* With one gas, the RER stands in for the other: VO2 − VCO2 more goes in than comes out. */
static EntGases
from_one_gas (const EntMaskAir *air, double stpd, EntGases expired)
{
  EntGases in = air->inspired;
  double vco2 = stpd * (expired.co2 - in.co2) / (1 + in.co2 * (1 / air->rer - 1));

  if (!air->has_co2)
    return (EntGases){ stpd * (in.o2 - expired.o2) / (1 - in.o2 * (1 - air->rer)), NAN };
  return (EntGases){ air->has_o2 ? NAN : vco2 / air->rer, vco2 };
}

void
ent_mask_air_exchange (const EntMaskAir *air, double expired, EntGasBreath *breath)
{
  EntGases fractions = { breath->feo2 / 100, breath->feco2 / 100 };

  breath->vt = expired * to_btps (air);
  breath->ve = breath->vt * breath->rate;

  double stpd = 1000 * breath->ve * ent_btps_to_stpd (air->pressure);
  EntGases gases = isnan (fractions.o2 + fractions.co2)
                       ? from_one_gas (air, stpd, fractions)
                       : ent_haldane (stpd, air->inspired, fractions);

  breath->vo2 = gases.o2;
  breath->vco2 = gases.co2;
  breath->peto2 = NAN;
  breath->petco2 = NAN;
}

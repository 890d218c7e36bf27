/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Everything follows the demand: the VO2 that the load calls for, as a share of the peak. The gas
 * arithmetic is kept apart from that of the analyses, so that it can check them. */

#include "acquire/ramp.h"

#include <math.h>

#define WARM_UP_S 30.0
#define PLATEAU_S 45.0
#define RECOVERY_S 180.0
#define EASY_DEMAND 0.25

#define EASY_RER 0.82
#define AEROBIC_SLOPE 0.92    /* of VCO2 on VO2 */
#define BUFFERING_SLOPE 0.45  /* more, above VT1 */
#define IDLE_VENTILATION 1.0  /* for each L/min of the peak */
#define VENTILATION_SLOPE 24  /* on VCO2 */
#define COMPENSATION_SLOPE 18 /* more, above VT2 */

/* A minute, at the easy demand and for each further unit of it. */
#define EASY_BREATHS 20
#define BREATHS_SLOPE 24
#define PANTING_SLOPE 60 /* more, above VT2 */
#define EASY_BEATS 95
#define BEATS_SLOPE 115

#define STPD_PER_LITRE 0.9102
#define INSPIRED_O2 0.2093
#define INSPIRED_CO2 0.0004

static double
rise_per_s (const EntRamp *ramp)
{
  return (1 - EASY_DEMAND) / (ramp->length - PLATEAU_S);
}

/* How far the demand is above a level, and the integral of that over time. */
typedef struct {
  double height;
  double area;
} Excess;

static Excess
excess (const EntRamp *ramp, double level, double time)
{
  double up = rise_per_s (ramp);
  double down = up * ramp->length / RECOVERY_S;
  double top = EASY_DEMAND + up * ramp->length - level;
  double past_top = time - ramp->start - WARM_UP_S - ramp->length;
  double risen = fmax (0, top + up * fmin (past_top, 0));
  double height = fmax (0, risen - down * fmax (past_top, 0));

  return (Excess){ height,
                   risen * risen / (2 * up) + (risen * risen - height * height) / (2 * down) };
}

static double
vco2_at (const EntRamp *ramp, double demand)
{
  return ramp->peak_vo2 * (EASY_RER * EASY_DEMAND + AEROBIC_SLOPE * (demand - EASY_DEMAND) +
                           BUFFERING_SLOPE * fmax (0, demand - ramp->vt1));
}

EntMetabolism
ent_ramp_metabolism (const EntRamp *ramp, double time)
{
  double demand = EASY_DEMAND + excess (ramp, EASY_DEMAND, time).height;
  double vco2 = vco2_at (ramp, demand);

  return (EntMetabolism){
    ramp->peak_vo2 * fmin (demand, 1),
    vco2,
    IDLE_VENTILATION * ramp->peak_vo2 + VENTILATION_SLOPE * vco2 +
        COMPENSATION_SLOPE * fmax (0, vco2 - vco2_at (ramp, ramp->vt2)),
  };
}

static EntCycles
cycles (const EntRamp *ramp, double easy, double slope, double above_vt2, double time)
{
  Excess effort = excess (ramp, EASY_DEMAND, time);
  Excess strain = excess (ramp, ramp->vt2, time);

  return (EntCycles){
    (easy * (time - ramp->start) + slope * effort.area + above_vt2 * strain.area) / 60,
    (easy + slope * effort.height + above_vt2 * strain.height) / 60,
  };
}

EntCycles
ent_ramp_breaths (const EntRamp *ramp, double time)
{
  return cycles (ramp, EASY_BREATHS, BREATHS_SLOPE, PANTING_SLOPE, time);
}

EntCycles
ent_ramp_beats (const EntRamp *ramp, double time)
{
  return cycles (ramp, EASY_BEATS, BEATS_SLOPE, 0, time);
}

/* What was breathed in, plus what the body adds. */
static double
expired_percent (EntMetabolism metabolism, double inspired_fraction, double added)
{
  double expired = STPD_PER_LITRE * metabolism.ventilation;
  double inspired = expired + metabolism.vo2 - metabolism.vco2;

  return 100 * (inspired * inspired_fraction + added) / expired;
}

double
ent_expired_o2 (EntMetabolism metabolism)
{
  return expired_percent (metabolism, INSPIRED_O2, -metabolism.vo2);
}

double
ent_expired_co2 (EntMetabolism metabolism)
{
  return expired_percent (metabolism, INSPIRED_CO2, metabolism.vco2);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

/* What a channel measures. Analyses find their inputs by these; other words are allowed. */
#define ENT_KIND_ACCELERATION "acceleration"
#define ENT_KIND_ANGULAR_VELOCITY "angular-velocity"
#define ENT_KIND_BELT "belt"       /* rises with inspiration: belts, chest impedance */
#define ENT_KIND_CO2 "co2"         /* per cent of expired gas */
#define ENT_KIND_DIGITAL "digital" /* 0 or 1 */
#define ENT_KIND_ECG "ecg"
#define ENT_KIND_EMG "emg"
#define ENT_KIND_FLOW "flow"             /* inspiration is positive */
#define ENT_KIND_HEART_RATE "heart-rate" /* beats a minute */
#define ENT_KIND_MAGNETIC_FIELD "magnetic-field"
#define ENT_KIND_O2 "o2"
#define ENT_KIND_POSITION "position"
#define ENT_KIND_PRESSURE "pressure"
#define ENT_KIND_RR_INTERVAL "rr-interval"
#define ENT_KIND_SOUND "sound" /* a microphone, as for mechanomyography */
#define ENT_KIND_VOLUME "volume"
#define ENT_KIND_OTHER "other"

/* Gas exchange, with a value for each breath or each few seconds, as metabolic carts give it. The
 * expired fractions are ENT_KIND_O2 and ENT_KIND_CO2, of mixed expired gas and never end-tidal. */
#define ENT_KIND_VO2 "vo2"                 /* STPD; absolute, not per kg */
#define ENT_KIND_VCO2 "vco2"               /* STPD */
#define ENT_KIND_VENTILATION "ventilation" /* BTPS, unless the channel's name says STPD */
#define ENT_KIND_TIDAL_VOLUME "tidal-volume"
#define ENT_KIND_BREATHING_RATE "breathing-rate"
#define ENT_KIND_INSPIRED_O2 "inspired-o2"
#define ENT_KIND_INSPIRED_CO2 "inspired-co2"
#define ENT_KIND_END_TIDAL_O2 "end-tidal-o2" /* a pressure */
#define ENT_KIND_END_TIDAL_CO2 "end-tidal-co2"
#define ENT_KIND_SPEED "speed"
#define ENT_KIND_GRADE "grade"
#define ENT_KIND_POWER "power"

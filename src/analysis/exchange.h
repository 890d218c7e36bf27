/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/analysis.h"

/* Gas exchange in one breath, or in one of a cart's intervals. What is unknown is NaN. */
typedef struct {
  double time;        /* its end */
  gboolean after_gap; /* breaths are missing before it */
  double ve;          /* L/min, BTPS */
  double vt;          /* L, BTPS */
  double rate;        /* breaths a minute */
  double feo2;        /* per cent of the dry, mixed expired gas */
  double feco2;
  double vo2; /* mL/min, STPD */
  double vco2;
  double peto2; /* mmHg */
  double petco2;
  gboolean gas_clipped; /* only from a mask */
  gboolean flow_clipped;
} EntGasBreath;

typedef struct {
  GArray *breaths;          /* of EntGasBreath, in order */
  gboolean vo2_is_estimate; /* from VCO2 and an assumed RER: say so wherever it appears */
} EntExchange;

/* The options of the next function: the room, the inspired gas and the assumed RER. */
extern const EntSettingSpec ent_mask_options[];

/* Whether the recording has airflow and a gas. */
gboolean ent_exchange_has_mask (const EntRecording *recording);

/* Works out the breaths of the result's span from airflow and gas, and adds the trace, parameters,
 * method and warnings for that. */
gboolean ent_exchange_from_mask (const EntJob *job, EntResult *result, EntExchange *exchange,
                                 GError **error);

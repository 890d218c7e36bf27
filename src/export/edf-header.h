/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "export/edf-plan.h"

#define ENT_EDF_DIGITAL_MIN (-32768)
#define ENT_EDF_DIGITAL_MAX 32767

typedef struct {
  const EntChannel *channel;
  int per_record;
  double low; /* of its values; then of what the file can hold. NaN without values. */
  double high;
  double gap_start; /* of the gap that it is in, or NaN */
} EntEdfSignal;

/* Describes the signals and the recording to EDFlib, and says what does not fit. It widens the
 * signals' limits to numbers that the header can hold. */
void ent_edf_write_header (int handle, EntExportJob *job, const EntEdfPlan *plan,
                           EntEdfSignal *signals);

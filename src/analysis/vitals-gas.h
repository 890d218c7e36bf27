/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/analysis.h"
#include "analysis/vitals.h"

/* Fills in VO2, RER and energy, once the ventilation is. The result's recording holds the recent
 * samples, with times that count from now, and VO2 is offered if any stream has a gas. */
void ent_vitals_add_gas (EntVitals *vitals, EntRoom room, const EntJob *job, EntResult *result);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/coupling.h"

/* The ratio and the phase of `breaths` (EntPacedBreath), as four charts. */
void ent_plot_coupling (EntResult *result, const GArray *breaths, const EntCoupling *coupling,
                        const EntStepTrack *reference);

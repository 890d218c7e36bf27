/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/coupling.h"
#include "analysis/profile.h"

typedef struct {
  EntProfile flow;   /* over the step */
  EntProfile misfit; /* what neither wave explains, over the breath */
} EntStepFlow;

/* Parts airflow into the breathing wave and what each step adds to it, and averages the second over
 * the step. `breaths` holds at least one EntPacedBreath, each within a stretch of `flow`.
 *
 * If breathing is `locked` to the steps, one harmonic of the breath falls on the step rate. It is
 * then inferred from the corners of the wave. Otherwise it is measured. */
EntStepFlow ent_average_step_flow (const EntSamples *flow, const GArray *breaths, gboolean locked);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/breathing.h"

/* The strongest frequency in each 20 s of the span: a check on the rate that finds no breaths.
 * Adds the table `spectral_rates` to the result, and returns it. */
const EntItem *ent_add_spectral_rates (const EntBreathing *breathing, EntResult *result);

void ent_plot_spectral_rates (EntChart *chart, const EntItem *table);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/gait.h"

/* The threshold and radius whose peaks best match the automatic contacts of the sensors at a site.
 * The workspace owns the pair. */
const EntPeakPair *ent_fit_peak_pair (const EntJob *job, const EntGait *gait, EntSite site,
                                      GError **error);

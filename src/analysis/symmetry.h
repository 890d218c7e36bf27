/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/stride-table.h"

/* Adds nothing without two feet. */
void ent_add_step_asymmetry (EntResult *result, const EntStrides *reference);

/* Adds contact time and duty factor, and their asymmetry unless `partner` is NULL. */
void ent_add_contact_times (EntResult *result, const EntStrides *reference,
                            const EntStrides *partner);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Makes one random case, describes it in `story`, and says whether the property held. */
typedef gboolean (*Property) (GRand *random, GString *story);

/* A test of the seeds from 1 to `n_cases`, which prints the first case that fails. */
void add_property (const char *path, Property property, guint n_cases);

void add_filter_properties (void);
void add_level_properties (void);
void add_peak_properties (void);
void add_turn_properties (void);

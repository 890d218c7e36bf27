/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/clock-fit.h"

/* The clock fits of a recording: one for each segment of each device clock. */
typedef struct _EntClocks EntClocks;

EntClocks *ent_clocks_new (void);
void ent_clocks_free (EntClocks *clocks);

/* Made on first use, which ends the clock's earlier segments. `rate` is the nominal one of the
 * stream that asks, or NaN. */
EntClockFit *ent_clocks_get (EntClocks *clocks, const char *name, guint32 segment, double rate);

/* Solves what is left. The longest segment of a clock so far lends its rate to the others. */
void ent_clocks_solve (EntClocks *clocks);

/* The fit of the longest segment, or NULL if its rate could not be told. */
const EntClockFit *ent_clocks_best (EntClocks *clocks, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntClocks, ent_clocks_free)

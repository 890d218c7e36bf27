/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/analysis.h"
#include "analysis/chest/travel.h"

/* A chest simulator, as a recording shows it. */
typedef struct {
  char *device;
  GPtrArray *panels; /* of EntTravel, in mm: those that move */
  GArray *cycles;    /* of EntCycles, for each of them */
  gboolean steps;    /* it jumps, and does not breathe */
  double set_stroke; /* mm; NaN if unknown */
  double set_period; /* s */
} EntRig;

static inline const EntCycles *
ent_rig_cycles (const EntRig *rig, guint panel)
{
  return &g_array_index (rig->cycles, EntCycles, panel);
}

/* Adds the swept volume, the volume that another instrument measured, and their difference. */
gboolean ent_rig_add_volumes (const EntRig *rig, const EntJob *job, EntResult *result,
                              GError **error);

/* Adds each panel's step response. The table is empty unless the rig makes steps. */
void ent_rig_add_steps (const EntRig *rig, EntResult *result);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

/* What every simulator accepts: faults, and the virtual subject's rhythm. */
const EntSettingSpec *ent_simulator_common_settings (void);

/* Runs the module's simulator in a thread, and returns once it is ready. Copies `settings`, which
 * holds the module's, its simulator's and the common ones. */
EntSimulator *ent_simulator_start (const EntModule *module, const EntSettings *settings,
                                   GError **error);

/* Copies the `path` or `address` that the simulator is to be found at into a driver's settings. */
void ent_simulator_tell_place (EntSimulator *simulator, EntSettings *settings);

/* What the simulated sensor is connected to. */
typedef enum {
  ENT_STIMULUS_SUBJECT,
  ENT_STIMULUS_SYRINGE,  /* of `size` litres, pumped to and fro */
  ENT_STIMULUS_PRESSURE, /* held at `size` mmHg */
} EntStimulus;

void ent_simulator_stimulate (EntSimulator *simulator, EntStimulus stimulus, double size);

/* Stops the thread and frees the simulator. */
void ent_simulator_stop (EntSimulator *simulator);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntSimulator, ent_simulator_stop)

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/breathing.h"

/* A gas channel beside a flow channel. */
typedef struct {
  EntSamples samples; /* in per cent; none if the recording has no such gas */
  gboolean per_breath;
  double delay; /* of a continuous signal, in seconds */
  double limit; /* where the sensor clips, in per cent; NaN if it is not known to */
} EntMaskGas;

typedef struct {
  double percent; /* NaN if unknown */
  gboolean clipped;
} EntGasReading;

/* Reads the gas of a kind that goes with the flow. `gas` must start zeroed, and be cleared. */
gboolean ent_mask_gas_load (EntMaskGas *gas, const char *kind, const EntBreathing *breathing,
                            const EntJob *job, EntResult *result, GError **error);

/* The mixed expired gas of one of the breaths. */
EntGasReading ent_mask_gas_read (const EntMaskGas *gas, const EntBreathing *breathing, guint index);

static inline void
ent_mask_gas_clear (EntMaskGas *gas)
{
  ent_samples_clear (&gas->samples);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntMaskGas, ent_mask_gas_clear)

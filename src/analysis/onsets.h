/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "analysis/samples.h"

/* The start of a sudden event: a tap, an edge, or a pulse with both its edges. */
typedef struct {
  double time;
  double uncertainty;
} EntOnset;

/* A new array of the EntOnset that stand out in the first column. NULL only if cancelled. */
GArray *ent_find_onsets (const EntSamples *samples, GCancellable *cancellable, GError **error);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/analysis.h"
#include "analysis/inputs.h"

/* The channel that holds breathing, and how to read it. */
typedef struct {
  EntInput input;
  gboolean is_flow;
  gboolean invert;
} EntBreathSource;

/* Any choice that the user might make differently is stated in the result's warnings. */
gboolean ent_choose_breath_source (const EntJob *job, EntResult *result, EntBreathSource *source,
                                   GError **error);

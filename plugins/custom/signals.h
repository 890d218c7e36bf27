/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "custom/description.h"

/* What a channel measures of the virtual subject, going by its kind, in the channel's unit. */
typedef struct {
  EntSignal signal;
  guint index;
  double gain;
  double offset;
  enum {
    SHAPE_AS_IS,
    SHAPE_SWITCH,
    SHAPE_RATE,
    SHAPE_INTERVAL
  } shape;
} Source;

Source source_for (EntSimulator *simulator, const Description *description, guint channel);
double source_sample (EntSimulator *simulator, const Source *source, double time);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "analysis/inputs.h"

/* How much later one device shows an event than another, such as a tap or a trigger's edge. */
typedef struct {
  double reference_time; /* when the event starts in each channel */
  double other_time;
  double offset;      /* add this to the other device's offset */
  double uncertainty; /* in seconds, from the sample periods and the steepness */
} EntAlignment;

/* Looks for the event in `span`. Fails with ENT_ERROR_INPUT, saying which channel, unless one
 * stands out clearly in both. Of a few events that both show at the same intervals, the first
 * counts. */
gboolean ent_align (EntInput reference, EntInput other, EntSpan span, EntAlignment *alignment,
                    GCancellable *cancellable, GError **error);

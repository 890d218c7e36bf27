/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/plot/strip.h"
#include "app/review/document.h"

/* Makes `strips` show the signals that the analyses worked on, with their events and the
 * corrections. Strips that are there already keep their columns. */
void ent_trace_strips_update (GPtrArray *strips, EntDocument *document);

/* Gives the strips of steps a threshold to drag, which starts at `proposed` if none is in force. */
void ent_trace_strips_offer_threshold (GPtrArray *strips, double proposed, gboolean tunable);

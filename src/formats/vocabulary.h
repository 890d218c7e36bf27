/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/channel.h"

/* What the words of a header say. Letter case and punctuation do not matter. */

/* A channel named `name`, with its unit and kind. `unit` is from a row of units, or NULL. */
EntChannel *ent_vocabulary_channel (const char *name, const char *unit);

/* Whether a cell is a unit and nothing else: "m/s^2", "[counts]". */
gboolean ent_vocabulary_is_unit (const char *cell);

/* Whether a header names the time of each row, or a count of the rows. */
gboolean ent_vocabulary_is_time (const char *name);
gboolean ent_vocabulary_is_counter (const char *name);

/* Whether a name says too little without the heading above it: "X", "y (g)". */
gboolean ent_vocabulary_is_axis (const char *name);

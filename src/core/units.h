/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#include "core/api.h"

/* The usual spelling of a unit that Entrain knows ("m/s^2" gives "m/s²"), or NULL. */
const char *ent_unit_canonical (const char *unit);

/* The channel kind that a unit implies (ENT_KIND_FLOW for "L/s"), or NULL. */
const char *ent_unit_kind (const char *unit);

/* What to multiply by to get from one unit to the other. NaN where there is no such factor. */
ENT_API double ent_unit_factor (const char *from, const char *to);

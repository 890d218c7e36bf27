/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/live/belts.h"

/* One belt of the board: its name, fit, trace, rate and alerts. */
#define ENT_TYPE_BELT_TILE (ent_belt_tile_get_type ())
G_DECLARE_FINAL_TYPE (EntBeltTile, ent_belt_tile, ENT, BELT_TILE, GtkBox)

void ent_belt_tile_show (EntBeltTile *self, const EntBelt *belt);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "analysis/fatigue/follower.h"

/* One muscle's median frequency and amplitude against the start, as figures and as two lines. */
#define ENT_TYPE_MUSCLE_TILE (ent_muscle_tile_get_type ())
G_DECLARE_FINAL_TYPE (EntMuscleTile, ent_muscle_tile, ENT, MUSCLE_TILE, GtkBox)

void ent_muscle_tile_show (EntMuscleTile *self, const EntMuscleReading *reading);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "formats/import.h"

/* The first rows of a table, with editors for the kind and the unit of each column. These are named
 * "kind:HEADER" and "unit:HEADER". Emits "changed" when the user works one. */
#define ENT_TYPE_COLUMN_GRID (ent_column_grid_get_type ())
G_DECLARE_FINAL_TYPE (EntColumnGrid, ent_column_grid, ENT, COLUMN_GRID, AdwBin)

/* `recording` is NULL if the import failed. */
void ent_column_grid_show (EntColumnGrid *self, const EntPreview *preview,
                           const EntRecording *recording);

/* The user's choices, from and to the option `column`. */
void ent_column_grid_load (EntColumnGrid *self, const EntSettings *options);
void ent_column_grid_apply (EntColumnGrid *self, EntSettings *options);

/* Forgets the choices, as for another sheet. */
void ent_column_grid_reset (EntColumnGrid *self);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/live/station.h"

/* A tile for each live belt, under a bar that switches between them and the strips. Without belts
 * it is hidden. */
#define ENT_TYPE_BELT_BOARD (ent_belt_board_get_type ())
G_DECLARE_FINAL_TYPE (EntBeltBoard, ent_belt_board, ENT, BELT_BOARD, GtkBox)

/* `strips` is hidden while the tiles are on show. */
void ent_belt_board_set_station (EntBeltBoard *self, EntStation *station, GtkWidget *strips);

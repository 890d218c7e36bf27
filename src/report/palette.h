/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

typedef struct {
  double red;
  double green;
  double blue;
} EntColor;

/* For what a reader must not miss, on paper. */
#define ENT_ALERT ((EntColor){ 0.70, 0.27, 0.0 })

/* The colour of the nth trace. Neighbours stay apart under every common colour blindness. */
EntColor ent_palette_color (guint index, gboolean dark);

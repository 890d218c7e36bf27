/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/plot/pen.h"

/* Shared by pen.c and pen-spans.c. */

#define GRID_ALPHA 0.07F
#define RULE_ALPHA 0.16F
#define DIM_ALPHA 0.65F
#define TEXT_ALPHA 0.9F

#define ENT_TAG_HEIGHT 18

/* Centred on y, with the share `align` of it left of x. Both return the width. */
double ent_pen_write (const EntPen *pen, PangoLayout *layout, const char *text, GdkRGBA color,
                      double x, double y, double align);

/* In white, on a patch of the colour. */
double ent_pen_write_tag (const EntPen *pen, const char *text, GdkRGBA color, double x, double y,
                          double align);

void ent_pen_draw_gaps (const EntPen *pen, const EntLane *lane);

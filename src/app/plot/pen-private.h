/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/plot/pen.h"

/* Shared by pen.c and the other pen-*.c. */

#define GRID_ALPHA 0.07F
#define RULE_ALPHA 0.16F
#define DIM_ALPHA 0.65F
#define TEXT_ALPHA 0.9F

#define ENT_CURSOR_COLOR ((GdkRGBA){ 0.3F, 0.3F, 0.34F, 1 })
#define SPACING 8
#define ENT_TAG_HEIGHT 18

/* Centred on y, with the share `align` of it left of x. Both return the width. */
double ent_pen_write (const EntPen *pen, PangoWeight weight, const char *text, GdkRGBA color,
                      double x, double y, double align);

/* In white, on a patch of the colour. */
double ent_pen_write_tag (const EntPen *pen, const char *text, GdkRGBA color, double x, double y,
                          double align);

GdkRGBA ent_pen_color (const EntPen *pen, guint index);
GdkRGBA ent_pen_event_color (const EntPen *pen, const EntStrip *strip);

/* The strip's values at the cursor, or NULL. */
char *ent_pen_describe_values (const EntPen *pen, const EntStrip *strip);

void ent_pen_draw_gaps (const EntPen *pen, const EntLane *lane);

static inline double
right_edge (const EntPen *pen)
{
  return pen->area.origin.x + pen->area.size.width;
}

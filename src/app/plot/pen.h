/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/plot/lettering.h"
#include "app/plot/picture.h"
#include "app/plot/strip.h"

/* Draws the parts of a strip chart, in the colours of the light or the dark style. */
typedef struct {
  GtkSnapshot *snapshot;
  EntLettering *lettering;
  gboolean dark;
  int scale;
  EntSpan span;         /* the time across `area` */
  double origin;        /* the time that the axis calls 0 */
  double cursor;        /* the time whose values the headings give, or NaN */
  graphene_rect_t area; /* where the signals go */
} EntPen;

/* A strip's place in the chart. */
typedef struct {
  EntStrip *strip;
  double top; /* of its heading */
  double signal_top;
  double signal_bottom;
  double bottom;
} EntLane;

void ent_pen_init (EntPen *pen, GtkWidget *widget, GtkSnapshot *snapshot);

/* The text colour, faded. */
GdkRGBA ent_pen_ink (const EntPen *pen, float alpha);
void ent_pen_fill (const EntPen *pen, GdkRGBA color, double x, double y, double width,
                   double height);
double ent_pen_x (const EntPen *pen, double time);

double ent_lane_y (const EntLane *lane, double value);
double ent_lane_value (const EntLane *lane, double y);

/* Under the signal: the heading, the scale, the grid and the gaps. */
void ent_pen_draw_frame (const EntPen *pen, const EntLane *lane);

/* The signal itself goes to a picture that covers the pen's area. */
void ent_pen_add_curves (const EntPen *pen, const EntLane *lane, EntPicture *picture);

/* Over the signal: the events and the threshold. */
void ent_pen_draw_overlay (const EntPen *pen, const EntLane *lane);

/* Markers or trials, across all strips, with their labels in a row that starts at `top`. */
#define ENT_MARK_ROW_HEIGHT 20
void ent_pen_draw_marks (const EntPen *pen, const GArray *marks, double top);

/* Hatches spans across all strips. */
void ent_pen_draw_excluded (const EntPen *pen, const GArray *spans);
void ent_pen_draw_selection (const EntPen *pen, EntSpan span);

/* A line across all strips, with its time on the axis that starts at `top`. */
void ent_pen_draw_cursor (const EntPen *pen, double top);

/* Marks the strip that the keys work on. */
void ent_pen_draw_focus (const EntPen *pen, const EntLane *lane);

void ent_pen_draw_time_axis (const EntPen *pen, double top);

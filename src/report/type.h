/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <pango/pangocairo.h>

#include "report/palette.h"

/* Sets plain text, never markup, in the units of a Cairo context. */

/* A name of our own, since only some versions of Pango declare this type's clean-up. */
typedef PangoContext EntTypesetter;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntTypesetter, g_object_unref)

typedef struct {
  double size;
  gboolean bold;
  PangoAlignment align;
  double width;  /* to wrap at; 0 for one line of any length */
  int max_lines; /* an ellipsis stands for the rest; 0 for no limit */
} EntType;

/* For the calling thread only. Text measures the same at every scale. */
EntTypesetter *ent_type_context (cairo_t *cr);

PangoLayout *ent_type_set (EntTypesetter *context, const char *text, EntType type);

double ent_type_width (PangoLayout *layout);
double ent_type_height (PangoLayout *layout);

/* The width of `text` on one line. */
double ent_type_measure (EntTypesetter *context, const char *text, EntType type);

/* (x, y) is the top left corner. */
void ent_type_show (cairo_t *cr, PangoLayout *layout, double x, double y, EntColor color);

static inline void
ent_set_color (cairo_t *cr, EntColor color, double alpha)
{
  cairo_set_source_rgba (cr, color.red, color.green, color.blue, alpha);
}

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/plot/picture.h"

/* Paints pictures with OpenGL 3.2 or OpenGL ES 3.0. Every call needs the same context current. */
typedef struct _EntGlPainter EntGlPainter;

EntGlPainter *ent_gl_painter_new (GError **error);
void ent_gl_painter_free (EntGlPainter *painter);

/* Clears the bound framebuffer, which has the picture's size, and paints into it. */
void ent_gl_painter_paint (EntGlPainter *painter, const EntPicture *picture);

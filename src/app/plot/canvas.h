/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/plot/picture.h"

/* Shows a picture, with OpenGL if asked and if that works, and on the CPU otherwise. */
#define ENT_TYPE_CANVAS (ent_canvas_get_type ())
G_DECLARE_FINAL_TYPE (EntCanvas, ent_canvas, ENT, CANVAS, GtkWidget)

EntCanvas *ent_canvas_new (gboolean use_gl);

/* Says that the picture is about to change. The parent fills it as it draws itself. */
void ent_canvas_invalidate (EntCanvas *self);

/* The canvas's picture, emptied and at its size. */
EntPicture *ent_canvas_begin (EntCanvas *self);

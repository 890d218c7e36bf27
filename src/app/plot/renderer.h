/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gdk/gdk.h>

/* Whether plots use OpenGL: where there is a GPU, unless ENTRAIN_RENDERER says "gl" or "cpu".
 * Without it GTK is asked to draw on the CPU too, so call this before the first window opens. */
gboolean ent_renderer_uses_gl (void);

/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

/* Has the area draw a signal that explains threshold, radius and prominence. */
void ent_peak_picture_attach (GtkDrawingArea *area);

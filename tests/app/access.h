/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

/* What stands between a screen reader or a keyboard and the controls at and below the widget: a
 * line for each control that has no name or cannot take the focus. Empty if nothing does. */
char *access_faults (GtkWidget *widget);

/* From now on, whenever a widget appears, any such fault in any window fails the running test. So
 * every state that a test of the window reaches is checked. */
void access_watch (void);

/* Whether it is a button or the like. */
gboolean access_is_control (GtkWidget *widget);

/* Where it is, for a message. */
char *access_describe (GtkWidget *widget);
